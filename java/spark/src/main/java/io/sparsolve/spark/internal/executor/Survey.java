package io.sparsolve.spark.internal.executor;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.MatrixData;
import io.sparsolve.spark.internal.source.Piece;
import java.io.Serializable;

/** The first job: it has each block read, and learns what the file's header could not say. */
public record Survey() implements Work<Survey.Facts> {
  /** {@code entries} counts those that are stored. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Facts(
      int rows, int columns, long entries, double[] labels, boolean zeroBased, boolean sparse)
      implements Serializable {}

  @Override
  public Facts on(Resident block, int index) {
    Piece piece = block.piece();
    MatrixData data = piece.data();
    long entries =
        data instanceof HostSparseMatrix sparse
            ? sparse.values().length
            : (long) data.rows() * data.columns();
    return new Facts(
        data.rows(),
        data.columns(),
        entries,
        piece.labels(),
        piece.zeroBased(),
        data instanceof HostSparseMatrix);
  }
}
