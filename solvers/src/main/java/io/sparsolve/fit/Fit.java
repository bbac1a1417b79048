package io.sparsolve.fit;

import io.sparsolve.LinearOperator;
import io.sparsolve.Settings;
import io.sparsolve.fit.internal.Fits;
import io.sparsolve.fit.internal.PathFits;

/**
 * Fits sparse linear models: minimises the mean of loss(yᵢ, xᵢᵀw + b) plus penalties on w.
 *
 * {@snippet :
 * try (Backend backend = Backend.auto()) {
 *   FitOptions lasso = FitOptions.defaults().withPenalty(Penalty.L1, 0.05);
 *   double[] w = Fit.solve(backend.matrix(rows), y, lasso).coefficients();
 * }
 * }
 *
 * <p>The tolerance bounds the duality gap, as a share of the objective at w = 0. With a penalty
 * that is not convex there is no gap. It then bounds the largest step that one coordinate would
 * still take, on the same scale, and the answer is a local minimiser.
 */
public final class Fit {
  private Fit() {}

  /** Fits a model with the default settings. */
  public static FitResult solve(LinearOperator x, double[] y, FitOptions options) {
    return solve(x, y, options, Settings.defaults());
  }

  /**
   * Fits a model.
   *
   * @param x the features, with a row for each sample
   * @param y a target for each row; −1 or 1 for the logistic loss, and 0, 1, 2 … for the
   *     multinomial
   * @throws io.sparsolve.InvalidInputException if the sizes differ or a value is not finite
   */
  public static FitResult solve(
      LinearOperator x, double[] y, FitOptions options, Settings settings) {
    return Fits.solve(x, y, options, settings);
  }

  /** Fits a model at each weight of a path, each starting from the last, by the default method. */
  public static PathResult path(
      LinearOperator x, double[] y, FitOptions options, PathOptions path, Settings settings) {
    return PathFits.solve(x, y, options, path, settings);
  }
}
