package io.sparsolve.io.internal.input;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.MatrixData;
import java.util.Arrays;

/** Collects the entries of a sparse matrix whose size is not known ahead. */
public final class Entries {
  private static final int BYTES_EACH = 2 * Integer.BYTES + Double.BYTES;

  private final Object source;
  private int[] rows = new int[0];
  private int[] columns = new int[0];
  private double[] values = new double[0];
  private int count;
  private boolean ordered = true;

  public Entries(Object source) {
    this.source = source;
  }

  /** Returns the non-zero entries of any matrix. */
  public static HostSparseMatrix nonZeros(Object source, MatrixData data) {
    if (data instanceof HostSparseMatrix sparse) {
      return sparse;
    }
    Entries entries = new Entries(source);
    for (int i = 0; i < data.rows(); i++) {
      for (int j = 0; j < data.columns(); j++) {
        if (data.get(i, j) != 0) {
          entries.add(i, j, data.get(i, j));
        }
      }
    }
    return entries.toMatrix(data.rows(), data.columns(), 0);
  }

  /** Makes room for so many entries in all. The caller has checked that the heap has it. */
  public void reserve(int capacity) {
    rows = Arrays.copyOf(rows, capacity);
    columns = Arrays.copyOf(columns, capacity);
    values = Arrays.copyOf(values, capacity);
  }

  public void add(int row, int column, double value) {
    if (isFull()) {
      reserve(Limits.grown(source, count, BYTES_EACH));
    }
    ordered &=
        count == 0
            || row > rows[count - 1]
            || (row == rows[count - 1] && column > columns[count - 1]);
    rows[count] = row;
    columns[count] = column;
    values[count++] = value;
  }

  /** Leaves out the entries from a column on. */
  public void keepColumnsBelow(int limit) {
    int all = count;
    count = 0;
    for (int k = 0; k < all; k++) {
      if (columns[k] < limit) {
        rows[count] = rows[k];
        columns[count] = columns[k];
        values[count++] = values[k];
      }
    }
  }

  /** Returns whether the next entry needs more memory. */
  public boolean isFull() {
    return count == values.length;
  }

  public long bytes() {
    return (long) count * BYTES_EACH;
  }

  /** Returns the matrix, with repeated positions summed and columns counted from {@code base}. */
  public HostSparseMatrix toMatrix(int rowCount, int columnCount, int base) {
    if (!isFull()) {
      columns = Arrays.copyOf(columns, count);
      values = Arrays.copyOf(values, count);
    }
    for (int k = 0; base != 0 && k < count; k++) {
      columns[k] -= base;
    }
    if (!ordered) {
      Limits.requireSparse(source, rowCount, columnCount, count);
      return HostSparseMatrix.ofEntries(
          rowCount, columnCount, Arrays.copyOf(rows, count), columns, values);
    }
    Limits.requireSparse(source, rowCount, columnCount, 0);
    int[] starts = new int[rowCount + 1];
    for (int k = 0; k < count; k++) {
      starts[rows[k] + 1]++;
    }
    for (int i = 0; i < rowCount; i++) {
      starts[i + 1] += starts[i];
    }
    return HostSparseMatrix.ofCompressedRows(rowCount, columnCount, starts, columns, values);
  }
}
