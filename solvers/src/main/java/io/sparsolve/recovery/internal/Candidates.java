package io.sparsolve.recovery.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.DenseKernels;
import java.util.Arrays;
import java.util.SplittableRandom;

/** The columns that a stage which needs their Gram matrix may use: all, or the likeliest. */
final class Candidates {
  /** The Gram matrix of this many columns takes 32 MiB. */
  static final int MOST = 2048;

  private static final int LEAST_ADDED = 256;

  private Candidates() {}

  /**
   * Returns how many {@link #around} would choose for a support of this size, or 0 if it cannot.
   */
  static int count(Sensing sensing, int size) {
    int live = sensing.liveColumns().length;
    if (live <= MOST && sensing.canGather(live)) {
      return live;
    }
    int count = Math.min(live, Math.min(MOST, 2 * size + LEAST_ADDED));
    while (count > size + size / 4 && !sensing.canGather(count)) {
      count = 3 * count / 4;
    }
    return count > size + size / 4 ? count : 0;
  }

  /**
   * Returns, in order, the support of a fit, the columns that its residual asks for, and those that
   * resemble one of its own and so might replace it.
   */
  static int[] around(Task task, SparseFit fit) {
    Sensing sensing = task.sensing;
    int count = count(sensing, fit.size());
    if (count == sensing.liveColumns().length) {
      return sensing.liveColumns();
    }
    try (Workspace workspace = task.workspace.scope()) {
      Block g = workspace.block(sensing.columns(), 1);
      Block r = workspace.block(sensing.rows(), 1);
      SplittableRandom random = new SplittableRandom(task.driver.settings().seed());
      task.vectors.fill(0, g);
      task.put(fit.support(), random.doubles(fit.size()).map(v -> v < 0.5 ? -1 : 1).toArray(), g);
      sensing.operator().applySparse(g, r);
      sensing.operator().applyAdjoint(r, g);
      int[] chosen =
          withLargest(task, sensing.groups().closed(fit.support()), g, (count + fit.size()) / 2);
      task.residual(fit, g, r);
      task.correlate(r, g);
      return Arrays.stream(withLargest(task, chosen, g, count)).sorted().toArray();
    }
  }

  private static int[] withLargest(Task task, int[] chosen, Block g, int count) {
    task.put(chosen, new double[chosen.length], g);
    return count > chosen.length
        ? SparseFit.joined(chosen, task.largest(g, count - chosen.length).support())
        : chosen;
  }

  /** Returns the Gram matrix of some columns, row by row. */
  static double[][] gram(Sensing sensing, Workspace parent, int[] columns) {
    int count = columns.length;
    try (Workspace workspace = parent.scope()) {
      Block panel = workspace.padded(sensing.rows(), count);
      sensing.operator().gatherColumns(workspace.indices(columns), panel);
      Block product = workspace.zeros(count, count);
      workspace.kernels(DenseKernels.class).gram(1, panel, 0, product);
      double[] upper = product.toArray();
      double[][] gram = new double[count][count];
      for (int j = 0; j < count; j++) {
        for (int i = 0; i <= j; i++) {
          gram[j][i] = gram[i][j] = upper[j * count + i];
        }
      }
      return gram;
    }
  }
}
