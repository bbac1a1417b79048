package io.sparsolve.internal.operator;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.VectorKernels;
import java.util.Arrays;

/**
 * The unitary discrete Fourier transform of a complex signal or image, with the zero frequency
 * first. A complex vector is its real parts followed by its imaginary parts.
 */
public final class Fourier extends Orthonormal {
  public Fourier(Engine engine, int rows, int columns) {
    super(engine, rows, columns);
  }

  @Override
  public int rows() {
    return 2 * plane.size();
  }

  @Override
  public Operator bind(Workspace workspace, int width) {
    PlaneFft fft = new PlaneFft(workspace, plane);
    return new Bound(workspace, 2L * plane.size() * plane.depth()) {
      @Override
      void map(Block x, boolean adjoint, Block out) {
        fft.transform(x, adjoint, 1 / Math.sqrt(plane.size()), out);
      }
    };
  }

  /**
   * The squared entries are (1 ± cos 2φ)/2n. The cosines cancel between the two rows of a
   * frequency, and those of the other rows are one more transform, at the doubled frequencies.
   */
  @Override
  boolean sampledSquares(Workspace scratch, Operator bound, int[] listed, Block squares) {
    int n = plane.size();
    double[] weights = new double[2 * n];
    for (int row : listed) {
      int down = 2 * (row % plane.rows()) % plane.rows();
      int across = 2 * (row % n / plane.rows()) % plane.columns();
      weights[down + across * plane.rows()] += row < n ? 1 : -1;
    }
    VectorKernels vectors = scratch.kernels(VectorKernels.class);
    double mean = listed.length / (2.0 * n);
    vectors.fill(mean, squares);
    if (Arrays.stream(weights).anyMatch(weight -> weight != 0)) {
      Block sums = scratch.block(2 * n, 1);
      bound.apply(scratch.vector(weights), sums);
      for (int part = 0; part < 2; part++) {
        Block half = squares.rowRange(part * n, n);
        vectors.combine(1, half, (0.5 - part) / Math.sqrt(n), sums.rowRange(0, n), half);
      }
      dropRoundoff(scratch, mean, squares);
    }
    return true;
  }
}
