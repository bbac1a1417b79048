package io.sparsolve.io.internal.input;

import io.sparsolve.ComplexMatrix;
import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.MatrixData;
import io.sparsolve.Precision;
import io.sparsolve.io.MatrixFile;
import java.util.Arrays;
import java.util.List;

/**
 * Readers and writers see a matrix as a list of parts: one if it is real, and the real and the
 * imaginary if it is complex. Two parts are stored alike, since a file has one layout for both.
 */
public final class ComplexParts {
  private static final String SOURCE = "the complex matrix";

  private ComplexParts() {}

  /** Returns the one or two parts of what was read. */
  public static List<MatrixData> of(MatrixFile file) {
    return file.imaginary().map(part -> List.of(file.data(), part)).orElse(List.of(file.data()));
  }

  /** Returns two dense parts of one precision, or two sparse parts that share their positions. */
  public static List<MatrixData> alike(ComplexMatrix matrix) {
    if (matrix.real() instanceof HostSparseMatrix real
        && matrix.imaginary() instanceof HostSparseMatrix imaginary) {
      boolean same =
          Arrays.equals(real.rowStarts(), imaginary.rowStarts())
              && Arrays.equals(real.columnIndices(), imaginary.columnIndices());
      if (same) {
        return List.of(real, withValues(real, imaginary.values()));
      }
      HostSparseMatrix union = union(real, imaginary);
      return List.of(spread(real, union), spread(imaginary, union));
    }
    HostMatrix real = matrix.real().toDense();
    HostMatrix imaginary = matrix.imaginary().toDense();
    return real.precision() == imaginary.precision()
        ? List.of(real, imaginary)
        : List.of(inDoubles(real), inDoubles(imaginary));
  }

  private static HostSparseMatrix withValues(HostSparseMatrix positions, double[] values) {
    return HostSparseMatrix.ofCompressedRows(
        positions.rows(),
        positions.columns(),
        positions.rowStarts(),
        positions.columnIndices(),
        values);
  }

  /** Returns zeros wherever either matrix stores an entry. */
  private static HostSparseMatrix union(HostSparseMatrix first, HostSparseMatrix second) {
    Entries union = new Entries(SOURCE);
    for (int i = 0; i < first.rows(); i++) {
      int a = first.rowStarts()[i];
      int b = second.rowStarts()[i];
      while (a < first.rowStarts()[i + 1] || b < second.rowStarts()[i + 1]) {
        int column = Math.min(columnAt(first, i, a), columnAt(second, i, b));
        union.add(i, column, 0);
        a += columnAt(first, i, a) == column ? 1 : 0;
        b += columnAt(second, i, b) == column ? 1 : 0;
      }
    }
    return union.toMatrix(first.rows(), first.columns(), 0);
  }

  private static int columnAt(HostSparseMatrix matrix, int row, int at) {
    return at < matrix.rowStarts()[row + 1] ? matrix.columnIndices()[at] : Integer.MAX_VALUE;
  }

  private static HostSparseMatrix spread(HostSparseMatrix part, HostSparseMatrix positions) {
    double[] values = new double[positions.values().length];
    for (int i = 0; i < part.rows(); i++) {
      for (int k = positions.rowStarts()[i]; k < positions.rowStarts()[i + 1]; k++) {
        values[k] = part.get(i, positions.columnIndices()[k]);
      }
    }
    return withValues(positions, values);
  }

  private static HostMatrix inDoubles(HostMatrix part) {
    if (part.precision() == Precision.F64) {
      return part;
    }
    HostMatrix wide =
        new Shape(part.rows(), part.columns(), false).allocate(SOURCE, Precision.F64, part.order());
    for (int j = 0; j < part.columns(); j++) {
      for (int i = 0; i < part.rows(); i++) {
        wide.set(i, j, part.get(i, j));
      }
    }
    return wide;
  }
}
