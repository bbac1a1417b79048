package io.sparsolve.recovery.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.operator.Operator;
import java.util.Arrays;
import java.util.Objects;

/**
 * Least squares on a support that may lack its last few columns. Those stand far out of the
 * residual, so a search of some of the rows finds them, and they join the same factorisation.
 */
final class Completion {
  private static final int MOST_ROUNDS = 8;
  private static final int MOST_PER_ROUND = 12;
  static final int ROOM = MOST_ROUNDS * MOST_PER_ROUND;
  private static final int LEAST_ROWS = 512;

  /** A correlation of this many deviations is rarely chance. */
  private static final double STANDS_OUT = 4;

  private Completion() {}

  static boolean isPossible(Task task, int size) {
    return size + ROOM <= task.sensing.mostNonzeros() && task.sensing.canGather(size + ROOM);
  }

  /**
   * Starts from the listed positions of {@code source}, which are those columns of A, and returns a
   * fit in columns of A.
   */
  static SparseFit of(Task task, Operator source, int[] positions, int[] start, double tolerance) {
    Sensing all = task.sensing;
    try (Workspace workspace = task.workspace.scope();
        NormalEquations equations =
            new NormalEquations(task, all.operator(), positions.length + ROOM)) {
      Block g = workspace.block(all.columns(), 1);
      int rows = Math.min(all.rows(), Math.max(LEAST_ROWS, all.rows() / 4));
      Sensing searched = Objects.requireNonNullElse(all.firstRows(workspace, rows), all);
      int[] columns = start;
      equations.append(source, positions);
      double residual = equations.refine();
      for (int round = 0; round < MOST_ROUNDS && residual > tolerance; round++) {
        int[] added = standingOut(task, searched.operator(), equations.residual(), columns, g);
        if (added.length == 0) {
          break;
        }
        columns = SparseFit.joined(columns, added);
        equations.append(added);
        double before = residual;
        residual = equations.refine();
        // Noise, or many missing columns: neither is work for this search.
        if (residual > 0.7 * before) {
          break;
        }
      }
      return Refit.of(task, equations, columns);
    }
  }

  private static int[] standingOut(Task task, Operator a, Block residual, int[] support, Block g) {
    Block r = residual.rowRange(0, a.rows());
    a.applyAdjoint(r, g);
    task.clipSigns(g);
    task.put(support, new double[support.length], g);
    double least = STANDS_OUT * task.norm(r) / Math.sqrt(a.rows());
    SparseFit largest = task.largest(g, MOST_PER_ROUND);
    double[] clear =
        Arrays.stream(largest.values()).map(v -> Math.abs(v) > least ? v : 0).toArray();
    return SparseFit.of(largest.support(), clear, Double.NaN).support();
  }
}
