package io.sparsolve.cpu.internal;

import io.sparsolve.cpu.internal.simd.Loops;

/** Collects multiples of contiguous runs, to add them up in one pass. */
final class WeightedSum {
  private final Loops loops;
  private final double[] weights;
  private final long[] runs;
  private int count;

  WeightedSum(Loops loops, int mostTerms) {
    this.loops = loops;
    weights = new double[mostTerms];
    runs = new long[mostTerms];
  }

  void add(double weight, long run) {
    weights[count] = weight;
    runs[count++] = run;
  }

  /** Writes the sum of the terms, and forgets them. */
  void write(long out, int length) {
    loops.sum(weights, runs, count, out, length);
    count = 0;
  }
}
