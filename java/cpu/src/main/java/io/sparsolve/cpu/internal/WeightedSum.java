package io.sparsolve.cpu.internal;

import io.sparsolve.cpu.internal.simd.Loops;
import java.util.Arrays;

/** Adds up multiples of contiguous runs, four at a time. */
final class WeightedSum {
  private final Loops loops;
  private final double[] weights = new double[4];
  private final long[] runs = new long[4];
  private int held;
  private boolean written;
  private long out;
  private int length;

  WeightedSum(Loops loops) {
    this.loops = loops;
  }

  /** Starts a sum of at least one term, which overwrites the entries at {@code out}. */
  void start(long out, int length) {
    this.out = out;
    this.length = length;
    written = false;
  }

  void add(double weight, long run) {
    weights[held] = weight;
    runs[held++] = run;
    if (held == (written ? 4 : 2)) {
      flush();
    }
  }

  /** Adds the terms that are still held. The sum is complete only after this. */
  void flush() {
    if (!written && held == 1) {
      loops.scale(weights[0], runs[0], out, length);
    } else if (!written) {
      loops.combine(weights[0], runs[0], weights[1], runs[1], out, length);
    } else if (held > 0) {
      Arrays.fill(weights, held, 4, 0);
      Arrays.fill(runs, held, 4, runs[0]);
      loops.axpy4(weights, runs, out, length);
    }
    written = true;
    held = 0;
  }
}
