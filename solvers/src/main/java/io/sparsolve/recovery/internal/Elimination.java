package io.sparsolve.recovery.internal;

import io.sparsolve.internal.driver.LongWork;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Backward elimination: drops the column that the fit misses least, again and again, and keeps the
 * support on that path with the best score. The path needs only the small inverse Gram matrix H:
 * dropping column j adds xⱼ²/Hⱼⱼ to the squared residual.
 */
final class Elimination {
  /** The path ends once the score is this far above its best. */
  private static final double HOPELESS = 200;

  private final double[] x;
  private final double @Nullable [] inverse;
  private final double[] diagonal;

  /** H is the first inverse less the outer products of these. */
  private final List<double[]> downdates = new ArrayList<>();

  private Elimination(double[] x, double @Nullable [] inverse, int rows) {
    this.x = x.clone();
    this.inverse = inverse;
    diagonal = new double[x.length];
    // Without H, the columns are taken to be random, for which this is its expected diagonal.
    double typical = (double) rows / Math.max(1, rows - x.length);
    Arrays.setAll(diagonal, j -> inverse == null ? typical : inverse[j * x.length + j]);
  }

  /**
   * Returns the best fit on a subset of {@code columns}, and leaves its residual in the equations.
   */
  static SparseFit best(Task task, LeastSquares equations, int[] columns) {
    double[] values = equations.solve();
    double residual = task.norm(equations.residual());
    if (residual <= task.sensing.rounding() && !task.goal.isNoisy()) {
      SparseFit fit = Refit.of(task, equations, columns);
      if (Refit.isExact(task, fit)) {
        return fit;
      }
      values = equations.solve();
      residual = task.norm(equations.residual());
    }
    Elimination path = new Elimination(values, equations.inverseGram(), task.sensing.rows());
    equations.keepOnly(path.walk(task.goal, residual * residual));
    return Refit.of(task, equations, columns);
  }

  private boolean[] walk(Goal goal, double startSquares) {
    boolean[] kept = new boolean[x.length];
    List<Integer> order = new ArrayList<>();
    for (int j = 0; j < x.length; j++) {
      if (x[j] != 0) {
        kept[j] = true;
        order.add(j);
      }
    }
    List<Integer> dropped = new ArrayList<>();
    Comparator<Integer> leastMissed =
        Comparator.<Integer, Boolean>comparing(j -> !isForbidden(goal, j))
            .thenComparingDouble(this::loss);
    order.sort(leastMissed.reversed());
    double squares = startSquares;
    double bestScore = Double.POSITIVE_INFINITY;
    int bestLength = 0;
    while (true) {
      // Without H the losses never change, and neither does the order.
      Integer next =
          order.isEmpty()
              ? null
              : inverse == null ? order.getLast() : Collections.min(order, leastMissed);
      boolean allowed = next == null || !isForbidden(goal, next);
      double score =
          allowed ? goal.score(order.size(), Math.sqrt(squares)) : Double.POSITIVE_INFINITY;
      if (score <= bestScore) {
        bestScore = score;
        bestLength = dropped.size();
      }
      if (next == null || (Double.isFinite(score) && score > bestScore + HOPELESS)) {
        break;
      }
      LongWork.check();
      squares += loss(next);
      drop(next);
      order.remove(order.lastIndexOf(next));
      dropped.add(next);
    }
    dropped.subList(0, bestLength).forEach(j -> kept[j] = false);
    return kept;
  }

  private boolean isForbidden(Goal goal, int j) {
    return goal.nonNegative() && x[j] < 0;
  }

  private double loss(int j) {
    return x[j] * x[j] / Math.max(diagonal[j], Double.MIN_NORMAL);
  }

  /** x −= Hⱼ·xⱼ/Hⱼⱼ and H −= HⱼHⱼᵀ/Hⱼⱼ, computing only the column Hⱼ. */
  private void drop(int j) {
    if (inverse == null) {
      return;
    }
    double[] column = Arrays.copyOfRange(inverse, j * x.length, (j + 1) * x.length);
    for (double[] earlier : downdates) {
      for (int i = 0; i < column.length; i++) {
        column[i] -= earlier[i] * earlier[j];
      }
    }
    double root = Math.sqrt(Math.max(column[j], 1));
    double amplitude = x[j] / root;
    for (int i = 0; i < column.length; i++) {
      column[i] /= root;
      x[i] -= amplitude * column[i];
      diagonal[i] -= column[i] * column[i];
    }
    downdates.add(column);
  }
}
