package io.sparsolve.reference.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.kernel.ImageKernels;

final class ReferenceImageKernels implements ImageKernels {
  @Override
  public void convolve(Block taps, int top, int left, boolean adjoint, Block x, Block out) {
    Shapes.same(taps);
    Shapes.same(x, out);
    Grid weights = Grid.of(taps);
    Grid in = Grid.of(x);
    int sign = adjoint ? 1 : -1;
    Grid.of(out)
        .setAll(
            (i, j) -> {
              double sum = 0;
              for (int b = 0; b < taps.columns(); b++) {
                for (int a = 0; a < taps.rows(); a++) {
                  sum +=
                      weights.get(a, b) * orZero(in, i + sign * (a - top), j + sign * (b - left));
                }
              }
              return sum;
            });
  }

  @Override
  public void stamp(Block taps, int top, int left, int height, Indices places, Block out) {
    ImageKernels.requireStamp(taps, height, places, out);
    Grid weights = Grid.of(taps);
    int[] at = places.toArray();
    Grid.of(out)
        .setAll(
            (i, k) ->
                orZero(
                    weights,
                    top + i % height - at[k] % height,
                    left + i / height - at[k] / height));
  }

  @Override
  public void wavelet(Block filter, boolean across, boolean adjoint, Block x, Block out) {
    ImageKernels.requireWavelet(filter, x, out);
    double[] h = filter.toArray();
    Grid in = Grid.of(across ? x.transpose() : x);
    Grid target = Grid.of(across ? out.transpose() : out);
    int n = in.rows();
    int m = n / 2;
    for (int j = 0; j < in.columns(); j++) {
      double[] sums = new double[n];
      for (int k = 0; k < m; k++) {
        for (int t = 0; t < h.length; t++) {
          int i = Math.floorMod(2 * k + t + 1 - h.length / 2, 2 * m);
          double high = (t % 2 == 0 ? 1 : -1) * h[h.length - 1 - t];
          if (adjoint) {
            sums[i] += h[t] * in.get(k, j) + high * in.get(n - m + k, j);
          } else {
            sums[k] += h[t] * in.get(i, j);
            sums[n - m + k] += high * in.get(i, j);
          }
        }
      }
      if (n % 2 == 1) {
        sums[adjoint ? n - 1 : m] = in.get(adjoint ? m : n - 1, j);
      }
      for (int i = 0; i < n; i++) {
        target.set(i, j, sums[i]);
      }
    }
  }

  @Override
  public void hadamard(double scale, Block x, Block out) {
    ImageKernels.requireHadamard(x, out);
    double[] sums = x.toArray();
    for (int bit = 1; bit < sums.length; bit *= 2) {
      for (int i = 0; i < sums.length; i++) {
        if ((i & bit) == 0) {
          double other = sums[i + bit];
          sums[i + bit] = sums[i] - other;
          sums[i] += other;
        }
      }
    }
    Grid.of(out).setAll((i, _) -> scale * sums[i]);
  }

  private static double orZero(Grid x, int i, int j) {
    return i >= 0 && i < x.rows() && j >= 0 && j < x.columns() ? x.get(i, j) : 0;
  }
}
