package io.sparsolve.fit;

import io.sparsolve.InvalidInputException;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;

/** The objective of a fit, and how to minimise it. Instances are immutable. */
public final class FitOptions {
  private Loss loss = Loss.SQUARED;
  private Penalty sparsity = Penalty.L1;
  private double weight;
  private double ridge;
  private OptionalDouble concavity = OptionalDouble.empty();
  private boolean intercept = true;
  private boolean standardising;
  private boolean nonNegative;
  private FitMethod method = FitMethod.WORKING_SET;
  private OptionalInt size = OptionalInt.empty();
  private boolean exactSteps;
  private double stepFactor = 1;
  private double huberDelta = 1;
  private double[] rowWeights = {};
  private double[] offsets = {};
  private int[] unpenalised = {};
  private int[] groups = {};
  private OptionalInt subsetSize = OptionalInt.empty();

  private FitOptions() {}

  /** Returns least squares with an intercept and no penalty, by the working-set method. */
  public static FitOptions defaults() {
    return new FitOptions();
  }

  /** Picks the loss. */
  public FitOptions withLoss(Loss loss) {
    return changed(copy -> copy.loss = loss);
  }

  /** Sets a penalty's weight. {@link Penalty#L2} adds to the others, which replace each other. */
  public FitOptions withPenalty(Penalty penalty, double weight) {
    if (!(weight >= 0) || Double.isInfinite(weight)) {
      throw new InvalidInputException("a penalty must be finite and at least 0, not " + weight);
    }
    return changed(
        copy -> {
          if (penalty == Penalty.L2) {
            copy.ridge = weight;
          } else {
            copy.sparsity = penalty;
            copy.weight = weight;
          }
        });
  }

  /** Sets γ, which is by default 3 for MCP and 3.7 for SCAD. */
  public FitOptions withConcavity(double gamma) {
    return changed(copy -> copy.concavity = OptionalDouble.of(gamma));
  }

  /** Says whether to fit an intercept, which is never penalised. */
  public FitOptions withIntercept(boolean intercept) {
    return changed(copy -> copy.intercept = intercept);
  }

  /**
   * Applies the penalties to each coefficient times its feature's standard deviation, or without an
   * intercept its root mean square. Results are in the units of the data either way.
   */
  public FitOptions withStandardising(boolean standardising) {
    return changed(copy -> copy.standardising = standardising);
  }

  /** Keeps every coefficient at 0 or above. The intercept stays free. */
  public FitOptions withNonNegative(boolean nonNegative) {
    return changed(copy -> copy.nonNegative = nonNegative);
  }

  /** Sets δ of {@link Loss#HUBER}, in the units of the target. By default it is 1. */
  public FitOptions withHuberDelta(double delta) {
    if (!(delta > 0) || Double.isInfinite(delta)) {
      throw new InvalidInputException("Huber's delta must be finite and positive, not " + delta);
    }
    return changed(copy -> copy.huberDelta = delta);
  }

  /** Weighs the rows in the mean loss and in standardising. A weight of 2 counts a row twice. */
  public FitOptions withRowWeights(double[] weights) {
    for (int i = 0; i < weights.length; i++) {
      if (!(weights[i] >= 0) || Double.isInfinite(weights[i])) {
        throw new InvalidInputException(
            "the weight of row %s is %s; it must be finite and at least 0"
                .formatted(i + 1, weights[i]));
      }
    }
    if (Arrays.stream(weights).allMatch(weight -> weight == 0)) {
      throw new InvalidInputException("no row has a weight above 0");
    }
    return changed(copy -> copy.rowWeights = weights.clone());
  }

  /** Adds a known amount to each row's score, such as the logarithm of a count's exposure. */
  public FitOptions withOffsets(double[] offsets) {
    for (int i = 0; i < offsets.length; i++) {
      if (!Double.isFinite(offsets[i])) {
        throw new InvalidInputException("the offset of row %s is %s".formatted(i + 1, offsets[i]));
      }
    }
    return changed(copy -> copy.offsets = offsets.clone());
  }

  /** Frees features, counted from 0, of every penalty. They do not count in a subset's size. */
  public FitOptions withUnpenalised(int... features) {
    return changed(
        copy -> copy.unpenalised = Arrays.stream(features).sorted().distinct().toArray());
  }

  /**
   * Makes {@link Penalty#L1} the group lasso, λ·Σ √(size of g)·‖w_g‖₂. Features with the same
   * number form a group.
   */
  public FitOptions withGroups(int[] groupOfFeature) {
    return changed(copy -> copy.groups = groupOfFeature.clone());
  }

  /**
   * Seeks the best model with at most this many non-zeros, in place of a sparsity penalty. A path
   * along {@link Penalty#L0} then visits the sizes from 1 up to this one.
   */
  public FitOptions withSubsetSize(int size) {
    if (size < 1) {
      throw new InvalidInputException("a subset has at least 1 feature, not " + size);
    }
    return changed(copy -> copy.subsetSize = OptionalInt.of(size));
  }

  /** Picks the algorithm. */
  public FitOptions withMethod(FitMethod method) {
    return changed(copy -> copy.method = method);
  }

  /**
   * Sets how much a method takes at once: the features in a block, the rows in a mini-batch, or the
   * rows in the sample of {@link FitMethod#SAA}. Blocks and batches of one run on the host.
   */
  public FitOptions withSize(int size) {
    if (size < 1) {
      throw new InvalidInputException("the size must be at least 1, not " + size);
    }
    return changed(copy -> copy.size = OptionalInt.of(size));
  }

  /** Makes block coordinate descent minimise over each block, and not take one gradient step. */
  public FitOptions withExactSteps(boolean exactSteps) {
    return changed(copy -> copy.exactSteps = exactSteps);
  }

  /** Multiplies the step length that the gradient and stochastic methods derive from the data. */
  public FitOptions withStepFactor(double factor) {
    if (!(factor > 0) || Double.isInfinite(factor)) {
      throw new InvalidInputException("the step factor must be finite and positive, not " + factor);
    }
    return changed(copy -> copy.stepFactor = factor);
  }

  /** Returns the loss. */
  public Loss loss() {
    return loss;
  }

  /** Returns the penalty that sets coefficients to zero; its weight may be 0. */
  public Penalty sparsity() {
    return sparsity;
  }

  /** Returns the weight of a penalty, which is 0 for one that is not in use. */
  public double weight(Penalty penalty) {
    return penalty == Penalty.L2 ? ridge : penalty == sparsity ? weight : 0;
  }

  /** Returns γ of MCP or SCAD. */
  public double concavity() {
    return concavity.orElse(sparsity == Penalty.SCAD ? 3.7 : 3);
  }

  /** Says whether an intercept is fitted. */
  public boolean intercept() {
    return intercept;
  }

  /** Says whether the penalties apply to standardised coefficients. */
  public boolean standardising() {
    return standardising;
  }

  /** Says whether coefficients must be at least 0. */
  public boolean nonNegative() {
    return nonNegative;
  }

  /** Returns δ of {@link Loss#HUBER}. */
  public double huberDelta() {
    return huberDelta;
  }

  /** Returns each row's weight, or nothing if all count alike. */
  public double[] rowWeights() {
    return rowWeights.clone();
  }

  /** Returns each row's offset, or nothing. */
  public double[] offsets() {
    return offsets.clone();
  }

  /** Returns the features that no penalty acts on, in increasing order. */
  public int[] unpenalised() {
    return unpenalised.clone();
  }

  /** Returns each feature's group, or nothing. */
  public int[] groups() {
    return groups.clone();
  }

  /** Returns the most non-zeros allowed, if there is a limit. */
  public OptionalInt subsetSize() {
    return subsetSize;
  }

  /** Returns the algorithm. */
  public FitMethod method() {
    return method;
  }

  /** Returns the size of a block, batch or sample, if one was set. */
  public OptionalInt size() {
    return size;
  }

  /** Says whether block steps are exact. */
  public boolean exactSteps() {
    return exactSteps;
  }

  /** Returns the multiplier of the step length. */
  public double stepFactor() {
    return stepFactor;
  }

  private FitOptions changed(Consumer<FitOptions> change) {
    FitOptions copy = new FitOptions();
    copy.loss = loss;
    copy.sparsity = sparsity;
    copy.weight = weight;
    copy.ridge = ridge;
    copy.concavity = concavity;
    copy.intercept = intercept;
    copy.standardising = standardising;
    copy.nonNegative = nonNegative;
    copy.method = method;
    copy.size = size;
    copy.exactSteps = exactSteps;
    copy.stepFactor = stepFactor;
    copy.huberDelta = huberDelta;
    copy.rowWeights = rowWeights;
    copy.offsets = offsets;
    copy.unpenalised = unpenalised;
    copy.groups = groups;
    copy.subsetSize = subsetSize;
    change.accept(copy);
    return copy;
  }
}
