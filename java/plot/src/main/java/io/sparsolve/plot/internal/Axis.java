package io.sparsolve.plot.internal;

import io.sparsolve.io.internal.output.Decimals;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A linear or logarithmic scale, with round tick marks. */
final class Axis {
  private static final int TICKS = 6;

  /** Larger values, as of a diverging run, are left out, so that no margin or tick overflows. */
  private static final double LARGEST = 1e250;

  private final boolean logarithmic;
  private final double low;
  private final double high;

  /** Spans exactly the two values, which differ and which the scale can show. */
  Axis(double from, double to, boolean logarithmic) {
    this.logarithmic = logarithmic;
    low = scaled(from);
    high = scaled(to);
  }

  /** Spans, with a margin, those values that the scale can show. */
  static Axis covering(List<double[]> series, boolean logarithmic) {
    double min = Double.POSITIVE_INFINITY;
    double max = Double.NEGATIVE_INFINITY;
    for (double[] values : series) {
      for (double value : values) {
        if (shows(value, logarithmic)) {
          min = Math.min(min, value);
          max = Math.max(max, value);
        }
      }
    }
    if (min > max) {
      return new Axis(logarithmic ? 0.1 : 0, 1, logarithmic);
    }
    if (logarithmic) {
      double factor = Math.max(1.1, Math.pow(10, 0.04 * (Math.log10(max) - Math.log10(min))));
      return new Axis(min / factor, max * factor, true);
    }
    double margin = Math.max(0.04 * (max - min), 1e-9 * Math.abs(max));
    if (max - min < 1 / LARGEST) {
      margin = Math.abs(max) < 1 / LARGEST ? 1 : Math.abs(max) / 2;
    }
    return new Axis(min - margin, max + margin, false);
  }

  boolean shows(double value) {
    return shows(value, logarithmic);
  }

  /** Returns where a value lies, from 0 at the low end to 1 at the high end. */
  double share(double value) {
    return (scaled(value) - low) / (high - low);
  }

  /** Returns the values to mark, with their labels. */
  Map<Double, String> ticks() {
    Map<Double, String> ticks = new LinkedHashMap<>();
    if (!logarithmic) {
      addEvenTicks(ticks, low, high);
    } else if (high - low < 0.8) {
      addEvenTicks(ticks, Math.pow(10, low), Math.pow(10, high));
    } else {
      int stride = (int) Math.ceil((high - low) / (TICKS + 2));
      int[] multiples = high - low < 2.5 ? new int[] {1, 2, 5} : new int[] {1};
      for (int power = Math.floorDiv((int) Math.floor(low), stride) * stride;
          power <= high;
          power += stride) {
        for (int multiple : multiples) {
          double value = multiple * Math.pow(10, power);
          if (share(value) >= 0 && share(value) <= 1) {
            boolean plain = low > -4 && high < 6;
            ticks.put(value, plain ? Decimals.rounded(value, 1) : multiple + "e" + power);
          }
        }
      }
    }
    return ticks;
  }

  private static void addEvenTicks(Map<Double, String> ticks, double from, double to) {
    double rough = (to - from) / TICKS;
    double unit = Math.pow(10, Math.floor(Math.log10(rough)));
    double step = unit * (rough > 5 * unit ? 10 : rough > 2 * unit ? 5 : rough > unit ? 2 : 1);
    double first = Math.ceil(from / step - 1e-9);
    for (int i = 0; i <= TICKS && (first + i) * step <= to + 1e-9 * step; i++) {
      ticks.put((first + i) * step, Decimals.rounded((first + i) * step, 12));
    }
  }

  private static boolean shows(double value, boolean logarithmic) {
    return Math.abs(value) <= LARGEST && (!logarithmic || value >= 1 / LARGEST);
  }

  private double scaled(double value) {
    return logarithmic ? Math.log10(value) : value;
  }
}
