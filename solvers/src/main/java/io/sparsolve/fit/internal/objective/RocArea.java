package io.sparsolve.fit.internal.objective;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** The chance that a positive row scores above a negative one, where a tie counts as half. */
final class RocArea {
  private RocArea() {}

  static double of(int[] rows, double[] scores, double[] y, double[] weights) {
    List<Integer> order =
        Arrays.stream(rows).boxed().sorted(Comparator.comparingDouble(i -> scores[i])).toList();
    double area = 0;
    double positives = 0;
    double negatives = 0;
    for (int first = 0, end = 0; first < rows.length; first = end) {
      double positive = 0;
      double negative = 0;
      do {
        int i = order.get(end++);
        positive += y[i] > 0 ? weights[i] : 0;
        negative += y[i] > 0 ? 0 : weights[i];
      } while (end < rows.length && scores[order.get(end)] == scores[order.get(first)]);
      area += positive * (negatives + negative / 2);
      positives += positive;
      negatives += negative;
    }
    return area / (positives * negatives);
  }
}
