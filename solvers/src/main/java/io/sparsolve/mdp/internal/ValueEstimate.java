package io.sparsolve.mdp.internal;

import java.util.Arrays;

/** Values within {@code bound} of the optimal ones, and the row that each state chooses. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record ValueEstimate(double[] values, int[] rows, double bound) {
  /** What is known before any step: the cheapest actions, and that no value is far from 0. */
  static ValueEstimate myopic(Actions actions, double discount) {
    int[] rows = Arrays.copyOf(actions.starts(), actions.states());
    for (int i = 0; i < rows.length; i++) {
      for (int j = rows[i] + 1; j < actions.starts()[i + 1]; j++) {
        rows[i] = actions.costs()[j] < actions.costs()[rows[i]] ? j : rows[i];
      }
    }
    double bound = actions.scale() / (1 - discount) * (1 + 4 * Math.ulp(1.0));
    return new ValueEstimate(new double[rows.length], rows, bound);
  }

  ValueEstimate orBetter(ValueEstimate other) {
    return other.bound <= bound ? other : this;
  }
}
