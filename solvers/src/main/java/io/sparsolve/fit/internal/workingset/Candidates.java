package io.sparsolve.fit.internal.workingset;

import io.sparsolve.fit.internal.objective.Regulariser;
import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;

/**
 * The features outside a working set that should join it.
 *
 * @param features those to add, in increasing order: the worst violators, then the nearest misses
 * @param violators how many features outside the set would leave zero
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Candidates(int[] features, int violators) {
  /** A feature may be fetched ahead of need once its gradient is this close to letting it in. */
  static final double NEAR = 0.85;

  private static final int LEAST_SPARE = 32;

  static Candidates choose(
      Regulariser penalty, double[] gradient, double[] bounds, BitSet members, int most) {
    int[] near = new int[1024];
    int count = 0;
    int violators = 0;
    double threshold = NEAR * penalty.weight();
    boolean convex = penalty.isConvex();
    for (int j = 0; j < gradient.length; j++) {
      double pull =
          convex ? penalty.pull(gradient[j]) : penalty.entryWeight(gradient[j], bounds[j]);
      if (pull > threshold && bounds[j] > 0 && !members.get(j)) {
        near = count < near.length ? near : Arrays.copyOf(near, 2 * count);
        near[count++] = j;
        violators += pull > penalty.weight() ? 1 : 0;
      }
    }
    int wanted =
        violators == 0 ? 0 : (int) Math.min(Math.min(most, count), 2L * violators + LEAST_SPARE);
    if (wanted == 0 || wanted == count) {
      return new Candidates(Arrays.copyOf(near, wanted), violators);
    }
    // Rank by what a step on the feature alone would gain, which no change of units affects.
    long[] ranked = new long[count];
    for (int k = 0; k < count; k++) {
      int j = near[k];
      double excess = penalty.entryWeight(gradient[j], bounds[j]) - penalty.weight();
      double score = convex ? excess / Math.sqrt(bounds[j]) : excess;
      long bits = Double.doubleToRawLongBits(score);
      ranked[k] = ((bits ^ ((bits >> 63) & Long.MAX_VALUE)) & 0xffffffff00000000L) | j;
    }
    selectLargest(ranked, wanted);
    int[] features = new int[wanted];
    for (int k = 0; k < wanted; k++) {
      features[k] = (int) ranked[k];
    }
    Arrays.sort(features);
    return new Candidates(features, violators);
  }

  /** Moves the largest of some distinct keys to the front, by quickselect. */
  private static void selectLargest(long[] keys, int wanted) {
    SplittableRandom pivots = new SplittableRandom(0);
    int low = 0;
    int high = keys.length;
    while (low < wanted && wanted < high) {
      long pivot = keys[pivots.nextInt(low, high)];
      int front = low;
      for (int k = low; k < high; k++) {
        long key = keys[k];
        keys[k] = keys[front];
        keys[front] = key;
        front += key >= pivot ? 1 : 0;
      }
      if (front <= wanted) {
        low = front;
      } else {
        high = front;
      }
    }
  }
}
