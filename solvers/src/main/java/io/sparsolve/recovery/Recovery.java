package io.sparsolve.recovery;

import io.sparsolve.Backend;
import io.sparsolve.ComplexMatrix;
import io.sparsolve.HostMatrix;
import io.sparsolve.LinearOperator;
import io.sparsolve.Matrix;
import io.sparsolve.Settings;
import io.sparsolve.recovery.internal.RecoverySolver;
import io.sparsolve.recovery.internal.StructuredSolver;

/**
 * Finds the x with the fewest non-zeros that satisfies Ax = c, or that explains c up to noise. Each
 * column of c is a problem of its own. The columns of A may have any norms.
 *
 * {@snippet :
 * try (Backend backend = Backend.auto()) {
 *   var result = Recovery.solve(backend.matrix(a), backend.vector(c));
 *   double[] x = result.solution().toArray();
 * }
 * }
 */
public final class Recovery {
  private Recovery() {}

  /** Solves with the automatic method, which needs neither the sparsity nor the noise. */
  public static RecoveryResult solve(LinearOperator a, Matrix c) {
    return solve(a, c, RecoveryOptions.defaults(), Settings.defaults());
  }

  /**
   * Solves with the given options. The tolerance of the settings is the relative residual at which
   * to stop, and the iteration limit applies to each column.
   *
   * @throws io.sparsolve.InvalidInputException if the shapes do not match, an entry is not finite,
   *     or the options do not suit the problem
   */
  public static RecoveryResult solve(
      LinearOperator a, Matrix c, RecoveryOptions options, Settings settings) {
    return RecoverySolver.solve(a, c, options, settings);
  }

  /**
   * Solves a problem whose A may be complex, a sampled transform or a blur.
   *
   * @throws io.sparsolve.InvalidInputException as the other forms do
   */
  public static RecoveryResult solve(
      Backend backend, Sensor sensor, HostMatrix c, RecoveryOptions options, Settings settings) {
    return StructuredSolver.solve(backend, sensor, c, null, options, settings);
  }

  /** Solves for a complex c. x is then complex too, unless it has a sign or bounds. */
  public static RecoveryResult solve(
      Backend backend, Sensor sensor, ComplexMatrix c, RecoveryOptions options, Settings settings) {
    return StructuredSolver.solve(
        backend, sensor, c.real().toDense(), c.imaginary().toDense(), options, settings);
  }
}
