package io.sparsolve.mdp.internal;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.internal.numerics.Rounding;

/**
 * Values b that have been moved into the costs: the process with costs cⱼ + γ·pⱼᵀb − b(i) has the
 * same optimal policies, and values lower by b. Near the optimum those terms cancel almost
 * entirely, so b is kept as the sum of two doubles, and every operation's rounding error is
 * carried.
 */
final class Base {
  private final double[] high;
  private final double[] low;
  private double size;

  Base(int states) {
    high = new double[states];
    low = new double[states];
  }

  /** Returns the greatest magnitude. */
  double size() {
    return size;
  }

  /** b += correction + offset. */
  void add(double[] correction, double offset) {
    size = 0;
    for (int i = 0; i < high.length; i++) {
      double step = correction[i] + offset;
      double sum = high[i] + step;
      double rest =
          low[i] + Rounding.ofSum(correction[i], offset, step) + Rounding.ofSum(high[i], step, sum);
      high[i] = sum + rest;
      low[i] = Rounding.ofSum(sum, rest, high[i]);
      size = Math.max(size, Math.abs(high[i]));
    }
  }

  /** Returns b + correction + offset. */
  double[] plus(double[] correction, double offset) {
    double[] sums = new double[high.length];
    for (int i = 0; i < sums.length; i++) {
      sums[i] = high[i] + (low[i] + (correction[i] + offset));
    }
    return sums;
  }

  double[] shapedCosts(CheckedProcess model, double discount) {
    int[] starts = model.actions().starts();
    double[] costs = model.actions().costs().clone();
    for (int i = 0; i < high.length; i++) {
      for (int j = starts[i]; j < starts[i + 1]; j++) {
        double shaped = shape(model.transitions(), discount, i, j, costs[j]);
        // Only a prohibitive cost can overflow, and it stays prohibitive.
        costs[j] = Double.isFinite(shaped) ? shaped : costs[j];
      }
    }
    return costs;
  }

  /**
   * Σ p·(c − b(i) + γ·b(next)): a row that misses 1 by a roundoff then scales the result alone, and
   * not the large terms that cancel.
   */
  private double shape(
      HostSparseMatrix transitions, double discount, int state, int row, double cost) {
    double own = cost - high[state];
    double ownError = Rounding.ofSum(cost, -high[state], own) - low[state];
    double sum = 0;
    double error = 0;
    for (int k = transitions.rowStarts()[row]; k < transitions.rowStarts()[row + 1]; k++) {
      int next = transitions.columnIndices()[k];
      double probability = transitions.values()[k];
      double future = discount * high[next];
      double futureError = Math.fma(discount, high[next], -future) + discount * low[next];
      double term = own + future;
      double termError = ownError + futureError + Rounding.ofSum(own, future, term);
      double weighted = probability * term;
      double total = sum + weighted;
      error +=
          probability * termError
              + Math.fma(probability, term, -weighted)
              + Rounding.ofSum(sum, weighted, total);
      sum = total;
    }
    return sum + error;
  }
}
