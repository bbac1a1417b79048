package io.sparsolve.recovery.internal;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The prior variances of the unknowns, up to a common factor. The solvers work on unit columns.
 * Either the caller's entries of x are of like size, or their contributions to c are, and where the
 * columns differ in norm that decides how far a weak column may be believed.
 */
final class Widths {
  /** A wider range than this would be lost in f32, and tells nothing more. */
  private static final double NARROWEST = 1e-12;

  private Widths() {}

  /** Takes the units in which the amplitudes of a fit are more alike; the caller's if in doubt. */
  static double[] suiting(Sensing sensing, SparseFit fit) {
    double[] wanted = fit.values().clone();
    Arrays.setAll(wanted, k -> sensing.groups().isWanted(fit.support()[k]) ? wanted[k] : 0);
    SparseFit x = SparseFit.of(fit.support(), wanted, fit.residual());
    boolean callers = scatter(x, sensing::scale) <= scatter(x, _ -> 1) + 1e-9;
    double[] widths = new double[sensing.columns()];
    double least = Double.POSITIVE_INFINITY;
    for (int j : sensing.liveColumns()) {
      least = sensing.groups().isWanted(j) ? Math.min(least, sensing.scale(j)) : least;
    }
    for (int j : sensing.liveColumns()) {
      double norm = least / sensing.scale(j);
      widths[j] = callers && sensing.groups().isWanted(j) ? Math.max(norm * norm, NARROWEST) : 1;
    }
    return widths;
  }

  /** The squared deviations of the amplitudes' logarithms. */
  private static double scatter(SparseFit fit, IntToDoubleFunction unit) {
    double sum = 0;
    double squares = 0;
    for (int k = 0; k < fit.size(); k++) {
      double size = Math.log(Math.abs(fit.values()[k]) * unit.applyAsDouble(fit.support()[k]));
      sum += size;
      squares += size * size;
    }
    return squares - sum * sum / Math.max(1, fit.size());
  }
}
