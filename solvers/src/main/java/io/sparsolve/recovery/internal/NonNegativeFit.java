package io.sparsolve.recovery.internal;

import io.sparsolve.Status;
import io.sparsolve.internal.driver.Iteration;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import java.util.Arrays;
import java.util.List;

/** Non-negative least squares by the active-set method of Lawson and Hanson (1974). */
final class NonNegativeFit implements Iteration {
  static final String NAME = "nnls";

  private final Task task;
  private final Block r;
  private final Block g;
  private SparseFit fit;
  private boolean optimal;

  private NonNegativeFit(Task task, Workspace workspace, SparseFit start) {
    this.task = task;
    r = workspace.block(task.sensing.rows(), 1);
    g = workspace.block(task.sensing.columns(), 1);
    fit = start.withResidual(task.residual(start, g, r));
  }

  /** Returns the work of a step on a support of this size, in the units of {@link Budget}. */
  static double work(Sensing sensing, double size) {
    return Budget.ofPass(sensing) + 2 * Budget.ofProducts(sensing.rows() * size * (size + 40));
  }

  /** Goes on from a non-negative least-squares fit on some support. */
  static Estimate from(Task task, SparseFit start, long steps) {
    try (Workspace workspace = task.workspace.scope()) {
      NonNegativeFit run = new NonNegativeFit(task, workspace, start);
      Status status = task.driver.attempt(NAME, run, task.goal.tolerance(), steps);
      SparseFit fit = status == Status.CONVERGED ? Refit.of(task, run.fit.support()) : run.fit;
      return new Estimate(fit, NAME, status, Refit.isExact(task, fit));
    }
  }

  @Override
  public List<String> measures() {
    return List.of("residual", "nonzeros");
  }

  @Override
  public void step(double[] measures) {
    task.correlate(r, g);
    task.put(fit.support(), new double[fit.size()], g);
    // Taking several columns at once saves factorisations, and the residual still falls.
    int wanted = Math.clamp(task.sensing.rows() - fit.size(), 1, 1 + fit.size() / 16);
    int[] columns = SparseFit.joined(fit.support(), task.largest(g, wanted).support());
    double[] x = Arrays.copyOf(fit.values(), columns.length);
    boolean[] kept = new boolean[columns.length];
    Arrays.fill(kept, true);
    try (LeastSquares equations = LeastSquares.over(task, task.sensing.operator(), columns)) {
      while (stopsAtZero(x, equations.solve(), kept)) {
        equations.keepOnly(kept);
      }
      double residual = task.norm(equations.residual());
      optimal = !(residual < (1 - 1e-9) * fit.residual());
      if (!optimal) {
        fit = SparseFit.of(columns, x, residual);
        task.vectors.copy(equations.residual(), r);
      }
    }
    measures[0] = fit.residual();
    measures[1] = fit.size();
  }

  /** Moves x towards a target. If an entry reaches zero on the way, stops there and drops it. */
  private static boolean stopsAtZero(double[] x, double[] target, boolean[] kept) {
    double length = 1;
    int blocking = -1;
    for (int k = 0; k < x.length; k++) {
      if (target[k] < 0 && x[k] / (x[k] - target[k]) <= length) {
        length = x[k] / (x[k] - target[k]);
        blocking = k;
      }
    }
    for (int k = 0; k < x.length; k++) {
      x[k] = k == blocking ? 0 : Math.max(0, (1 - length) * x[k] + length * target[k]);
      kept[k] &= k != blocking;
    }
    return blocking >= 0;
  }

  @Override
  public boolean stalled() {
    return optimal;
  }
}
