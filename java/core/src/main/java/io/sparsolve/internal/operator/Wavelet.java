package io.sparsolve.internal.operator;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.ImageKernels;

/**
 * Mallat's pyramid of periodic wavelets, from a signal or image to its coefficients. Each level
 * splits the top left corner into an approximation, which stays there, and details. The last sample
 * of an odd length joins the approximation unchanged, so the map is orthonormal at every size.
 */
public final class Wavelet extends Orthonormal {
  /** The wavelets of Daubechies with one and with four vanishing moments. */
  public enum Family {
    HAAR,
    DB4;

    private double[] lowPass() {
      return switch (this) {
        case HAAR -> new double[] {Math.sqrt(0.5), Math.sqrt(0.5)};
        case DB4 ->
            new double[] {
              0.2303778133088965, 0.7148465705529157, 0.6308807679298589, -0.027983769416859854,
              -0.18703481171909309, 0.030841381835560764, 0.0328830116668852, -0.010597401785069032
            };
      };
    }
  }

  private final double[] lowPass;
  private final int levels;

  public Wavelet(Engine engine, int rows, int columns, Family family) {
    super(engine, rows, columns);
    lowPass = family.lowPass();
    int side = plane.columns() == 1 ? plane.rows() : Math.min(rows, columns);
    levels = Math.max(0, 31 - Integer.numberOfLeadingZeros(side / (lowPass.length - 1)));
  }

  /** Returns ⌊log₂(shorter side ÷ (taps − 1))⌋. With no level, the map is the identity. */
  public int levels() {
    return levels;
  }

  @Override
  public Operator bind(Workspace workspace, int width) {
    ImageKernels kernels = workspace.kernels(ImageKernels.class);
    Block filter = workspace.vector(lowPass);
    Block between = workspace.block(plane.rows(), plane.columns());
    return new Bound(workspace, (6L + lowPass.length) * plane.size()) {
      @Override
      void map(Block x, boolean adjoint, Block out) {
        // Only the first level of an analysis covers all of out.
        if (adjoint || levels == 0) {
          vectors.copy(x, out);
        }
        for (int step = 0; step < levels; step++) {
          int level = adjoint ? levels - 1 - step : step;
          Block from = corner(plane.view(adjoint || level > 0 ? out : x, 0), level);
          Block middle = corner(between, level);
          Block to = corner(plane.view(out, 0), level);
          kernels.wavelet(filter, false, adjoint, from, middle);
          if (plane.columns() == 1) {
            vectors.copy(middle, to);
          } else {
            kernels.wavelet(filter, true, adjoint, middle, to);
          }
        }
      }
    };
  }

  private static Block corner(Block image, int level) {
    return image.view(
        0, Math.ceilDiv(image.rows(), 1 << level), 0, Math.ceilDiv(image.columns(), 1 << level));
  }
}
