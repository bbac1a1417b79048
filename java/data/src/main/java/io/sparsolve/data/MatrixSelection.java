package io.sparsolve.data;

import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.MatrixData;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Copies chosen rows and columns of a matrix, keeping its kind of storage. */
final class MatrixSelection {
  private MatrixSelection() {}

  /** Both lists are increasing. If they are complete, the matrix itself is returned. */
  static MatrixData of(MatrixData matrix, int[] rows, int[] columns) {
    if (rows.length == matrix.rows() && columns.length == matrix.columns()) {
      return matrix;
    }
    return switch (matrix) {
      case HostMatrix dense -> dense(dense, rows, columns);
      case HostSparseMatrix sparse -> sparse(sparse, rows, columns);
    };
  }

  static double[] column(MatrixData matrix, int column) {
    return IntStream.range(0, matrix.rows()).mapToDouble(row -> matrix.get(row, column)).toArray();
  }

  private static HostMatrix dense(HostMatrix matrix, int[] rows, int[] columns) {
    if (matrix.order() == HostMatrix.Order.COLUMN_MAJOR) {
      return dense(matrix.transpose(), /* rows= */ columns, /* columns= */ rows).transpose();
    }
    HostMatrix copy =
        HostMatrix.zeros(rows.length, columns.length, matrix.precision(), matrix.order());
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < columns.length; j++) {
        copy.set(i, j, matrix.get(rows[i], columns[j]));
      }
    }
    return copy;
  }

  private static HostSparseMatrix sparse(HostSparseMatrix matrix, int[] rows, int[] columns) {
    int[] renumbered = new int[matrix.columns()];
    Arrays.fill(renumbered, -1);
    for (int j = 0; j < columns.length; j++) {
      renumbered[columns[j]] = j;
    }
    int[] starts = new int[rows.length + 1];
    int[] positions = new int[matrix.values().length];
    double[] values = new double[positions.length];
    int count = 0;
    for (int i = 0; i < rows.length; i++) {
      for (int k = matrix.rowStarts()[rows[i]]; k < matrix.rowStarts()[rows[i] + 1]; k++) {
        if (renumbered[matrix.columnIndices()[k]] >= 0) {
          positions[count] = renumbered[matrix.columnIndices()[k]];
          values[count++] = matrix.values()[k];
        }
      }
      starts[i + 1] = count;
    }
    return HostSparseMatrix.ofCompressedRows(
        rows.length,
        columns.length,
        starts,
        Arrays.copyOf(positions, count),
        Arrays.copyOf(values, count));
  }
}
