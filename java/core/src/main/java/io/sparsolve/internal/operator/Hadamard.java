package io.sparsolve.internal.operator;

import io.sparsolve.InvalidInputException;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.ImageKernels;
import io.sparsolve.internal.kernel.VectorKernels;

/**
 * The orthonormal Hadamard transform in Sylvester's order. That along both axes of an image is
 * their Kronecker product, which is the transform of the flattened image.
 */
public final class Hadamard extends Orthonormal {
  public Hadamard(Engine engine, int rows, int columns) {
    super(engine, rows, columns);
    if (Integer.bitCount(plane.size()) != 1) {
      throw new InvalidInputException(
          plane.columns() == 1
              ? "a Hadamard transform needs a length that is a power of two, not " + plane.size()
              : "a Hadamard transform needs sides that are powers of two, not %dx%d"
                  .formatted(rows, columns));
    }
  }

  @Override
  public Operator bind(Workspace workspace, int width) {
    ImageKernels kernels = workspace.kernels(ImageKernels.class);
    return new Bound(workspace, (long) plane.size() * plane.depth()) {
      @Override
      void map(Block x, boolean adjoint, Block out) {
        kernels.hadamard(1 / Math.sqrt(plane.size()), x, out);
      }
    };
  }

  @Override
  boolean sampledSquares(Workspace scratch, Operator bound, int[] listed, Block squares) {
    scratch.kernels(VectorKernels.class).fill((double) listed.length / plane.size(), squares);
    return true;
  }
}
