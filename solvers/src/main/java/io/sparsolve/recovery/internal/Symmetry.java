package io.sparsolve.recovery.internal;

import io.sparsolve.internal.engine.Block;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Tells from Fourier data whether an image is real, which is worth up to twice the samples. */
final class Symmetry {
  private static final int LEAST_PAIRS = 200;

  /** The powers of c(k) plus and minus the conjugate of c(−k). */
  private record Pair(double even, double odd) {}

  private Symmetry() {}

  /**
   * For a real x the differences are noise, and so no larger at the strongest frequencies than at
   * the weakest. An imaginary part would show where the signal is strong.
   */
  static boolean showsRealSignal(Instrument instrument, Block data) {
    int[] frequencies = instrument.frequencies();
    if (frequencies == null) {
      return false;
    }
    int t = frequencies.length;
    int[] rowOf = new int[instrument.length()];
    Arrays.fill(rowOf, -1);
    for (int i = 0; i < t; i++) {
      rowOf[frequencies[i]] = i;
    }
    double[] c = data.toArray();
    List<Pair> pairs = new ArrayList<>();
    for (int i = 0; i < t; i++) {
      int j = rowOf[instrument.opposite(frequencies[i])];
      if (j >= i) {
        pairs.add(
            new Pair(
                squares(c[i] + c[j], c[t + i] - c[t + j]),
                squares(c[i] - c[j], c[t + i] + c[t + j])));
      }
    }
    if (pairs.size() < LEAST_PAIRS) {
      return false;
    }
    pairs.sort(Comparator.comparingDouble(Pair::even));
    List<Pair> weak = pairs.subList(0, pairs.size() / 2);
    List<Pair> strong =
        pairs.subList(pairs.size() - Math.max(LEAST_PAIRS / 10, pairs.size() / 100), pairs.size());
    double odd = mean(strong, Pair::odd);
    double even = mean(strong, Pair::even);
    return odd <= Math.pow(100 * data.roundoff(), 2) * even
        || (odd <= 2 * mean(weak, Pair::odd) && even >= 100 * mean(weak, Pair::even));
  }

  private static double squares(double a, double b) {
    return a * a + b * b;
  }

  private static double mean(List<Pair> pairs, ToDoubleFunction<Pair> figure) {
    return pairs.stream().mapToDouble(figure).average().orElseThrow();
  }
}
