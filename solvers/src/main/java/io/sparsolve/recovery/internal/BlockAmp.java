package io.sparsolve.recovery.internal;

import io.sparsolve.Status;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.ReductionKernels;
import io.sparsolve.ladmp.internal.Norms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The default on a large matrix with many right-hand sides. Message passing takes them as a block,
 * so that its products are matrix products, until each has settled or nearly shows its support.
 */
final class BlockAmp implements BlockMethod {
  /** Fewer right-hand sides are faster one by one. */
  static final int LEAST_PROBLEMS = 6;

  /** At this residual few columns of a support are missing, and {@link Completion} finds those. */
  private static final double NEARLY = 7e-3;

  /** Least squares without noise needs only this many rows for each unknown. */
  private static final double ROWS_PER_UNKNOWN = 2;

  private final Task first;
  private final Budget budget;
  private final Sensing sensing;
  private final IdentityHashMap<Estimate, Finding> settled = new IdentityHashMap<>();

  /** {@code first} is the task of any one of the right-hand sides. */
  BlockAmp(Task first, Budget budget) {
    this.first = first;
    this.budget = budget;
    sensing = first.sensing;
  }

  @Override
  public List<Estimate> solve(Block c, double[] norms) {
    settled.clear();
    double[] floors =
        Arrays.stream(norms)
            .map(norm -> first.goal.forNorm(norm == 0 ? 1 : norm).leastNoise())
            .toArray();
    List<Finding> findings = new ArrayList<>();
    try (Workspace workspace = first.workspace.scope()) {
      Amp run =
          new Amp(
              first,
              workspace,
              c,
              floors,
              Widths.suiting(sensing, SparseFit.EMPTY),
              Long.MAX_VALUE);
      Status status = first.driver.attempt(Amp.NAME, run, NEARLY, Amp.MOST_STEPS);
      for (int j = 0; j < norms.length; j++) {
        findings.add(
            run.finding(
                j, status == Status.CONVERGED && run.hasSettled(j) ? Status.STALLED : status));
      }
    }
    List<SparseFit> fits = new ArrayList<>();
    for (int j = 0; j < norms.length; j++) {
      SparseFit fit = findings.get(j).clearPart();
      boolean finish =
          findings.get(j).status() == Status.CONVERGED
              && norms[j] > 0
              && first.driver.interruption() == null;
      fits.add(finish ? completed(c.column(j), fit) : fit);
    }
    double[] residuals = residuals(c, fits);
    List<Estimate> estimates = new ArrayList<>();
    for (int j = 0; j < norms.length; j++) {
      estimates.add(
          new Estimate(
              fits.get(j).withResidual(residuals[j]), Amp.NAME, findings.get(j).status(), false));
      settled.put(estimates.getLast(), findings.get(j));
    }
    return estimates;
  }

  /** Returns the exact fit that the first rows give, or else the fit as it was. */
  private SparseFit completed(Block c, SparseFit fit) {
    int rows =
        (int) Math.max(HeadStart.LEAST_ROWS, ROWS_PER_UNKNOWN * (fit.size() + Completion.ROOM));
    if (4 * rows > sensing.rows()) {
      return fit;
    }
    try (Workspace workspace = first.workspace.scope()) {
      Task task = new Task(workspace, first.goal, first.driver, c, null);
      Estimate found =
          HeadStart.onFirstRows(
              task,
              rows,
              null,
              head ->
                  new Estimate(
                      Completion.of(
                          head,
                          head.sensing.operator(),
                          fit.support(),
                          fit.support(),
                          sensing.rounding()),
                      Amp.NAME,
                      Status.CONVERGED,
                      false));
      return found != null && found.fit().residual() <= sensing.rounding() ? found.fit() : fit;
    }
  }

  private double[] residuals(Block c, List<SparseFit> fits) {
    try (Workspace workspace = first.workspace.scope()) {
      Block x = workspace.zeros(sensing.columns(), fits.size());
      for (int j = 0; j < fits.size(); j++) {
        first.put(fits.get(j).support(), fits.get(j).values(), x.column(j));
      }
      Block r = workspace.block(c.rows(), c.columns());
      sensing.operator().apply(x, r);
      first.vectors.combine(1, c, -1, r, r);
      return Arrays.stream(Norms.ofColumns(workspace, ReductionKernels.Reduction.SUM_SQUARES, r))
          .map(Math::sqrt)
          .toArray();
    }
  }

  @Override
  public @Nullable Estimate accept(Task task, Estimate estimate) {
    if (estimate.wasStopped()) {
      return estimate;
    }
    if (Refit.isExact(task, estimate.fit())) {
      return new Estimate(estimate.fit(), Amp.NAME, Status.CONVERGED, true);
    }
    return estimate.status() == Status.DIVERGED
        ? null
        : Cascade.resume(
            task, budget, Objects.requireNonNull(settled.get(estimate)), estimate.fit());
  }
}
