package io.sparsolve.fit;

import io.sparsolve.InvalidInputException;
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
    change.accept(copy);
    return copy;
  }
}
