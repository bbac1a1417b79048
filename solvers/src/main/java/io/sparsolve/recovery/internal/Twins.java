package io.sparsolve.recovery.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The columns that are a multiple of another. No c can say which of the two it came from. */
final class Twins {
  private static final int FIRST_ROWS = 32;
  private static final int PROBES = 3;

  private Twins() {}

  /** Twins have one correlation with c. Where those are at hand, that rules them out at no cost. */
  static boolean arePossible(Task task, int[] support) {
    if (!task.knowsCorrelation()) {
      return true;
    }
    double[] marks = task.targetCorrelation().toArray();
    double[] own = new double[support.length];
    for (int k = 0; k < own.length; k++) {
      own[k] = Math.abs(marks[support[k]]);
      marks[support[k]] = Double.POSITIVE_INFINITY;
    }
    Arrays.sort(own);
    for (double mark : marks) {
      if (Ties.hasNear(own, Math.abs(mark), task.sensing.rounding())) {
        return true;
      }
    }
    return IntStream.range(1, own.length)
        .anyMatch(k -> own[k] - own[k - 1] <= task.sensing.rounding());
  }

  /** Looks at a few rows first, which nearly always shows that there are none. */
  static BitSet among(Workspace parent, Sensing sensing) {
    try (Workspace workspace = parent.scope()) {
      Sensing head =
          sensing.rows() > 8 * FIRST_ROWS ? sensing.firstRows(workspace, FIRST_ROWS) : null;
      return head != null && alike(workspace, head).isEmpty()
          ? new BitSet()
          : alike(workspace, sensing);
    }
  }

  /** Unit columns are equal but for their sign if they are so on a few random vectors. */
  private static BitSet alike(Workspace workspace, Sensing sensing) {
    SplittableRandom random = new SplittableRandom(sensing.rows());
    Block probe = workspace.block(sensing.rows(), 1);
    Block product = workspace.block(sensing.columns(), 1);
    double[] entries = new double[sensing.rows()];
    double[][] marks = new double[PROBES][];
    for (int p = 0; p < PROBES; p++) {
      for (int i = 0; i < entries.length; i++) {
        entries[i] = random.nextDouble(-1, 1);
      }
      probe.write(entries);
      sensing.operator().applyAdjoint(probe, product);
      marks[p] = product.toArray();
    }
    // A key holds the first mark's size above the column's number, so one sort orders both.
    int[] live = sensing.liveColumns();
    long[] keys = new long[live.length];
    for (int k = 0; k < live.length; k++) {
      keys[k] = (long) Float.floatToIntBits((float) Math.abs(marks[0][live[k]])) << 32 | live[k];
    }
    Arrays.sort(keys);
    BitSet twins = new BitSet();
    double slack = sensing.rounding();
    for (int k = 0; k < keys.length; k++) {
      int i = (int) keys[k];
      double reach = Math.abs(marks[0][i]) * (1 + 1e-6) + slack;
      for (int m = k + 1; m < keys.length && Math.abs(marks[0][(int) keys[m]]) <= reach; m++) {
        if (agree(marks, i, (int) keys[m], slack)) {
          twins.set(i);
          twins.set((int) keys[m]);
          break;
        }
      }
    }
    return twins;
  }

  private static boolean agree(double[][] marks, int i, int j, double slack) {
    for (double[] mark : marks) {
      if (Math.abs(Math.abs(mark[i]) - Math.abs(mark[j])) > slack) {
        return false;
      }
    }
    return true;
  }
}
