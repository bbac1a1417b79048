package io.sparsolve.recovery.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.VectorKernels;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Looks for the support in the first rows, at a fraction of the cost of every step. A very sparse
 * signal is measured many times over, so this often finds all of it; all the rows then judge the
 * fit.
 */
final class HeadStart {
  static final int LEAST_ROWS = 512;

  /** The rows that F-LADMP needs for each non-zero that carries a real share of the signal. */
  private static final int ROWS_PER_SPIKE = 15;

  private HeadStart() {}

  /** Says whether half of the rows should be enough. */
  static boolean isPromising(Task task) {
    return ROWS_PER_SPIKE * spikes(task) <= 0.6 * task.sensing.rows();
  }

  /** Returns what {@code method} finds, as an estimate for the whole; null if it cannot pay. */
  static @Nullable Estimate find(Task whole, Function<Task, Estimate> method) {
    int t = whole.sensing.rows();
    if (t < 2 * LEAST_ROWS) {
      return null;
    }
    int rows =
        (int) Math.clamp(ROWS_PER_SPIKE * spikes(whole), Math.max(LEAST_ROWS, t / 4), t / 2.0);
    // Aᵀc over all the rows is known already, and is the better guide to the first candidates.
    Estimate found = onFirstRows(whole, rows, whole.targetCorrelation(), method);
    if (found == null) {
      return null;
    }
    SparseFit fit = whole.measured(found.fit());
    boolean useful = fit.residual() < 1 && 3L * fit.size() <= rows;
    return new Estimate(
        useful ? fit : SparseFit.EMPTY,
        found.method(),
        found.status(),
        useful && found.exact() && Refit.isExact(whole, fit));
  }

  /** Returns x in the units of the whole, with the residual of these rows alone. */
  static @Nullable Estimate onFirstRows(
      Task whole, int rows, @Nullable Block correlation, Function<Task, Estimate> method) {
    try (Workspace workspace = whole.workspace.scope()) {
      Sensing sensing = whole.sensing.firstRows(workspace, rows);
      Block c = workspace.copyOf(whole.c.rowRange(0, rows));
      double share = whole.norm(c);
      double gain = whole.sensing.gainOver(rows);
      // Parts of very different weight are not two samples of one thing.
      if (sensing == null || Math.abs(share * gain - 1) > 0.2) {
        return null;
      }
      whole.vectors.scale(1 / share, c, c);
      Goal goal =
          new Goal(sensing, whole.goal.options(), whole.goal.settings(), OptionalDouble.empty());
      Estimate found = method.apply(new Task(workspace, goal, whole.driver, c, correlation));
      double[] values = found.fit().values().clone();
      for (int i = 0; i < values.length; i++) {
        values[i] *= share * gain;
      }
      SparseFit fit = SparseFit.of(found.fit().support(), values, found.fit().residual());
      return new Estimate(fit, found.method(), found.status(), found.exact());
    }
  }

  /**
   * Counts the spikes that matter as 1/Σx⁴. Each entry of Aᵀc is that of x plus noise of variance
   * 1/t, which adds 3s/t² + 6/t to the fourth powers.
   */
  private static double spikes(Task task) {
    int t = task.sensing.rows();
    Block g = task.targetCorrelation();
    try (Workspace workspace = task.workspace.scope()) {
      Block squares = workspace.block(g.rows(), 1);
      task.vectors.zip(VectorKernels.Binary.MULTIPLY, g, g, squares);
      double noise = (3.0 * g.rows() / t + 6) / t;
      return 1 / Math.max(Math.pow(task.norm(squares), 2) - noise, 1.0 / t);
    }
  }
}
