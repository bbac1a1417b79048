package io.sparsolve.internal.kernel;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The tables of a discrete Fourier transform. A length with only small prime factors takes a pass
 * of Stockham's FFT for each. For any other length n, since 2jk = j² + k² − (k − j)², the transform
 * is a convolution between two multiplications by the chirp exp(−iπt²/n), after Bluestein, and the
 * convolution can have a convenient size.
 *
 * @param roots the roots of unity of the passes; see {@link FourierKernels#pass}
 */
public record FftPlan(List<Integer> radices, Block roots, @Nullable Chirp chirp) {
  /** The chirp, and the transform of the filter that goes with it, over its size. */
  public record Chirp(Block factors, Block spectrum) {}

  public static FftPlan of(Workspace workspace, int length) {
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
    if (rest > 1) {
      return bluestein(workspace, length);
    }
    double[] roots = phases(length, t -> -2.0 * (t > length / 2 ? t - length : t) / length);
    return new FftPlan(radices, workspace.vector(roots), null);
  }

  /** Returns the first length from {@code least} on that is a power of two times 1, 3, 5 or 9. */
  public static int fastLength(int least) {
    long best = Long.MAX_VALUE;
    for (long size : new long[] {1, 3, 5, 9}) {
      while (size < least) {
        size *= 2;
      }
      best = Math.min(best, size);
    }
    return Math.toIntExact(best);
  }

  /** Returns the length of the passes. */
  public int size() {
    return roots.rows() / 2;
  }

  private static FftPlan bluestein(Workspace workspace, int length) {
    int size = fastLength(2 * length - 1);
    FftPlan inner = of(workspace, size);
    // Reducing t² in integers keeps the angle accurate.
    double[] phases = phases(length, t -> -(double) ((long) t * t % (2L * length)) / length);
    double[] filter = new double[2 * size];
    for (int t = 1 - length; t < length; t++) {
      filter[Math.floorMod(t, size)] = phases[Math.abs(t)] / size;
      filter[size + Math.floorMod(t, size)] = -phases[length + Math.abs(t)] / size;
    }
    Block spectrum = workspace.block(2 * size, 1);
    spectrum.write(filter);
    try (Workspace scratch = workspace.scope()) {
      Block done = new Fft(scratch, inner, 1).transform(spectrum, false);
      scratch.kernels(VectorKernels.class).scale(1, done, spectrum);
    }
    return new FftPlan(inner.radices, inner.roots, new Chirp(workspace.vector(phases), spectrum));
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
}
