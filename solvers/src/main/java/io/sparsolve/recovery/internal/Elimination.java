package io.sparsolve.recovery.internal;

import io.sparsolve.internal.driver.LongWork;
import io.sparsolve.recovery.internal.LeastSquares.InversePart;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * Backward elimination: drops the group of columns that the fit misses least, again and again, and
 * keeps the support on that path with the best score. The path needs only the small inverse Gram
 * matrix H: dropping column j adds xⱼ²/Hⱼⱼ to the squared residual.
 */
final class Elimination {
  /** The path ends once the score is this far above its best. */
  private static final double HOPELESS = 200;

  private final Goal goal;
  private final int[] positions;
  private final int[] columns;
  private final double[] x;
  private final double[] inverse;
  private final double[] diagonal;

  /** The groups that may still be dropped. A known one never is. */
  private final List<int[]> groups = new ArrayList<>();

  /** H is the first inverse less the outer products of these. */
  private final List<double[]> downdates = new ArrayList<>();

  private int next;
  private double need;

  /** Follows one diagonal block of H. */
  private Elimination(Goal goal, InversePart part, int[] allColumns, double[] values) {
    this.goal = goal;
    positions = part.positions();
    inverse = part.entries();
    columns = Arrays.stream(positions).map(k -> allColumns[k]).toArray();
    x = Arrays.stream(positions).mapToDouble(k -> values[k]).toArray();
    diagonal = new double[x.length];
    Arrays.setAll(diagonal, j -> inverse[j * x.length + j]);
    for (int[] group : goal.sensing().groups().partition(columns)) {
      int[] used =
          group.length == 1 && x[group[0]] != 0
              ? group
              : Arrays.stream(group).filter(j -> x[j] != 0).toArray();
      if (used.length > 0 && rarity(used) > 0) {
        groups.add(used);
      }
    }
    chooseNext();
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
    List<InversePart> parts = equations.inverseGram();
    equations.keepOnly(
        walk(
            task.goal,
            parts.isEmpty() ? typical(task.sensing, columns) : parts,
            columns,
            values,
            residual));
    return Refit.of(task, equations, columns);
  }

  /** Without H, the columns are taken to be random, for which H is about a multiple of I. */
  private static List<InversePart> typical(Sensing sensing, int[] columns) {
    double diagonal = (double) sensing.rows() / Math.max(1, sensing.rows() - columns.length);
    List<InversePart> parts = new ArrayList<>();
    for (int[] group : sensing.groups().partition(columns)) {
      double[] entries = new double[group.length * group.length];
      Arrays.setAll(entries, k -> k % (group.length + 1) == 0 ? diagonal : 0);
      parts.add(new InversePart(group, entries));
    }
    return parts;
  }

  /** Returns which columns to keep. */
  private static boolean[] walk(
      Goal goal, List<InversePart> parts, int[] columns, double[] values, double residual) {
    PriorityQueue<Elimination> queue =
        new PriorityQueue<>(Comparator.comparingDouble(block -> block.need));
    int count = 0;
    double logRarity = 0;
    for (InversePart part : parts) {
      Elimination block = new Elimination(goal, part, columns, values);
      count += block.groups.size();
      for (int[] group : block.groups) {
        logRarity += Math.log(block.rarity(group));
      }
      if (!block.groups.isEmpty()) {
        queue.add(block);
      }
    }
    int size = SparseFit.nonzeros(values).length;
    List<Integer> dropped = new ArrayList<>();
    double squares = residual * residual;
    double bestScore = Double.POSITIVE_INFINITY;
    int bestLength = 0;
    while (true) {
      Elimination block = queue.poll();
      boolean allowed = block == null || block.need >= 0;
      double score =
          allowed
              ? goal.score(size, goal.places(count, logRarity), Math.sqrt(squares))
              : Double.POSITIVE_INFINITY;
      if (score <= bestScore) {
        bestScore = score;
        bestLength = dropped.size();
      }
      if (block == null || (Double.isFinite(score) && score > bestScore + HOPELESS)) {
        break;
      }
      LongWork.check();
      int[] group = block.groups.remove(block.next);
      for (int j : group) {
        squares += block.loss(j);
        block.drop(j);
        dropped.add(block.positions[j]);
      }
      size -= group.length;
      count--;
      logRarity -= Math.log(block.rarity(group));
      block.chooseNext();
      if (!block.groups.isEmpty()) {
        queue.add(block);
      }
    }
    boolean[] kept = new boolean[values.length];
    Arrays.stream(SparseFit.nonzeros(values)).forEach(k -> kept[k] = true);
    dropped.subList(0, bestLength).forEach(k -> kept[k] = false);
    return kept;
  }

  /** Finds the least loss for each entry. Groups of a forbidden sign come first, below zero. */
  private void chooseNext() {
    need = Double.POSITIVE_INFINITY;
    next = 0;
    for (int g = 0; g < groups.size(); g++) {
      double sum = 0;
      double loss = 0;
      for (int j : groups.get(g)) {
        sum += x[j];
        loss += loss(j);
      }
      double own =
          goal.nonNegative() && sum < 0
              ? -1 / (loss + Double.MIN_NORMAL)
              : loss / groups.get(g).length;
      if (own < need) {
        need = own;
        next = g;
      }
    }
  }

  private double rarity(int[] group) {
    return goal.sensing().groups().rarity(columns[group[0]]);
  }

  private double loss(int j) {
    return x[j] * x[j] / Math.max(diagonal[j], Double.MIN_NORMAL);
  }

  /** x −= Hⱼ·xⱼ/Hⱼⱼ and H −= HⱼHⱼᵀ/Hⱼⱼ, computing only the column Hⱼ. */
  private void drop(int j) {
    double[] column = Arrays.copyOfRange(inverse, j * x.length, (j + 1) * x.length);
    for (double[] earlier : downdates) {
      double weight = earlier[j];
      if (weight != 0) {
        for (int i = 0; i < column.length; i++) {
          column[i] -= earlier[i] * weight;
        }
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
