package io.sparsolve.internal.kernel;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Shapes;

/** Filters and real transforms of a signal or an image. Outputs never overlap inputs. */
public interface ImageKernels extends Kernels {
  /**
   * out[i, j] = Σ taps[a, b]·x[i − (a − top), j − (b − left)], where x is 0 outside. With {@code
   * adjoint}, the two shifts are added instead.
   */
  void convolve(Block taps, int top, int left, boolean adjoint, Block x, Block out);

  /**
   * Column k of out = the {@link #convolve} of the unit vector {@code places[k]}. Both are images
   * of {@code height} rows, flattened column after column.
   */
  void stamp(Block taps, int top, int left, int height, Indices places, Block out);

  /**
   * One level of a periodic wavelet transform of each column, or with {@code across} of each row.
   * With h the filter, L its even length, n the line's length, m = ⌊n/2⌋ and k below m:
   *
   * <pre>
   * out[k]         = Σₜ h[t]·x[(2k + t + 1 − L/2) mod 2m]
   * out[n − m + k] = Σₜ (−1)ᵗ·h[L − 1 − t]·x[(2k + t + 1 − L/2) mod 2m]
   * out[m]         = x[n − 1]        if n is odd
   * </pre>
   *
   * With {@code adjoint}, it is the transpose of that.
   */
  void wavelet(Block filter, boolean across, boolean adjoint, Block x, Block out);

  /** out[i] = scale·Σⱼ (−1)^(bits that i and j share)·x[j], for a length that is a power of two. */
  void hadamard(double scale, Block x, Block out);

  /** Checks the arguments of {@link #stamp}. */
  static void requireStamp(Block taps, int height, Indices places, Block out) {
    Shapes.same(taps);
    Shapes.require(out, out.rows(), places.length());
    Shapes.check(height > 0 && out.rows() % height == 0, "the height does not divide the length");
  }

  /** Checks the arguments of {@link #wavelet}. */
  static void requireWavelet(Block filter, Block x, Block out) {
    Shapes.same(x, out);
    Shapes.require(filter, filter.rows(), 1);
    Shapes.check(filter.rows() > 0 && filter.rows() % 2 == 0, "the filter's length must be even");
  }

  /** Checks the arguments of {@link #hadamard}. */
  static void requireHadamard(Block x, Block out) {
    Shapes.require(x, x.rows(), 1);
    Shapes.same(x, out);
    Shapes.check(Integer.bitCount(x.rows()) == 1, "the length must be a power of two");
  }
}
