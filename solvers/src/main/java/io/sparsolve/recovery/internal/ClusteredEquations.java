package io.sparsolve.recovery.internal;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.Precision;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.recovery.internal.LeastSquares.InversePart;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Least squares on many sparse columns, such as those of a blur. Columns that are alike lie in
 * small {@link Clusters}, whose inverse Gram matrices precondition conjugate gradients and stand in
 * for the whole inverse. It works on the host, and reads only the entries of these columns.
 */
final class ClusteredEquations implements LeastSquares {
  private static final int MOST_STEPS = 200;
  private static final int MOST_REFINEMENTS = 4;

  private final Task task;
  private final int[] starts;
  private final int[] rows;
  private final double[] values;
  private final double[] c;
  private final double[] buffer;
  private final double[] x;
  private final Workspace workspace;
  private final Block residual;
  private final List<InversePart> grams = new ArrayList<>();
  private final List<InversePart> inverses = new ArrayList<>();

  /** Takes the columns as the rows of a matrix. */
  ClusteredEquations(Task task, HostSparseMatrix columns) {
    this.task = task;
    starts = columns.rowStarts();
    rows = columns.columnIndices();
    values = columns.values();
    c = task.c.toArray();
    buffer = new double[c.length];
    x = new double[columns.rows()];
    workspace = task.workspace.scope();
    residual = workspace.copyOf(task.c);
    for (int[] cluster : Clusters.of(columns)) {
      grams.add(new InversePart(cluster, gram(cluster)));
    }
    boolean[] all = new boolean[x.length];
    Arrays.fill(all, true);
    keepOnly(all);
  }

  private double[] gram(int[] cluster) {
    int n = cluster.length;
    double[] gram = new double[n * n];
    for (int j = 0; j < n; j++) {
      add(cluster[j], 1, buffer);
      for (int i = 0; i <= j; i++) {
        gram[j * n + i] = gram[i * n + j] = dot(cluster[i], buffer);
      }
      clear(cluster[j]);
    }
    return gram;
  }

  @Override
  public void keepOnly(boolean[] kept) {
    inverses.clear();
    double floor = task.workspace.precision() == Precision.F64 ? 1e-11 : 1e-5;
    for (InversePart gram : grams) {
      int n = gram.positions().length;
      double[] h = gram.entries().clone();
      boolean[] used = new boolean[n];
      for (int k = 0; k < n; k++) {
        used[k] = kept[gram.positions()[k]] && h[k * n + k] > floor;
        if (used[k]) {
          sweep(h, n, k);
        } else {
          x[gram.positions()[k]] = 0;
        }
      }
      for (int k = 0; k < h.length; k++) {
        h[k] = used[k / n] && used[k % n] ? -h[k] : 0;
      }
      inverses.add(new InversePart(gram.positions(), h));
    }
  }

  /** Sweeping on every pivot turns a matrix into minus its inverse. */
  private static void sweep(double[] h, int n, int k) {
    double[] row = Arrays.copyOfRange(h, k * n, (k + 1) * n);
    for (int i = 0; i < n; i++) {
      double factor = row[i] / row[k];
      for (int j = 0; j < n; j++) {
        h[i * n + j] -= factor * row[j];
      }
    }
    for (int i = 0; i < n; i++) {
      h[i * n + k] = h[k * n + i] = i == k ? -1 / row[k] : row[i] / row[k];
    }
  }

  @Override
  public double[] solve() {
    double[] r = updateResidual();
    double epsilon = task.workspace.precision().epsilon();
    for (int round = 0; round < MOST_REFINEMENTS; round++) {
      double before = dot(r, r);
      descend(correlations(r), before, Math.max(1e-12 * before, epsilon * epsilon));
      r = updateResidual();
      // Only a residual that has nearly vanished can show digits that the last round missed.
      if (!(dot(r, r) < 1e-8 * before) || dot(r, r) < 4 * epsilon * epsilon) {
        break;
      }
    }
    residual.write(r);
    return x.clone();
  }

  /**
   * Moves x until what is left to take off the squared residual is below {@code floor}, or is
   * little beside the error that noise of that size causes in x.
   */
  private void descend(double[] g, double startSquares, double floor) {
    double squares = startSquares;
    double[] p = new double[x.length];
    double last = Double.POSITIVE_INFINITY;
    for (int step = 0; step < MOST_STEPS && task.driver.interruption() == null; step++) {
      double[] z = preconditioned(g);
      double gamma = dot(g, z);
      if (!(gamma > Math.max(floor, 1e-3 * squares * x.length / c.length))) {
        return;
      }
      for (int j = 0; j < p.length; j++) {
        p[j] = z[j] + gamma / last * p[j];
        add(j, p[j], buffer);
      }
      double[] bent = correlations(buffer);
      Arrays.fill(buffer, 0);
      double length = gamma / Math.max(dot(p, bent), Double.MIN_NORMAL);
      for (int j = 0; j < p.length; j++) {
        x[j] += length * p[j];
        g[j] -= length * bent[j];
      }
      squares -= length * gamma;
      last = gamma;
    }
  }

  private double[] preconditioned(double[] g) {
    double[] z = new double[g.length];
    for (InversePart part : inverses) {
      int[] at = part.positions();
      for (int i = 0; i < at.length; i++) {
        for (int j = 0; j < at.length; j++) {
          z[at[i]] += part.entries()[i * at.length + j] * g[at[j]];
        }
      }
    }
    return z;
  }

  private double[] updateResidual() {
    double[] r = c.clone();
    for (int j = 0; j < x.length; j++) {
      add(j, -x[j], r);
    }
    return r;
  }

  private double[] correlations(double[] r) {
    double[] g = new double[x.length];
    for (InversePart part : inverses) {
      int n = part.positions().length;
      for (int k = 0; k < n; k++) {
        g[part.positions()[k]] = part.entries()[k * n + k] == 0 ? 0 : dot(part.positions()[k], r);
      }
    }
    return g;
  }

  private void add(int column, double weight, double[] y) {
    for (int k = starts[column]; weight != 0 && k < starts[column + 1]; k++) {
      y[rows[k]] += weight * values[k];
    }
  }

  private void clear(int column) {
    for (int k = starts[column]; k < starts[column + 1]; k++) {
      buffer[rows[k]] = 0;
    }
  }

  private double dot(int column, double[] y) {
    double sum = 0;
    for (int k = starts[column]; k < starts[column + 1]; k++) {
      sum += values[k] * y[rows[k]];
    }
    return sum;
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  @Override
  public Block residual() {
    return residual;
  }

  @Override
  public List<InversePart> inverseGram() {
    return inverses;
  }

  @Override
  public void close() {
    workspace.close();
  }
}
