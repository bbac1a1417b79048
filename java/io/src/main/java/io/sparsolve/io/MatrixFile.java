package io.sparsolve.io;

import io.sparsolve.MatrixData;
import java.util.List;
import java.util.Optional;

/** A matrix as read from a file, with what the file says about it. */
public interface MatrixFile {
  /** Returns the matrix, or the real part of a complex one. A vector is one column. */
  MatrixData data();

  /** Returns the imaginary part of complex data, which {@link ReadOptions#withComplex} admits. */
  default Optional<MatrixData> imaginary() {
    return Optional.empty();
  }

  /** Returns whether the file held a one-dimensional array, or text with one number a line. */
  boolean isVector();

  /** Returns the names of the columns, or an empty list where the file has none. */
  List<String> columnNames();

  /** Returns the assumptions made in reading the file that its user should hear of, one a line. */
  List<String> notes();

  /** Returns the matrix, or its transpose where it is a single row of {@code length} entries. */
  default MatrixData asColumns(int length) {
    MatrixData data = data();
    return data.rows() == 1 && data.columns() == length ? data.transpose() : data;
  }
}
