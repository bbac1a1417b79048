package io.sparsolve.coordinate;

import io.sparsolve.Backend;
import io.sparsolve.Matrix;
import io.sparsolve.Prox;
import io.sparsolve.Settings;
import io.sparsolve.coordinate.internal.Descent;

/**
 * Minimises f(x) + Σ g(block of x) for a smooth f and a prox g, one block at a time.
 *
 * <p>It stops once the steps that the blocks would take are within the tolerance, by default 1e-9
 * in double precision, of the larger of x and those steps at the start. Lengths are weighted by the
 * blocks' Lipschitz constants.
 */
public final class CoordinateDescent {
  private CoordinateDescent() {}

  /** Minimises the caller's function, which runs on the host. The backend applies the prox. */
  public static CoordinateResult solve(
      Backend backend,
      BlockObjective f,
      Prox g,
      double[] start,
      CoordinateOptions options,
      Settings settings) {
    return Descent.ofFunction(backend, f, g, start, options, settings);
  }

  /**
   * Minimises ½xᵀQx − cᵀx plus the prox, for a symmetric Q with a positive diagonal. Blocks of more
   * than one coordinate run on the backend of Q.
   */
  public static CoordinateResult solveQuadratic(
      Matrix q, double[] c, Prox g, double[] start, CoordinateOptions options, Settings settings) {
    return Descent.ofQuadratic(q, c, g, start, options, settings);
  }

  /** Another name for {@link #solve}. */
  public static CoordinateResult minimise(
      Backend backend,
      BlockObjective f,
      Prox g,
      double[] start,
      CoordinateOptions options,
      Settings settings) {
    return solve(backend, f, g, start, options, settings);
  }

  /** Another name for {@link #solveQuadratic}. */
  public static CoordinateResult minimiseQuadratic(
      Matrix q, double[] c, Prox g, double[] start, CoordinateOptions options, Settings settings) {
    return solveQuadratic(q, c, g, start, options, settings);
  }
}
