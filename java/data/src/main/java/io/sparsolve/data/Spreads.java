package io.sparsolve.data;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.MatrixData;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Compares how much the columns of a matrix vary with how large they are. */
final class Spreads {
  /** A range of this share of the size keeps four of single precision's seven digits. */
  private static final double NARROW = 1e-3;

  private Spreads() {}

  /** Returns the first column that is nearly constant, but not quite, or -1. */
  static int firstNarrow(MatrixData matrix) {
    // A column with a zero varies by its whole size, so the first row's entries show which can.
    IntStream candidates =
        matrix instanceof HostSparseMatrix sparse
            ? Arrays.stream(sparse.columnIndices(), 0, sparse.rowStarts()[1])
            : IntStream.range(0, matrix.columns());
    return candidates.filter(column -> isNarrow(matrix, column)).findFirst().orElse(-1);
  }

  private static boolean isNarrow(MatrixData matrix, int column) {
    double first = matrix.get(0, column);
    double range = 0;
    for (int i = 1; i < matrix.rows() && range <= NARROW * Math.abs(first); i++) {
      range = Math.max(range, Math.abs(matrix.get(i, column) - first));
    }
    return range > 0 && range <= NARROW * Math.abs(first);
  }
}
