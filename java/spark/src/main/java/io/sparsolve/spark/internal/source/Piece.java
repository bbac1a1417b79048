package io.sparsolve.spark.internal.source;

import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.MatrixData;

/**
 * One block in an executor's memory.
 *
 * @param labels one for each row, or none
 * @param zeroBased whether a LIBSVM block has a feature 0; if not, its first column is feature 1
 * @param checksum of the bytes behind the block, by which a changed file shows
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Piece(MatrixData data, double[] labels, boolean zeroBased, long checksum) {
  public static Piece dense(HostMatrix data, long checksum) {
    return new Piece(data, new double[0], false, checksum);
  }

  /** Returns the bytes of the entries and the labels. */
  public long bytes() {
    long stored =
        switch (data) {
          case HostMatrix dense -> dense.data().byteSize();
          case HostSparseMatrix sparse ->
              (long) (Integer.BYTES + Double.BYTES) * sparse.values().length
                  + (long) Integer.BYTES * sparse.rows();
        };
    return stored + (long) Double.BYTES * labels.length;
  }
}
