package io.sparsolve.fit;

import java.util.Optional;

/**
 * The models along a regularisation path. As a {@link FitResult} it is the chosen one: the best by
 * cross-validation, or else the last. It has converged only if every fit did, in every fold.
 */
public interface PathResult extends FitResult {
  /** Returns the weights that were fitted, in decreasing order; or the sizes of the subsets. */
  double[] weights();

  /** Returns the position of the chosen weight. */
  int chosen();

  /** Returns the coefficients at one of the weights. */
  double[] coefficientsAt(int position);

  /** Returns the intercept at one of the weights. */
  double interceptAt(int position);

  /** Returns the objective at one of the weights, or NaN if it is not known. */
  default double objectiveAt(int position) {
    return Double.NaN;
  }

  /** Returns {@link #intercepts()} at one of the weights. */
  default double[] interceptsAt(int position) {
    return new double[] {interceptAt(position)};
  }

  /**
   * Returns the options of the fit at one of the weights. They hold the ridge that an ℓ0, MCP or
   * SCAD path adds when the classes are separable.
   */
  default Optional<FitOptions> optionsAt(int position) {
    return Optional.empty();
  }

  /**
   * Returns the held-out {@link FoldCriterion} at each weight, or nothing without cross-validation.
   */
  double[] heldOutLosses();

  /** Returns the standard error of each of {@link #heldOutLosses()}. */
  double[] standardErrors();
}
