package io.sparsolve.fit.internal.workingset;

import io.sparsolve.fit.internal.objective.Vectors;

/**
 * Predicts the gradient at a path's next weight from the last two. A lasso's is linear in the
 * weight between changes of its support, so this tells far more closely than the last gradient
 * alone which features will enter, and keeps the working set small.
 */
final class Forecast {
  /** Over a longer step than to this share of the last weight, too much changes. */
  private static final double LEAST_RATIO = 0.6;

  /** The share of the step in the weight by which a feature's pull may be misjudged. */
  private static final double DOUBT = 0.2;

  private double[] earlier = {};
  private double earlierWeight;
  private double[] gradient = {};
  private double margin;

  /** Takes the gradient at the solution for one weight, and says whether it can tell the next's. */
  boolean advance(double[] last, double lastWeight, double weight) {
    boolean usable =
        earlierWeight > lastWeight && lastWeight > weight && weight > LEAST_RATIO * lastWeight;
    if (usable) {
      double reach = (lastWeight - weight) / (earlierWeight - lastWeight);
      gradient = Vectors.scaled(1 + reach, last);
      Vectors.add(-reach, earlier, gradient, gradient.length);
      margin = DOUBT * (lastWeight - weight);
    }
    earlier = lastWeight > 0 ? last.clone() : earlier;
    earlierWeight = lastWeight;
    return usable;
  }

  double[] gradient() {
    return gradient;
  }

  double margin() {
    return margin;
  }
}
