package io.sparsolve.recovery.internal;

import io.sparsolve.Status;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.prox.ProxMap;
import io.sparsolve.internal.prox.Threshold;
import io.sparsolve.ladmp.LadmpOptions;
import io.sparsolve.ladmp.internal.KktIteration;
import io.sparsolve.ladmp.internal.LinearisedBlock;
import io.sparsolve.ladmp.internal.SeparableProblem;
import io.sparsolve.recovery.RecoveryMethod;
import java.util.List;

/** min ‖x‖₁ subject to Ax = c, by the general LADMP solver on whitened rows. */
final class BasisPursuit {
  static final String NAME = RecoveryMethod.BASIS_PURSUIT.toString();

  private static final int FIRST_BUDGET = 50;
  private static final int LAST_BUDGET = 800;

  private BasisPursuit() {}

  /** Runs to the ℓ1 minimum, and then fits its support exactly if that can be done. */
  static Estimate solve(Task task) {
    try (Workspace workspace = task.workspace.scope()) {
      // Under noise the minimum is dense and slow to reach, and only its large entries are used.
      double needed = task.goal.acceptsResidual() ? 1e-4 : 10 * task.sensing.rounding();
      double tolerance = Math.max(task.goal.looseTolerance(), needed);
      KktIteration run = start(task, workspace, tolerance);
      Status status = task.driver.run(NAME, run, tolerance, 20_000);
      Block x = run.variables().getFirst().x();
      SparseFit found = status == Status.DIVERGED ? SparseFit.EMPTY : task.download(x, Double.NaN);
      Block r = workspace.block(task.sensing.rows(), 1);
      SparseFit fit = found.withResidual(task.residual(found, x, r));
      if (status == Status.CONVERGED && fit.size() <= task.sensing.rows()) {
        SparseFit polished = Refit.of(task, fit.support());
        if (Refit.isExact(task, polished)) {
          return new Estimate(polished, NAME, status, true);
        }
      }
      return new Estimate(fit, NAME, status, false);
    }
  }

  /** Stops as soon as the strongest entries hold an exact fit, which is long before convergence. */
  static Estimate attempt(Task task) {
    try (Workspace workspace = task.workspace.scope()) {
      double tolerance = task.goal.looseTolerance();
      KktIteration run = start(task, workspace, tolerance);
      LinearisedBlock variable = run.variables().getFirst();
      Status status = Status.STALLED;
      for (int budget = FIRST_BUDGET;
          status == Status.STALLED && budget <= LAST_BUDGET;
          budget *= 2) {
        status = task.driver.attempt(NAME, run, tolerance, budget);
        if (status == Status.STALLED || status == Status.CONVERGED) {
          SparseFit fit =
              Refit.of(task, task.largest(variable.x(), task.sensing.mostNonzeros()).support());
          if (Refit.isExact(task, fit)) {
            return new Estimate(fit, NAME, Status.CONVERGED, true);
          }
        }
      }
      return Cascade.proposal(task, NAME, status, variable.x());
    }
  }

  private static KktIteration start(Task task, Workspace workspace, double tolerance) {
    Whitening whitening = task.sensing.whitening();
    int columns = task.sensing.columns();
    ProxMap prox = new Threshold(false, 1, task.goal.nonNegative()).bind(workspace, columns, 1);
    SeparableProblem.Part part =
        new SeparableProblem.Part(
            whitening.operator(), prox, true, whitening.norm(), workspace.zeros(columns, 1));
    return new SeparableProblem(workspace, List.of(part), whitening.apply(workspace, task.c))
        .start(LadmpOptions.defaults(), null, tolerance);
  }
}
