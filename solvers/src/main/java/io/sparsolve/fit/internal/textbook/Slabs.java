package io.sparsolve.fit.internal.textbook;

import io.sparsolve.coordinate.internal.Partition;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.SelectionKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.internal.numerics.PowerIteration;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * A matrix on the backend, cut into slabs of rows: the mini-batches of X, or the blocks of Xᵀ. A
 * slab's products involve only its support, the columns in which it has entries.
 */
interface Slabs {
  Partition partition();

  /** Returns the size of the largest support. */
  int widest();

  /** Makes a slab the one that the products use, and returns its support. */
  Indices select(int slab);

  /** out = Ax, for x on the support. */
  void apply(Block x, Block out);

  /** out = Aᵀy, on the support. */
  void applyAdjoint(Block y, Block out);

  /**
   * Estimates each slab's largest squared singular value, from above, after scaling the rows and
   * the columns by the square roots of the given weights.
   */
  default double[] squaredNorms(
      Workspace workspace, double[] rowWeights, double[] columnWeights, int steps) {
    try (Workspace scratch = workspace.scope()) {
      VectorKernels vectors = scratch.kernels(VectorKernels.class);
      Block roots = scratch.vector(Arrays.stream(rowWeights).map(Math::sqrt).toArray());
      Block weights = scratch.vector(columnWeights);
      Block start =
          scratch.vector(new SplittableRandom(0).doubles(partition().size(), -0.5, 1).toArray());
      Block iterate = scratch.block(partition().size(), 2);
      Block wide = scratch.block(widest(), 2);
      Block norms = scratch.block(partition().count(), 1);
      for (int slab = 0; slab < partition().count(); slab++) {
        Indices support = select(slab);
        Block v = iterate.view(0, partition().size(slab), 0, 1);
        Block next = iterate.view(0, v.rows(), 1, 1);
        Block root = roots.rowRange(partition().first(slab), v.rows());
        Block image = wide.view(0, support.length(), 0, 1);
        Block weight = wide.view(0, support.length(), 1, 1);
        scratch.kernels(SelectionKernels.class).gatherRows(weights, support, weight);
        vectors.copy(start.rowRange(0, v.rows()), next);
        Runnable product =
            () -> {
              vectors.zip(VectorKernels.Binary.MULTIPLY, v, root, next);
              applyAdjoint(next, image);
              vectors.zip(VectorKernels.Binary.MULTIPLY, image, weight, image);
              apply(image, next);
              vectors.zip(VectorKernels.Binary.MULTIPLY, next, root, next);
            };
        PowerIteration.run(scratch, steps + 1, product, v, next, norms.row(slab));
      }
      // Power iteration approaches from below, by about this much.
      double margin = 1 + 1.0 / steps;
      return Arrays.stream(norms.toArray()).map(norm -> margin * norm).toArray();
    }
  }
}
