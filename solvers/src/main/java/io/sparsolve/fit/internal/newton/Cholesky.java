package io.sparsolve.fit.internal.newton;

import io.sparsolve.fit.internal.objective.Vectors;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.FactorKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A symmetric matrix on the backend, and its Cholesky factor with one diagonal after another. */
final class Cholesky implements AutoCloseable {
  private final Workspace workspace;
  private final FactorKernels kernels;
  private final Block matrix;
  private final Block factor;
  private final Block diagonal;
  private final Block vector;
  private double[] kept = {};

  Cholesky(Workspace parent, int size) {
    workspace = parent.scope();
    kernels = workspace.kernels(FactorKernels.class);
    matrix = workspace.block(size, size);
    // With one more row, the same memory has the diagonal in its first.
    Block memory = workspace.block(size + 1, size);
    diagonal = memory.row(0);
    factor = memory.reshape(size, size);
    vector = workspace.block(size, 1);
  }

  /** Sets the matrix, column after column. Only the part above the diagonal matters. */
  void load(double[] entries) {
    matrix.write(entries);
  }

  /** A column whose pivot is not above the floor is dropped. */
  void factor(double[] entries, double floor) {
    workspace.kernels(VectorKernels.class).copy(matrix, factor);
    vector.write(entries);
    workspace.kernels(VectorKernels.class).copy(vector.transpose(), diagonal);
    kernels.cholesky(factor, floor, vector);
    kept = vector.toArray();
  }

  int[] dropped() {
    return IntStream.range(0, kept.length).filter(k -> kept[k] == 0).toArray();
  }

  /** Solves the system without the dropped rows and columns. */
  double[] solve(double[] b) {
    // Scaled to length 1, so that single precision neither overflows nor underflows.
    double length = Math.max(Vectors.norm(b), Double.MIN_NORMAL);
    double[] masked = new double[b.length];
    Arrays.setAll(masked, k -> kept[k] * b[k] / length);
    vector.write(masked);
    kernels.solveTransposed(factor, vector);
    kernels.solve(factor, vector);
    return Vectors.scaled(length, vector.toArray());
  }

  @Override
  public void close() {
    workspace.close();
  }
}
