package io.sparsolve.io.internal.input;

import io.sparsolve.ComplexMatrix;
import io.sparsolve.MatrixData;
import io.sparsolve.io.MatrixFile;
import java.util.List;
import java.util.Optional;

/** What a reader returns. */
public record LoadedMatrix(
    MatrixData data,
    Optional<MatrixData> imaginary,
    boolean isVector,
    List<String> columnNames,
    List<String> notes)
    implements MatrixFile {
  public LoadedMatrix(
      MatrixData data, boolean isVector, List<String> columnNames, List<String> notes) {
    this(data, Optional.empty(), isVector, columnNames, notes);
  }

  public LoadedMatrix(MatrixData data, boolean isVector) {
    this(data, isVector, List.of(), List.of());
  }

  /** Takes one part of a real matrix, or the two of a complex one. */
  public static LoadedMatrix of(List<? extends MatrixData> parts, boolean isVector) {
    LoadedMatrix real = new LoadedMatrix(parts.getFirst(), isVector);
    return parts.size() == 1 ? real : real.withImaginary(parts.getLast());
  }

  public LoadedMatrix withNotes(List<String> assumptions) {
    return new LoadedMatrix(data, imaginary, isVector, columnNames, assumptions);
  }

  /** Returns this matrix as the real part of a complex one. */
  public LoadedMatrix withImaginary(MatrixData part) {
    List<MatrixData> parts = ComplexParts.alike(new ComplexMatrix(data, part));
    return new LoadedMatrix(
        parts.getFirst(), Optional.of(parts.getLast()), isVector, columnNames, notes);
  }
}
