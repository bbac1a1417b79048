package io.sparsolve.fit.internal.objective;

/**
 * The losses of all rows. A row has one score, or one for each class; an array of scores or slopes
 * holds those of one class after another.
 */
interface RowTerms {
  /** Returns the number of scores of a row. */
  int width();

  /** Writes the slopes, and returns the mean loss. A row without a share gets the slope 0. */
  double evaluate(double[] scores, double[] shares, double[] slopes);

  double value(double[] scores, int row);

  double conjugate(double[] slopes, double scale, int row);

  /** See {@link io.sparsolve.internal.loss.RowLoss#margin}. */
  double margin(double[] scores, int row);

  /** Returns the second derivatives, moved towards safe ones by a share from 0 to 1. */
  Curvature curvature(
      double[] scores, double[] slopes, double[] shares, double damping, FreeColumns free);

  /** Returns a bound on the second derivative by one score, near any minimiser. */
  double curvatureBound();
}
