package io.sparsolve.io;

import io.sparsolve.ComplexMatrix;
import io.sparsolve.MatrixData;
import io.sparsolve.io.internal.format.MatrixOutput;
import io.sparsolve.io.internal.format.MatrixSource;
import java.nio.file.Path;
import java.util.List;

/**
 * Reads and writes matrices. The extension picks the format: {@code .npy}, {@code .npz}, {@code
 * .mat}, {@code .mtx}, {@code .libsvm}, {@code .csv}, {@code .tsv} or {@code .txt}, with {@code
 * .gz} after any of the text formats.
 *
 * <p>A file that cannot be read or written raises {@link io.sparsolve.InvalidInputException}, with
 * one line that names the file, the place and the cause. One that does not fit in memory raises
 * {@link io.sparsolve.BackendException}, with the bytes needed.
 */
public final class MatrixFiles {
  private MatrixFiles() {}

  /** Reads the only matrix in a file, detecting how any text is laid out. */
  public static MatrixFile read(Path file) {
    return read(file, ReadOptions.defaults());
  }

  /**
   * Reads the only matrix in a file. A {@code .npy} file of native floats or doubles is mapped
   * read-only, not copied, and must not be changed while the matrix is in use. Binary files are not
   * searched for NaN or infinity, which solvers refuse.
   */
  public static MatrixFile read(Path file, ReadOptions options) {
    return new MatrixSource(file, null).read(options);
  }

  /**
   * Reads a matrix named as on the command line: a path, which for {@code .mat} and {@code .npz}
   * files may be followed by a variable, as in {@code data.mat:A} or {@code bus.mat:Problem.A}.
   */
  public static MatrixFile read(String source, ReadOptions options) {
    return MatrixSource.parse(source).read(options);
  }

  /** Writes a matrix. The file appears whole or not at all, and reads back to the same bits. */
  public static void write(Path file, MatrixData matrix) {
    MatrixOutput.prepare(file, List.of()).write(matrix, false);
  }

  /** Writes a complex matrix, in any format but LIBSVM. */
  public static void write(Path file, ComplexMatrix matrix) {
    MatrixOutput.prepare(file, List.of()).write(matrix, false);
  }

  /** Writes a single row or column, as a one-dimensional array where the format has those. */
  public static void writeVector(Path file, MatrixData vector) {
    MatrixOutput.prepare(file, List.of()).write(vector, true);
  }

  /**
   * Writes a single complex row or column, as a one-dimensional array where the format has those.
   */
  public static void writeVector(Path file, ComplexMatrix vector) {
    MatrixOutput.prepare(file, List.of()).write(vector, true);
  }
}
