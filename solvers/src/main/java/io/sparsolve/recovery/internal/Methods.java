package io.sparsolve.recovery.internal;

import io.sparsolve.Status;
import io.sparsolve.recovery.RecoveryMethod;

/** Runs the method that the caller named on one right-hand side, and judges what it found. */
final class Methods {
  private Methods() {}

  static Estimate solve(Task task, Budget budget) {
    RecoveryMethod method = task.goal.options().method();
    Estimate estimate =
        switch (method) {
          case AUTO -> Cascade.solve(task, budget);
          case AMP -> Cascade.solve(task, budget, Cascade.Stage.AMP);
          case VAMP -> Cascade.solve(task, budget, Cascade.Stage.VAMP);
          case LASSO -> Cascade.solve(task, budget, Cascade.Stage.LASSO);
          case EP -> Cascade.solve(task, budget, Cascade.Stage.EP);
          case F_LADMP -> judge(task, trimmed(task, FastLadmp.solve(task, task.goal.noiseNorm())));
          case PAPER_F_LADMP -> judge(task, trimmed(task, PlainLadmp.solveAndRefit(task)));
          case LADMP, LADM -> judge(task, trimmed(task, PlainLadmp.solve(task, method)));
          case BASIS_PURSUIT -> judge(task, trimmed(task, BasisPursuit.solve(task)));
          case MP, WMP -> judge(task, MatchingPursuit.solve(task, method));
          case OMP -> judge(task, OrthogonalPursuit.solve(task));
          case IHT, HTP -> judge(task, KeepLargest.solve(task, method));
        };
    return Judge.examined(task, budget, estimate);
  }

  /** Gives the status its meaning: converged is a sparse fit, as close as the caller asked for. */
  static Estimate judge(Task task, Estimate estimate) {
    SparseFit fit = estimate.fit();
    Goal goal = task.goal;
    if (estimate.exact()) {
      return new Estimate(fit, estimate.method(), Status.CONVERGED, true);
    }
    if (fit.residual() > 1) {
      // x = 0 is a better iterate than this one.
      Status status = hasRunItsCourse(estimate) ? Status.STALLED : estimate.status();
      return new Estimate(SparseFit.EMPTY, estimate.method(), status, false);
    }
    if (!hasRunItsCourse(estimate)) {
      return estimate;
    }
    // A method may have met its tolerance on whitened rows, or before wrong signs were dropped.
    boolean close =
        estimate.status() == Status.CONVERGED
            && fit.residual() <= 100 * Math.max(goal.looseTolerance(), goal.tolerance());
    boolean answer =
        goal.isNoisy()
            ? goal.isWithinNoise(fit.residual() / 1.5)
            : goal.acceptsResidual() ? fit.size() > 0 : close && Refit.isSparse(task, fit);
    // A method that only converges towards an exact fit has found one if its support holds it.
    boolean exact = answer && close && fit.residual() <= 1e-5 && hasExactSupport(task, fit);
    return new Estimate(fit, estimate.method(), answer ? Status.CONVERGED : Status.STALLED, exact);
  }

  /**
   * A method that knows of neither sparsity nor noise has its answer cut down to them afterwards.
   */
  static Estimate trimmed(Task task, Estimate estimate) {
    Goal goal = task.goal;
    boolean fitsGoal =
        estimate.status() == Status.CONVERGED
            && !goal.isNoisy()
            && estimate.fit().size() <= goal.mostNonzeros();
    boolean tooDense =
        estimate.status() == Status.ITERATION_LIMIT && estimate.fit().size() > goal.mostNonzeros();
    if (estimate.exact()
        || !goal.acceptsResidual()
        || fitsGoal
        || !(hasRunItsCourse(estimate) || tooDense)) {
      return estimate;
    }
    int[] columns =
        estimate
            .fit()
            .strongest(
                Math.max(goal.mostNonzeros() / (goal.isNoisy() ? 2 : 1), task.sensing.rows() / 2));
    try (LeastSquares equations = LeastSquares.over(task, task.sensing.operator(), columns)) {
      SparseFit fit = Elimination.best(task, equations, columns);
      Status status = tooDense ? Status.ITERATION_LIMIT : Status.STALLED;
      return new Estimate(fit, estimate.method(), status, Refit.isExact(task, fit));
    }
  }

  private static boolean hasRunItsCourse(Estimate estimate) {
    return estimate.status() == Status.CONVERGED || estimate.status() == Status.STALLED;
  }

  private static boolean hasExactSupport(Task task, SparseFit fit) {
    SparseFit polished = Refit.of(task, fit.support());
    return polished.size() == fit.size() && Refit.isExact(task, polished);
  }
}
