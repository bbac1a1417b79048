package io.sparsolve.internal.numerics;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.DenseKernels;
import io.sparsolve.internal.kernel.ReductionKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import java.util.SplittableRandom;

/**
 * Estimates the largest eigenvalue of a positive semi-definite map M. The estimate is never too
 * high, so callers add a margin.
 */
public final class PowerIteration {
  private static final int STEPS = 21;

  private final Workspace workspace;
  private final Block start;
  private final Block room;
  private final Block estimate;

  /** Makes room for matrices up to this order. */
  public PowerIteration(Workspace workspace, int order) {
    this.workspace = workspace;
    // Always the same start, so that the estimate depends on the matrix alone.
    start = workspace.vector(new SplittableRandom(order).doubles(order, -0.5, 1).toArray());
    room = workspace.block(order, 2);
    estimate = workspace.block(1, 1);
  }

  /** Returns the estimate for a stored matrix. */
  public double of(Block matrix) {
    DenseKernels dense = workspace.kernels(DenseKernels.class);
    Block v = room.view(0, matrix.rows(), 0, 1);
    Block image = room.view(0, matrix.rows(), 1, 1);
    workspace.kernels(VectorKernels.class).copy(start.rowRange(0, v.rows()), image);
    run(workspace, STEPS, () -> dense.multiply(1, matrix, v, 0, image), v, image, estimate);
    return estimate.scalar();
  }

  /**
   * Takes steps from the direction in {@code image}, where a later call goes on. Each column may
   * have a map of its own. These are kernel calls alone, so they can be recorded.
   *
   * @param product writes Mv to {@code image}
   * @param estimates gets each column's last Rayleigh quotient
   */
  public static void run(
      Workspace workspace, int steps, Runnable product, Block v, Block image, Block estimates) {
    VectorKernels vectors = workspace.kernels(VectorKernels.class);
    ReductionKernels reductions = workspace.kernels(ReductionKernels.class);
    for (int step = 1; step <= steps; step++) {
      // Scaling by the largest entry squares nothing, so nothing overflows before Mv does.
      reductions.reduce(ReductionKernels.Reduction.MAX_ABS, image, estimates);
      vectors.zip(VectorKernels.Binary.DIVIDE, image, estimates, v);
      if (step == steps) {
        reductions.reduce(ReductionKernels.Reduction.SUM_SQUARES, v, estimates);
        vectors.map(VectorKernels.Unary.SQRT, estimates, estimates);
        vectors.zip(VectorKernels.Binary.DIVIDE, v, estimates, v);
      }
      product.run();
    }
    reductions.dots(v, image, estimates);
  }
}
