package io.sparsolve.recovery.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.operator.Operator;
import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Finds out whether an exact fit has a rival that is as sparse. A sparse or block-structured A has
 * groups of columns that span a small space, and any few of them fit whatever part of c lies in it.
 * Such a fit can be far below the rank of A and still be chance. Its sign is that another column
 * lies in the span of the support, and so could replace one there.
 */
final class Ties {
  private static final int SAMPLED_COLUMNS = 4;
  private static final int MOST_SUSPECTS = 4;

  /** A correlation with a residual whose entries are near 1 may be zero up to this size. */
  private static final double CLOSE = 1e-4;

  private Ties() {}

  /** Says whether A has many negligible entries. Without them the search is not worth its pass. */
  static boolean arePossible(Sensing sensing) {
    return sensing.zeroShare() > 1.0 / 8;
  }

  static double zeroShare(Workspace parent, Sensing sensing) {
    int[] live = sensing.liveColumns();
    int count = Math.min(SAMPLED_COLUMNS, live.length);
    int[] sample = new int[count];
    Arrays.setAll(sample, i -> live[(int) ((live.length - 1L) * i / Math.max(1, count - 1))]);
    try (Workspace workspace = parent.scope()) {
      Block columns = workspace.block(sensing.rows(), count);
      sensing.operator().gatherColumns(workspace.indices(sample), columns);
      double level = 10 * sensing.rounding();
      long negligible = 0;
      for (double entry : columns.toArray()) {
        negligible += Math.abs(entry) <= level ? 1 : 0;
      }
      return negligible / Math.max(1.0, (double) sensing.rows() * count);
    }
  }

  /** Says whether the support spans another column, other than a multiple of one of its own. */
  static boolean exist(Task task, int[] support) {
    Operator a = task.sensing.operator();
    try (Workspace workspace = task.workspace.scope()) {
      Block v = workspace.block(a.rows(), 1);
      Task onV = new Task(workspace, task.goal, task.driver, v, null);
      if ((!task.sensing.canGather(support.length) || task.sensing.prefersSparse(support.length))
          && isDependent(onV, support)) {
        return true;
      }
      for (int suspect : suspects(onV, support)) {
        a.gatherColumns(workspace.indices(new int[] {suspect}), v);
        try (LeastSquares equations = LeastSquares.over(onV, a, support)) {
          equations.solve();
          if (onV.norm(equations.residual()) <= task.sensing.rounding()) {
            return true;
          }
        }
      }
      return false;
    }
  }

  /**
   * A factorisation drops dependent columns, but conjugate gradients spread the amplitude over
   * them, and so do not give random weights back. Overwrites the task's c.
   */
  private static boolean isDependent(Task task, int[] support) {
    Operator a = task.sensing.operator();
    double[] weights =
        new SplittableRandom(task.driver.settings().seed())
            .doubles(support.length, -1, 1)
            .toArray();
    Block x = task.workspace.zeros(a.columns(), 1);
    task.put(support, weights, x);
    a.applySparse(x, task.c);
    try (LeastSquares equations = LeastSquares.over(task, a, support)) {
      double[] found = equations.solve();
      return IntStream.range(0, found.length).anyMatch(i -> Math.abs(found[i] - weights[i]) > 1e-3);
    }
  }

  /**
   * Overwrites the task's c with a random w. A column in the span is orthogonal to the residual of
   * w, and a multiple of a support column shares that one's correlation with w.
   */
  private static int[] suspects(Task task, int[] support) {
    Operator a = task.sensing.operator();
    task.c.write(
        new SplittableRandom(task.driver.settings().seed()).doubles(a.rows(), -1, 1).toArray());
    Block g = task.workspace.block(a.columns(), 1);
    a.applyAdjoint(task.c, g);
    double[] marks = Arrays.stream(g.toArray()).map(Math::abs).toArray();
    try (LeastSquares equations = LeastSquares.over(task, a, support)) {
      equations.solve();
      a.applyAdjoint(equations.residual(), g);
    }
    double[] outside = g.toArray();
    double[] own = Arrays.stream(support).mapToDouble(j -> marks[j]).sorted().toArray();
    return IntStream.of(task.sensing.liveColumns())
        .filter(j -> Math.abs(outside[j]) <= CLOSE)
        .filter(j -> !hasNear(own, marks[j], 10 * task.sensing.rounding()))
        .boxed()
        .sorted(Comparator.comparingDouble(j -> Math.abs(outside[j])))
        .limit(MOST_SUSPECTS)
        .mapToInt(Integer::intValue)
        .toArray();
  }

  static boolean hasNear(double[] sorted, double value, double slack) {
    int found = Arrays.binarySearch(sorted, value - slack);
    int next = found < 0 ? -found - 1 : found;
    return next < sorted.length && sorted[next] <= value + slack;
  }
}
