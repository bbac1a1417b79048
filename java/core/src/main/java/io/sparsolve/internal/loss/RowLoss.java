package io.sparsolve.internal.loss;

import io.sparsolve.InvalidInputException;
import org.jspecify.annotations.Nullable;

/** A convex charge on a row's score z for missing its target y. Its infimum over z is 0. */
public interface RowLoss {
  /** Returns the case that stands for this loss in kernels/loss.cuh. */
  int kernelCase();

  /** Returns the number that the kernels get with the case. */
  default double parameter() {
    return 0;
  }

  double value(double z, double y);

  /** Returns the derivative in z. */
  double slope(double z, double y);

  /** Returns the second derivative where the first is {@code slope}, which saves an exponential. */
  double curvature(double slope, double y);

  /** Returns the largest second derivative. */
  double curvatureBound();

  /** Returns a curvature with which a Newton step from z does not overshoot. */
  default double safeCurvature(double z, double y) {
    return curvatureBound();
  }

  /** Says whether the second derivative is 0 in places, so that Newton steps need damping. */
  default boolean hasStraightParts() {
    return false;
  }

  /** Returns what was taken off the customary formula to make its infimum 0. */
  default double infimum(double y) {
    return 0;
  }

  /** Returns the largest slope·z − value(z) over z, which is +∞ for a slope that never occurs. */
  double conjugate(double slope, double y);

  /** Says whether the loss depends on z − y alone, so that both may be shifted. */
  default boolean isOfResidual() {
    return false;
  }

  default boolean isQuadratic() {
    return false;
  }

  /**
   * Returns how far z is on the side where the loss falls for ever; −∞ if there is no such side.
   */
  default double margin(double z, double y) {
    return Double.NEGATIVE_INFINITY;
  }

  /** Says what a target must be, if this finite one will not do. */
  default @Nullable String objection(double y) {
    return null;
  }

  /** Says in a clause of its own what the loss needs of its targets. */
  default String need() {
    return "the loss needs finite targets";
  }

  /** Refuses targets that the loss cannot take. */
  default void requireTargets(double[] y) {
    for (int i = 0; i < y.length; i++) {
      String wanted = Double.isFinite(y[i]) ? objection(y[i]) : "finite";
      if (wanted != null) {
        throw new InvalidInputException(
            "the target of row %s is %s; it must be %s".formatted(i + 1, y[i], wanted));
      }
    }
  }
}
