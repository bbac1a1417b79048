package io.sparsolve.fit.internal.workingset;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.fit.internal.objective.Curvature;
import io.sparsolve.fit.internal.objective.Design;
import io.sparsolve.internal.operator.SparseRows;
import java.util.Arrays;
import java.util.Objects;

/** A working set of sparse columns on the host, where a coordinate step costs its non-zeros. */
final class SparseColumns implements WorkingColumns, Quadratic {
  /** A sweep reads and scatters each entry, which is worth this many dense ones. */
  private static final long ENTRY_COST = 6;

  private final Design design;

  /** h⊙Sd. */
  private final double[] moved;

  private final double[] scratch;
  private int[] starts = {0};
  private int[] rows = new int[0];
  private double[] values = new double[0];
  private double[] weights = new double[0];

  /** Each entry times its row's weight. */
  private double[] weighted = new double[0];

  private double[] diagonal = new double[0];

  private double[] gradient = new double[0];

  private boolean prepared;

  SparseColumns(Design design) {
    this.design = design;
    moved = new double[design.rows()];
    scratch = new double[design.rows()];
  }

  @Override
  public void keep(int[] kept) {
    int[] newStarts = new int[kept.length + 1];
    int[] newRows = new int[rows.length];
    double[] newValues = new double[rows.length];
    for (int k = 0; k < kept.length; k++) {
      int length = starts[kept[k] + 1] - starts[kept[k]];
      System.arraycopy(rows, starts[kept[k]], newRows, newStarts[k], length);
      System.arraycopy(values, starts[kept[k]], newValues, newStarts[k], length);
      newStarts[k + 1] = newStarts[k] + length;
    }
    starts = newStarts;
    rows = newRows;
    values = newValues;
    prepared = false;
  }

  @Override
  public void add(int[] features) {
    HostSparseMatrix added = Objects.requireNonNull(design.sparseColumns(features));
    int size = size();
    int used = starts[size];
    int count = added.values().length;
    if (used + count > rows.length) {
      rows = Arrays.copyOf(rows, used + count);
      values = Arrays.copyOf(values, used + count);
    }
    System.arraycopy(added.columnIndices(), 0, rows, used, count);
    starts = Arrays.copyOf(starts, size + features.length + 1);
    for (int k = 0; k < features.length; k++) {
      double factor = design.inverseScales()[features[k]];
      starts[size + k + 1] = used + added.rowStarts()[k + 1];
      for (int at = starts[size + k]; at < starts[size + k + 1]; at++) {
        values[at] = factor * added.values()[at - used];
      }
    }
    prepared = false;
  }

  @Override
  public double[] products(double[] u) {
    double[] products = new double[design.rows()];
    for (int k = 0; k < u.length; k++) {
      if (u[k] != 0) {
        SparseRows.add(u[k], rows, values, starts[k], starts[k + 1], products);
      }
    }
    return products;
  }

  @Override
  public double[] gradient(double[] r) {
    double[] sums = new double[size()];
    for (int k = 0; k < sums.length; k++) {
      sums[k] = SparseRows.dot(rows, values, starts[k], starts[k + 1], r);
    }
    return sums;
  }

  @Override
  public double offset(int slot) {
    return 0;
  }

  @Override
  public void weigh(Curvature curvature, int ofClass) {
    weights = curvature.diagonal(ofClass);
    prepared = false;
  }

  @Override
  public Quadratic quadratic() {
    if (!prepared) {
      prepare();
      prepared = true;
    }
    return this;
  }

  @Override
  public void start(double[] gradient) {
    this.gradient = gradient;
    Arrays.fill(moved, 0);
  }

  @Override
  public double diagonal(int k) {
    return diagonal[k];
  }

  @Override
  public double slope(int k) {
    return gradient[k] + SparseRows.dot(rows, values, starts[k], starts[k + 1], moved);
  }

  @Override
  public void move(int k, double delta) {
    SparseRows.add(delta, rows, weighted, starts[k], starts[k + 1], moved);
  }

  @Override
  public void multiply(double[] v, int[] listed, int count, double[] out) {
    Arrays.fill(scratch, 0);

    for (int at = 0; at < count; at++) {
      int k = listed[at];
      if (v[k] != 0) {
        SparseRows.add(v[k], rows, weighted, starts[k], starts[k + 1], scratch);
      }
    }
    for (int at = 0; at < count; at++) {
      int k = listed[at];
      out[k] = SparseRows.dot(rows, values, starts[k], starts[k + 1], scratch);
    }
  }

  @Override
  public long sweepCost() {
    return ENTRY_COST * starts[size()];
  }

  @Override
  public void close() {}

  private int size() {
    return starts.length - 1;
  }

  private void prepare() {
    if (weighted.length < values.length) {
      weighted = new double[values.length];
    }
    diagonal = new double[size()];
    for (int k = 0; k < diagonal.length; k++) {
      double squares = 0;
      for (int at = starts[k]; at < starts[k + 1]; at++) {
        weighted[at] = weights[rows[at]] * values[at];
        squares += weighted[at] * values[at];
      }
      diagonal[k] = squares;
    }
  }
}
