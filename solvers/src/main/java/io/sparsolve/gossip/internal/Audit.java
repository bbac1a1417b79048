package io.sparsolve.gossip.internal;

import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.Penalty;
import io.sparsolve.fit.internal.Fits;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.engine.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * Holds a network's claim to have converged against a lower bound from all the rows. Residuals can
 * vanish far from the minimum of an ill-conditioned problem. The agents learn nothing from this.
 */
final class Audit {
  /** The objective may exceed the bound by this many tolerances, relatively. */
  private static final double ALLOWANCE = 50;

  private final Workspace workspace;
  private final NetworkProblem problem;
  private final Driver driver;
  private @Nullable Double bound;
  private double leastExcess = Double.POSITIVE_INFINITY;
  private long stepOfLeast;
  private boolean stalled;

  Audit(Workspace workspace, NetworkProblem problem, Driver driver) {
    this.workspace = workspace;
    this.problem = problem;
    this.driver = driver;
  }

  /**
   * Returns the objective's excess on the scale of the tolerance, or 0 where there are no rows and
   * elastic net to bound it by.
   *
   * @param size what the excess is relative to
   */
  double error(long step, double objective, double size) {
    if (!(problem.smooth() instanceof Rows rows)
        || !problem.penalty().isElasticNet()
        || rows.features.columns() == 0
        || size == 0) {
      return 0;
    }
    if (bound == null) {
      FitOptions options =
          rows.options
              .withPenalty(Penalty.L1, problem.penalty().l1())
              .withPenalty(Penalty.L2, problem.penalty().l2());
      try (Workspace scratch = workspace.scope()) {
        bound = Fits.lowerBound(scratch.operator(rows.features), rows.targets, options, driver);
      }
    }
    double excess = objective - (bound.isNaN() ? 0 : bound);
    if (excess < 0.9 * leastExcess) {
      leastExcess = excess;
      stepOfLeast = step;
    }
    stalled = step > 2 * stepOfLeast + 1000;
    return excess / size / ALLOWANCE;
  }

  /** Says that the excess has stopped falling. */
  boolean isStalled() {
    return stalled;
  }
}
