package io.sparsolve.recovery.internal;

import io.sparsolve.Status;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.prox.ProxMap;
import io.sparsolve.internal.prox.Threshold;
import io.sparsolve.ladmp.LadmpOptions;
import io.sparsolve.ladmp.internal.KktIteration;
import io.sparsolve.ladmp.internal.SeparableProblem;
import io.sparsolve.recovery.RecoveryMethod;
import java.util.List;

/** min ‖x‖₁ subject to Ax = c, by the general LADMP solver on whitened rows. */
final class BasisPursuit {
  static final String NAME = RecoveryMethod.BASIS_PURSUIT.toString();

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
