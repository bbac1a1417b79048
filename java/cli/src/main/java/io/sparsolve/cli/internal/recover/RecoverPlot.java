package io.sparsolve.cli.internal.recover;

import io.sparsolve.HostMatrix;
import io.sparsolve.cli.internal.Trace;
import io.sparsolve.plot.internal.Chart;
import io.sparsolve.plot.internal.Figure;
import io.sparsolve.recovery.RecoveryResult;

/** Draws the recovered signal beside the convergence curve. */
final class RecoverPlot {
  private RecoverPlot() {}

  static Figure of(Problem problem, RecoveryResult result, Trace trace) {
    HostMatrix x = result.solution();
    Spikes found = Spikes.of(x, 0);
    String subject = x.columns() == 1 ? "Recovered signal" : "First of " + x.columns() + " signals";
    Chart signal = new Chart(subject + ": " + found.count() + " non-zeros", "index", "value");
    signal.stems("recovered", found.positions(), found.values());
    HostMatrix truth = problem.signal();
    if (truth != null) {
      Spikes planted = Spikes.of(truth, 0);
      signal.rings("true", planted.positions(), planted.values());
    }
    signal.dashed("", new double[] {0, x.rows() - 1}, new double[] {0, 0});
    // Least squares on the support, which ends most methods, is not one of their steps.
    double[] lastStep = {(double) result.iterations()};
    double[] residual = {result.residual()};
    return Figure.of(signal, trace.convergence().scatter("final residual", lastStep, residual));
  }
}
