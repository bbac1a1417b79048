package io.sparsolve.internal.engine;

import io.sparsolve.BackendOptions;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.MatrixData;

/**
 * What a job is expected to ask of a backend, for {@code auto} to weigh.
 *
 * @param bytes the data, as a GPU stores it
 * @param flops the operations in products of matrices
 */
public record Workload(long bytes, double passes, double flops) {
  /** A job whose heavy steps never reach the backend. */
  public static final Workload NONE = new Workload(0, 0, 0);

  public static Workload passesOver(MatrixData data, double passes) {
    return new Workload(bytesOf(data), passes, 0);
  }

  /** A sparse matrix counts twice, since a GPU holds its transpose too. */
  public static long bytesOf(MatrixData data) {
    if (data instanceof HostSparseMatrix sparse) {
      long starts = Integer.BYTES * (2L + sparse.rows() + sparse.columns());
      return 2L * (Double.BYTES + Integer.BYTES) * sparse.values().length + starts;
    }
    return data.toDense().data().byteSize();
  }

  public BackendOptions describe(BackendOptions options) {
    return options.withProblemBytes(bytes).withExpectedWork(passes, flops);
  }
}
