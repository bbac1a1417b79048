package io.sparsolve.fit;

import io.sparsolve.InvalidInputException;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/** Which weights a regularisation path visits, and how one is chosen. Instances are immutable. */
public final class PathOptions {
  private static final int LONGEST = 10_000;

  private final Penalty penalty;
  private int length = 50;
  private int folds;
  private int[] foldOfRow = {};
  private boolean oneStandardError;
  private FoldCriterion criterion = FoldCriterion.LOSS;
  private double l1Ratio = 1;
  private double[] weights = {};
  private OptionalDouble ratio = OptionalDouble.empty();

  private PathOptions(Penalty penalty) {
    this.penalty = penalty;
  }

  /**
   * Varies one penalty over 50 weights, in equal ratios, down from the least that selects nothing.
   * If the fit's options give this penalty a weight, the path ends there.
   */
  public static PathOptions along(Penalty penalty) {
    return new PathOptions(penalty);
  }

  /** Sets the number of weights. */
  public PathOptions withLength(int length) {
    if (length < 2 || length > LONGEST) {
      throw new InvalidInputException(
          "a path has from 2 to " + LONGEST + " weights, not " + length);
    }
    return changed(copy -> copy.length = length);
  }

  /** Ends the path at this share of its first weight, unless the fit's options give it an end. */
  public PathOptions withRatio(double ratio) {
    if (!(ratio > 0 && ratio < 1)) {
      throw new InvalidInputException(
          "the ratio of a path's last weight to its first must lie between 0 and 1, not " + ratio);
    }
    return changed(copy -> copy.ratio = OptionalDouble.of(ratio));
  }

  /** Visits just these weights, which must be positive and decreasing. */
  public PathOptions withWeights(double[] weights) {
    for (int k = 0; k < weights.length; k++) {
      if (!(weights[k] > 0 && weights[k] < (k == 0 ? Double.POSITIVE_INFINITY : weights[k - 1]))) {
        throw new InvalidInputException(
            "a path's weights must be positive and decreasing, and number %s is %s"
                .formatted(k + 1, weights[k]));
      }
    }
    return withLength(Math.max(2, weights.length)).changed(copy -> copy.weights = weights.clone());
  }

  /** Chooses the weight by cross-validation, on random folds that keep the classes' shares. */
  public PathOptions withFolds(int folds) {
    if (folds < 2) {
      throw new InvalidInputException("cross-validation needs at least 2 folds, not " + folds);
    }
    return changed(
        copy -> {
          copy.folds = folds;
          copy.foldOfRow = new int[0];
        });
  }

  /** Chooses the weight by cross-validation, in which rows with the same number form a fold. */
  public PathOptions withFoldOfRow(int[] foldOfRow) {
    return withFolds((int) Arrays.stream(foldOfRow).distinct().count())
        .changed(copy -> copy.foldOfRow = foldOfRow.clone());
  }

  /** Picks what cross-validation minimises. */
  public PathOptions withCriterion(FoldCriterion criterion) {
    return changed(copy -> copy.criterion = criterion);
  }

  /**
   * Makes a path along {@link Penalty#L1} an elastic net's: at λ, ℓ1 has ratio·λ and ℓ2 the rest.
   */
  public PathOptions withL1Ratio(double ratio) {
    if (!(ratio > 0 && ratio <= 1)) {
      throw new InvalidInputException(
          "the l1 ratio must be above 0 and at most 1, not " + ratio + "; for a ridge, vary l2");
    }
    if (penalty != Penalty.L1) {
      throw new InvalidInputException("an l1 ratio belongs to a path that varies l1");
    }
    return changed(copy -> copy.l1Ratio = ratio);
  }

  /** Chooses the largest weight whose held-out loss is within one standard error of the least. */
  public PathOptions withOneStandardError(boolean oneStandardError) {
    return changed(copy -> copy.oneStandardError = oneStandardError);
  }

  /** Returns the penalty that varies. */
  public Penalty penalty() {
    return penalty;
  }

  /** Returns the number of weights. */
  public int length() {
    return length;
  }

  /** Returns the weights, if they were given. */
  public double[] weights() {
    return weights.clone();
  }

  /** Returns the ratio of the last weight to the first, if it was given. */
  public OptionalDouble ratio() {
    return ratio;
  }

  /** Returns the number of folds, or 0 without cross-validation. */
  public int folds() {
    return folds;
  }

  /** Says whether the one-standard-error rule chooses the weight. */
  public boolean oneStandardError() {
    return oneStandardError;
  }

  /** Returns each row's fold, or nothing if the folds are random. */
  public int[] foldOfRow() {
    return foldOfRow.clone();
  }

  /** Returns what cross-validation minimises. */
  public FoldCriterion criterion() {
    return criterion;
  }

  /** Returns the share of each weight that goes to the penalty that varies. */
  public double l1Ratio() {
    return l1Ratio;
  }

  private PathOptions changed(Consumer<PathOptions> change) {
    PathOptions copy = new PathOptions(penalty);
    copy.length = length;
    copy.folds = folds;
    copy.foldOfRow = foldOfRow;
    copy.oneStandardError = oneStandardError;
    copy.criterion = criterion;
    copy.l1Ratio = l1Ratio;
    copy.weights = weights;
    copy.ratio = ratio;
    change.accept(copy);
    return copy;
  }
}
