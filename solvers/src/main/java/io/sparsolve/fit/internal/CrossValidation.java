package io.sparsolve.fit.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Gathers each fold's held-out losses along a path. */
final class CrossValidation {
  private final List<BitSet> folds;
  private final List<double[]> losses = new ArrayList<>();

  private final double[] rowWeights;

  CrossValidation(List<BitSet> folds, double[] rowWeights) {
    this.folds = folds;
    this.rowWeights = rowWeights;
  }

  /** Returns the rows that each fold holds out. */
  List<BitSet> folds() {
    return folds;
  }

  /** Records the next fold. Its loss is NaN at a weight that it could not fit. */
  void add(double[] heldOutLosses) {
    losses.add(heldOutLosses);
  }

  double[] means() {
    double[] means = new double[losses.isEmpty() ? 0 : losses.getFirst().length];
    Arrays.setAll(means, point -> average(loss -> loss[point]));
    return means;
  }

  double[] standardErrors() {
    double[] means = means();
    double[] errors = new double[means.length];
    Arrays.setAll(
        errors,
        point ->
            Math.sqrt(
                average(loss -> Math.pow(loss[point] - means[point], 2))
                    / Math.max(1, losses.size() - 1)));
    return errors;
  }

  /** Returns the least mean plus some of its standard errors, or infinity if there is none. */
  double least(int errors) {
    int best = choose(/* oneStandardError= */ false, -1);
    return best < 0 ? Double.POSITIVE_INFINITY : means()[best] + errors * standardErrors()[best];
  }

  /** Returns the position of the best weight, or {@code otherwise} if no fold has finished. */
  int choose(boolean oneStandardError, int otherwise) {
    double[] means = means();
    int best = -1;
    for (int point = 0; point < means.length; point++) {
      if (means[point] < (best < 0 ? Double.POSITIVE_INFINITY : means[best])) {
        best = point;
      }
    }
    if (best < 0) {
      return otherwise;
    }
    double limit = means[best] + (oneStandardError ? standardErrors()[best] : 0);
    return IntStream.rangeClosed(0, best)
        .filter(point -> means[point] <= limit)
        .findFirst()
        .orElse(best);
  }

  /** Weighs each fold by its rows' weights. */
  private double average(ToDoubleFunction<double[]> figure) {
    double total = 0;
    double rows = 0;
    for (int fold = 0; fold < losses.size(); fold++) {
      double weight = folds.get(fold).stream().mapToDouble(i -> rowWeights[i]).sum();
      total += weight * figure.applyAsDouble(losses.get(fold));
      rows += weight;
    }
    return total / rows;
  }
}
