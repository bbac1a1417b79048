package io.sparsolve.mdp.internal;

import io.sparsolve.internal.driver.Driver;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Howard's policy iteration, on the host. A backup carries news of a reward one state further, so a
 * chain takes as many backups as it has states. Here each improvement runs through the states in
 * the order of their distance from the goal and back, using new values at once, and so crosses a
 * chain in one pass.
 *
 * <p>Actions are compared relative to the size of their own terms, so tiny values decide as surely
 * as large ones.
 */
final class PolicyIteration {
  /** The row of a state that stops, with the value 0. */
  static final int STOP = -1;

  /** An action replaces another if it gains this share of the size of the terms. */
  private static final double MARGIN = 1e-13;

  /** Values this small are about to underflow, and have no digits to compare. */
  static final double UNDERFLOW = 1e-290;

  private static final int FIRST_SWEEPS = 32;
  private static final int MOST_PASSES = 8;

  /** A step of elimination takes about as long as this many entries of a sweep. */
  private static final int ELIMINATION_SLOWDOWN = 8;

  private final CheckedProcess model;

  private final double discount;
  private final double[] costs;
  private final Driver driver;
  private final int[] starts;
  private final int[] rowStarts;
  private final int[] successors;
  private final double[] probabilities;
  private final int[] policy;
  private final double[] values;
  private int[] order;
  private boolean eliminates;

  /** The sweeps whose cost elimination has exceeded, and is not tried with again. */
  private long tooFew;

  private long work;
  private double size;

  /** Starts from a policy, which it changes in place. */
  PolicyIteration(
      CheckedProcess model, double discount, double[] costs, int[] policy, Driver driver) {
    this.model = model;

    this.discount = discount;
    this.costs = costs;
    this.policy = policy;
    this.driver = driver;
    starts = model.actions().starts();
    rowStarts = model.transitions().rowStarts();
    successors = model.transitions().columnIndices();
    probabilities = model.transitions().values();
    values = new double[policy.length];
    order = IntStream.range(0, policy.length).toArray();
  }

  double[] values() {
    return values;
  }

  /** Makes sweeps visit the states that a search found first, in its order. */
  void sweepAlong(Reversed.Search search) {
    order =
        IntStream.concat(
                Arrays.stream(search.order()),
                IntStream.range(0, policy.length).filter(i -> search.depths()[i] == Reversed.NEVER))
            .toArray();
  }

  /** Finds the policy's values, unless the work so far would pass the budget, in entries read. */
  boolean evaluate(long budget) {
    return solve(costs, values, budget);
  }

  /** Solves x = c + γPx along the policy, from a guess at x. */
  boolean solve(double[] rowCosts, double[] x, long budget) {
    long entries =
        policy.length
            + Arrays.stream(policy)
                .filter(row -> row != STOP)
                .mapToLong(row -> rowStarts[row + 1] - rowStarts[row])
                .sum();
    for (long sweeps = eliminates ? Math.max(FIRST_SWEEPS, 4 * tooFew) : FIRST_SWEEPS;
        work <= budget && driver.interruption() == null;
        sweeps *= 4) {
      for (long k = 0;
          !eliminates && k < sweeps && work <= budget && driver.interruption() == null;
          k++) {
        work += entries;
        if (sweep(rowCosts, x)) {
          return true;
        }
      }
      if (sweeps <= tooFew) {
        continue;
      }
      StateElimination elimination = new StateElimination(model.transitions(), policy, discount);
      double[] solution =
          Arrays.stream(policy).mapToDouble(row -> row == STOP ? 0 : rowCosts[row]).toArray();
      boolean solved =
          elimination.solve(solution, sweeps * entries / ELIMINATION_SLOWDOWN + (1 << 20), driver);
      work += elimination.work() * ELIMINATION_SLOWDOWN;
      eliminates = solved;
      tooFew = solved ? tooFew : sweeps;
      if (solved) {
        System.arraycopy(solution, 0, x, 0, x.length);
        return true;
      }
    }
    return false;
  }

  /** Takes from another evaluated policy each action with which it does at least as well. */
  void mergeWith(PolicyIteration other) {
    for (int i = 0; i < policy.length; i++) {
      policy[i] = other.values[i] <= values[i] ? other.policy[i] : policy[i];
      values[i] = Math.min(values[i], other.values[i]);
    }
  }

  /** Improves an evaluated policy, and returns the number of states that changed their action. */
  int improve() {
    int changed = pass();
    // Further passes cost far less than the evaluations that they save.
    for (int k = 1, last = changed;
        k < MOST_PASSES && last > 0 && driver.interruption() == null;
        k++) {
      last = pass();
    }
    return changed;
  }

  private int pass() {
    int[] before = policy.clone();
    for (int state : order) {
      improve(state);
    }
    for (int at = order.length - 1; at >= 0; at--) {
      improve(order[at]);
    }
    return (int) IntStream.range(0, policy.length).filter(i -> policy[i] != before[i]).count();
  }

  /** Returns cⱼ + γ·pⱼᵀv, and leaves the size of its terms in {@link #size}. */
  double worth(int row) {
    double sum = 0;
    double sizes = 0;
    for (int k = rowStarts[row]; k < rowStarts[row + 1]; k++) {
      double term = probabilities[k] * values[successors[k]];
      sum += term;
      sizes += Math.abs(term);
    }
    work += 1L + rowStarts[row + 1] - rowStarts[row];
    size = Math.abs(costs[row]) + sizes;
    return costs[row] + discount * sum;
  }

  private void improve(int state) {
    size = 0;
    double best = policy[state] == STOP ? 0 : worth(policy[state]);
    double ownSize = size;
    for (int row = starts[state]; row < starts[state + 1]; row++) {
      double worth = worth(row);
      if (worth < best - MARGIN * Math.max(size, ownSize) - UNDERFLOW) {
        best = worth;
        ownSize = size;
        policy[state] = row;
      }
    }
    values[state] = best < values[state] - MARGIN / 2 * ownSize ? best : values[state];
  }

  /** Makes a Gauss–Seidel sweep, and says whether it changed nothing beyond rounding. */
  private boolean sweep(double[] rowCosts, double[] x) {
    boolean settled = true;
    for (int state : order) {
      int row = policy[state];
      if (row == STOP) {
        x[state] = 0;
        continue;
      }
      double sum = rowCosts[row];
      double sizes = Math.abs(sum);
      double leaving = 1 - discount;
      for (int k = rowStarts[row]; k < rowStarts[row + 1]; k++) {
        if (successors[k] != state) {
          double weight = discount * probabilities[k];
          sum += weight * x[successors[k]];
          sizes += weight * Math.abs(x[successors[k]]);
          leaving += weight;
        }
      }
      settled &=
          Math.abs(sum / leaving - x[state]) * leaving <= 4 * Math.ulp(1.0) * sizes + UNDERFLOW;
      x[state] = sum / leaving;
    }
    return settled;
  }
}
