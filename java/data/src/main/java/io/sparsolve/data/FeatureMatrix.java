package io.sparsolve.data;

import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.MatrixData;
import io.sparsolve.Precision;
import io.sparsolve.io.internal.input.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;

/** Lays numeric and categorical columns out as features, sparsely if indicators dominate. */
final class FeatureMatrix {
  /** A stored sparse entry costs about this many dense ones. */
  private static final int SPARSE_COST = 4;

  private record Part(int offset, IntUnaryOperator feature, IntToDoubleFunction value) {}

  private final String source;
  private final int rows;
  private final List<Part> parts = new ArrayList<>();
  private int width;

  FeatureMatrix(String source, int rows) {
    this.source = source;
    this.rows = rows;
  }

  void addNumbers(IntToDoubleFunction valueOfRow) {
    parts.add(new Part(width++, _ -> 0, valueOfRow));
  }

  /** Adds a column's indicators. A row whose level is negative has none of them set. */
  void addCategories(InputColumn column, IntUnaryOperator levelOfRow) {
    int skipped = column.baseline() ? 1 : 0;
    parts.add(new Part(width, row -> levelOfRow.applyAsInt(row) - skipped, _ -> 1));
    width += column.width();
  }

  MatrixData build() {
    return width > (long) SPARSE_COST * parts.size() ? sparse() : dense();
  }

  private HostMatrix dense() {
    HostMatrix matrix = HostMatrix.zeros(rows, width, Precision.F64, HostMatrix.Order.COLUMN_MAJOR);
    for (Part part : parts) {
      for (int i = 0; i < rows; i++) {
        int feature = part.feature().applyAsInt(i);
        if (feature >= 0) {
          matrix.set(i, part.offset() + feature, part.value().applyAsDouble(i));
        }
      }
    }
    return matrix;
  }

  private HostSparseMatrix sparse() {
    long most = (long) rows * parts.size();
    Limits.requireSparse(source, rows, width, most);
    int[] starts = new int[rows + 1];
    int[] columns = new int[(int) most];
    double[] values = new double[(int) most];
    int count = 0;
    for (int i = 0; i < rows; i++) {
      for (Part part : parts) {
        int feature = part.feature().applyAsInt(i);
        if (feature >= 0 && part.value().applyAsDouble(i) != 0) {
          columns[count] = part.offset() + feature;
          values[count++] = part.value().applyAsDouble(i);
        }
      }
      starts[i + 1] = count;
    }
    return HostSparseMatrix.ofCompressedRows(
        rows, width, starts, Arrays.copyOf(columns, count), Arrays.copyOf(values, count));
  }
}
