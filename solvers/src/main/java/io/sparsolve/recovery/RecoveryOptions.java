package io.sparsolve.recovery;

import io.sparsolve.InvalidInputException;
import io.sparsolve.ladmp.StoppingRule;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** What is known about a recovery problem, and how to solve it. Instances are immutable. */
public final class RecoveryOptions {
  private RecoveryMethod method = RecoveryMethod.AUTO;
  private OptionalInt sparsity = OptionalInt.empty();
  private OptionalDouble noise = OptionalDouble.empty();
  private boolean nonNegative;
  private boolean joint;
  private boolean outliers;
  private int @Nullable [] groups;
  private int @Nullable [] support;
  private double @Nullable [] weights;
  private double lower = Double.NEGATIVE_INFINITY;
  private double upper = Double.POSITIVE_INFINITY;
  private @Nullable Basis basis;
  private int @Nullable [] shape;
  private StoppingRule stoppingRule = StoppingRule.CHANGE;

  private RecoveryOptions() {}

  /** Returns the automatic method, with nothing known about the signal. */
  public static RecoveryOptions defaults() {
    return new RecoveryOptions();
  }

  /** Picks the algorithm. */
  public RecoveryOptions withMethod(RecoveryMethod method) {
    RecoveryOptions copy = copy();
    copy.method = method;
    return copy;
  }

  /** Allows at most this many non-zeros in each column of x. */
  public RecoveryOptions withSparsity(int sparsity) {
    if (sparsity < 1) {
      throw new InvalidInputException("the sparsity must be at least 1, not " + sparsity);
    }
    RecoveryOptions copy = copy();
    copy.sparsity = OptionalInt.of(sparsity);
    return copy;
  }

  /** Gives the standard deviation of the noise in each entry of c. */
  public RecoveryOptions withNoise(double noise) {
    if (!(noise >= 0) || Double.isInfinite(noise)) {
      throw new InvalidInputException("the noise must be finite and at least 0, not " + noise);
    }
    RecoveryOptions copy = copy();
    copy.noise = OptionalDouble.of(noise);
    return copy;
  }

  /** Constrains x to have no negative entry. */
  public RecoveryOptions withNonNegative(boolean nonNegative) {
    RecoveryOptions copy = copy();
    copy.nonNegative = nonNegative;
    return copy;
  }

  /** Picks the rule that ends the inner loop of {@link RecoveryMethod#LADMP}. */
  public RecoveryOptions withStoppingRule(StoppingRule stoppingRule) {
    RecoveryOptions copy = copy();
    copy.stoppingRule = stoppingRule;
    return copy;
  }

  /** Says that the columns of x are zero in the same rows. */
  public RecoveryOptions withJoint(boolean joint) {
    RecoveryOptions copy = copy();
    copy.joint = joint;
    return copy;
  }

  /** Says that some entries of c are grossly wrong. The result lists them. */
  public RecoveryOptions withOutliers(boolean outliers) {
    RecoveryOptions copy = copy();
    copy.outliers = outliers;
    return copy;
  }

  /** Gives each entry of x a label. Entries with one label are zero together. */
  public RecoveryOptions withGroups(int[] labels) {
    RecoveryOptions copy = copy();
    copy.groups = labels.clone();
    return copy;
  }

  /** Lists entries of x that are known not to be zero, counting from 0. There may be others. */
  public RecoveryOptions withSupport(int[] entries) {
    if (Arrays.stream(entries).anyMatch(j -> j < 0)) {
      throw new InvalidInputException(
          "the known support has a negative entry; entries count from 0");
    }
    RecoveryOptions copy = copy();
    copy.support = entries.clone();
    return copy;
  }

  /**
   * Gives each entry of x a weight. One with twice the weight has four times the odds of being
   * zero, and one with weight 0 is known not to be.
   */
  public RecoveryOptions withWeights(double[] weights) {
    if (!Arrays.stream(weights).allMatch(weight -> weight >= 0 && Double.isFinite(weight))) {
      throw new InvalidInputException("each weight must be finite and at least 0");
    }
    RecoveryOptions copy = copy();
    copy.weights = weights.clone();
    return copy;
  }

  /** Bounds each entry of x, which is then real. Either bound may be infinite. */
  public RecoveryOptions withBounds(double lower, double upper) {
    if (!(lower < upper)) {
      throw new InvalidInputException(
          "the lower bound " + lower + " must be below the upper bound " + upper);
    }
    RecoveryOptions copy = copy();
    copy.lower = lower;
    copy.upper = upper;
    return copy;
  }

  /**
   * Says where x is sparse. The result is still x itself. Groups, weights and a sparsity then
   * describe the coefficients.
   */
  public RecoveryOptions withBasis(Basis basis) {
    RecoveryOptions copy = copy();
    copy.basis = basis;
    return copy;
  }

  /** Says that the columns of a matrix A stand for the pixels of an image, listed row by row. */
  public RecoveryOptions withShape(int rows, int columns) {
    if (rows < 1 || columns < 1) {
      throw new InvalidInputException("an image cannot be " + rows + "x" + columns);
    }
    RecoveryOptions copy = copy();
    copy.shape = new int[] {rows, columns};
    return copy;
  }

  /** Says whether the columns of x share a support. */
  public boolean joint() {
    return joint;
  }

  /** Says whether some entries of c may be grossly wrong. */
  public boolean outliers() {
    return outliers;
  }

  /** Returns the labels of the groups, if they were given. */
  public Optional<int[]> groups() {
    return Optional.ofNullable(groups).map(int[]::clone);
  }

  /** Returns the known support, if it was given. */
  public Optional<int[]> support() {
    return Optional.ofNullable(support).map(int[]::clone);
  }

  /** Returns the weights, if they were given. */
  public Optional<double[]> weights() {
    return Optional.ofNullable(weights).map(double[]::clone);
  }

  /** Returns the lower bound, which is at least 0 if x is non-negative. */
  public double lower() {
    return nonNegative ? Math.max(0, lower) : lower;
  }

  /** Returns the upper bound. */
  public double upper() {
    return upper;
  }

  /** Returns the basis, if one was given. */
  public Optional<Basis> basis() {
    return Optional.ofNullable(basis);
  }

  /** Returns the rows and columns of the image, if they were given. */
  public Optional<int[]> shape() {
    return Optional.ofNullable(shape).map(int[]::clone);
  }

  /** Returns the algorithm. */
  public RecoveryMethod method() {
    return method;
  }

  /** Returns the most non-zeros allowed, if that was given. */
  public OptionalInt sparsity() {
    return sparsity;
  }

  /** Returns the standard deviation of the noise, if it was given. */
  public OptionalDouble noise() {
    return noise;
  }

  /** Says whether x may have no negative entry. */
  public boolean nonNegative() {
    return nonNegative;
  }

  /** Returns the rule that ends the inner loop of {@link RecoveryMethod#LADMP}. */
  public StoppingRule stoppingRule() {
    return stoppingRule;
  }

  private RecoveryOptions copy() {
    RecoveryOptions copy = new RecoveryOptions();
    copy.method = method;
    copy.sparsity = sparsity;
    copy.noise = noise;
    copy.nonNegative = nonNegative;
    copy.joint = joint;
    copy.outliers = outliers;
    copy.groups = groups;
    copy.support = support;
    copy.weights = weights;
    copy.lower = lower;
    copy.upper = upper;
    copy.basis = basis;
    copy.shape = shape;
    copy.stoppingRule = stoppingRule;
    return copy;
  }
}
