package io.sparsolve.internal.operator;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.FourierKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** An unnormalised discrete Fourier transform of complex columns; see {@link FourierKernels}. */
interface Fft {
  /** Returns the transform of {@code x}, which is overwritten, in x or in this object's scratch. */
  Block transform(Block x, boolean inverse);

  static Fft of(Workspace workspace, int length, int width) {
    int preferred = workspace.kernels(FourierKernels.class).preferredRadix();
    List<Integer> radices = new ArrayList<>();
    int rest = length;
    // Powers of two go first, so that the strides of the later passes are whole vectors.
    for (int radix = preferred; radix > 1; radix /= 2) {
      for (; rest % radix == 0; rest /= radix) {
        radices.add(radix);
      }
    }
    for (int radix = 3; radix <= FourierKernels.LARGEST_RADIX; radix += 2) {
      for (; rest % radix == 0; rest /= radix) {
        radices.add(radix);
      }
    }
    return rest == 1
        ? new Stockham(workspace, length, width, radices)
        : new Bluestein(workspace, length, width);
  }

  /** Returns the first length from {@code least} on that is a power of two times at most 15. */
  static int fastLength(int least) {
    long best = Long.MAX_VALUE;
    for (long size : new long[] {1, 3, 5, 9, 15}) {
      while (size < least) {
        size *= 2;
      }
      best = Math.min(best, size);
    }
    return Math.toIntExact(best);
  }

  /** Returns the complex vector exp(iπ·halfTurns(t)). */
  private static double[] phases(int length, IntToDoubleFunction halfTurns) {
    double[] entries = new double[2 * length];
    for (int t = 0; t < length; t++) {
      double angle = Math.PI * halfTurns.applyAsDouble(t);
      entries[t] = Math.cos(angle);
      entries[length + t] = Math.sin(angle);
    }
    return entries;
  }

  /** For lengths with only small prime factors: a pass for each, between two buffers. */
  final class Stockham implements Fft {
    private final FourierKernels kernels;
    private final List<Integer> radices;
    private final Block roots;
    private final Block spare;

    Stockham(Workspace workspace, int length, int width, List<Integer> radices) {
      kernels = workspace.kernels(FourierKernels.class);
      this.radices = radices;
      roots =
          workspace.vector(phases(length, t -> -2.0 * (t > length / 2 ? t - length : t) / length));
      spare = workspace.block(2 * length, width);
    }

    @Override
    public Block transform(Block x, boolean inverse) {
      Block from = x;
      Block to = spare.columnRange(0, x.columns());
      int stride = 1;
      for (int radix : radices) {
        kernels.pass(radix, stride, roots, inverse, from, to);
        stride *= radix;
        Block done = to;
        to = from;
        from = done;
      }
      return from;
    }
  }

  /**
   * For any length n. Since 2jk = j² + k² − (k − j)², the transform is a convolution between two
   * multiplications by the chirp exp(−iπt²/n), and the convolution can have a convenient length.
   */
  final class Bluestein implements Fft {
    private final FourierKernels kernels;
    private final Fft inner;
    private final Block chirp;
    private final Block spectrum;
    private final Block padded;

    Bluestein(Workspace workspace, int length, int width) {
      kernels = workspace.kernels(FourierKernels.class);
      int size = convenient(2 * length - 1);
      inner = Fft.of(workspace, size, Math.max(width, 1));
      // Reducing t² in integers keeps the angle accurate.
      double[] phases = phases(length, t -> -(double) ((long) t * t % (2L * length)) / length);
      chirp = workspace.vector(phases);
      padded = workspace.block(2 * size, width);
      double[] filter = new double[2 * size];
      for (int t = 1 - length; t < length; t++) {
        filter[Math.floorMod(t, size)] = phases[Math.abs(t)] / size;
        filter[size + Math.floorMod(t, size)] = -phases[length + Math.abs(t)] / size;
      }
      spectrum = workspace.block(2 * size, 1);
      spectrum.write(filter);
      workspace.kernels(VectorKernels.class).scale(1, inner.transform(spectrum, false), spectrum);
    }

    @Override
    public Block transform(Block x, boolean inverse) {
      Block work = padded.columnRange(0, x.columns());
      kernels.modulate(x, chirp, inverse, work);
      kernels.modulate(inner.transform(work, false), spectrum, inverse, work);
      kernels.modulate(inner.transform(work, true), chirp, inverse, x);
      return x;
    }

    /** Returns the first power of two, or 3 or 5 times one, that reaches {@code least}. */
    private static int convenient(int least) {
      long best = Long.MAX_VALUE;
      for (long size : new long[] {2, 3, 5}) {
        while (size < least) {
          size *= 2;
        }
        best = Math.min(best, size);
      }
      return Math.toIntExact(best);
    }
  }
}
