package io.sparsolve.fit.internal.subset;

import io.sparsolve.fit.internal.objective.Regulariser;

/** Some features, their best coefficients among all of u, and the loss plus the ridge there. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Subset(int[] features, double[] u, double value) {
  /** Returns the objective, which is infinite if there are too many features. */
  double cost(Regulariser penalty) {
    return features.length > penalty.mostNonzeros()
        ? Double.POSITIVE_INFINITY
        : value + penalty.weight() * features.length;
  }
}
