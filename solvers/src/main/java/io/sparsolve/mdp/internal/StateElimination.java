package io.sparsolve.mdp.internal;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.internal.driver.Driver;
import java.util.Arrays;
import java.util.PriorityQueue;

/**
 * Solves x = r + γPx on the host by removing one state after another, always one with the least
 * product of predecessors and successors. Chains, cycles, trees and bands take linear time.
 *
 * <p>As in the method of Grassmann, Taksar and Heyman, a pivot is the sum of the weight that leaves
 * a state, never 1 minus the weight that stays, so a discount near 1 causes no cancellation.
 */
final class StateElimination {
  /** The heap that one entry of fill may need, with its lists' spare room and the queue's. */
  private static final int BYTES_PER_ENTRY = 128;

  private static final int PIVOTS_PER_CHECK = 256;

  private final int[][] successors;
  private final double[][] weights;
  private final int[] successorCounts;

  /** These lists keep the states that have been removed; {@link #livePredecessors} does not. */
  private final int[][] predecessors;

  private final int[] predecessorCounts;
  private final int[] livePredecessors;

  /** The weight that discounting takes from each row; once the state is removed, its pivot. */
  private final double[] leaks;

  private final boolean[] removed;

  /** Where each state is in the row being updated, or −1. */
  private final int[] positions;

  private final PriorityQueue<Long> queue = new PriorityQueue<>();
  private long work;
  private long entries;

  /** Takes row {@code chosen[i]} of the transitions for state i. At −1, the process stops. */
  StateElimination(HostSparseMatrix transitions, int[] chosen, double discount) {
    int states = chosen.length;
    successors = new int[states][];
    weights = new double[states][];
    predecessors = new int[states][2];
    successorCounts = new int[states];
    predecessorCounts = new int[states];
    livePredecessors = new int[states];
    removed = new boolean[states];
    leaks = new double[states];
    positions = new int[states];
    Arrays.fill(leaks, 1 - discount);
    Arrays.fill(positions, -1);
    Arrays.fill(successors, new int[0]);
    Arrays.fill(weights, new double[0]);
    int[] rows = transitions.rowStarts();
    for (int i = 0; i < states && fitsInMemory(); i++) {
      if (chosen[i] < 0) {
        leaks[i] = 1;
        continue;
      }
      for (int k = rows[chosen[i]]; k < rows[chosen[i] + 1]; k++) {
        if (transitions.columnIndices()[k] != i) {
          link(i, transitions.columnIndices()[k], discount * transitions.values()[k]);
        }
      }
    }
  }

  /** Returns the entries that have been visited. */
  long work() {
    return work;
  }

  /** Replaces r by x. Returns false, with r spoilt, if that takes more work than the budget. */
  boolean solve(double[] r, long budget, Driver driver) {
    int[] order = new int[r.length];
    for (int i = 0; i < r.length; i++) {
      queue.add(rank(i));
    }
    for (int step = 0; step < r.length; step++) {
      boolean interrupted = step % PIVOTS_PER_CHECK == 0 && driver.interruption() != null;
      if (work > budget || !fitsInMemory() || interrupted) {
        return false;
      }
      order[step] = cheapest();
      remove(order[step], r);
    }
    for (int step = r.length - 1; step >= 0; step--) {
      int state = order[step];
      for (int k = 0; k < successorCounts[state]; k++) {
        r[state] += weights[state][k] * r[successors[state][k]];
      }
      r[state] /= leaks[state];
    }
    return true;
  }

  private boolean fitsInMemory() {
    return entries < Runtime.getRuntime().maxMemory() / BYTES_PER_ENTRY;
  }

  /** The fill that removing a state may cause, with the state in the low half. */
  private long rank(int state) {
    long fill = (long) livePredecessors[state] * successorCounts[state];
    return (Math.min(fill, Integer.MAX_VALUE) << Integer.SIZE) | state;
  }

  /** A state is queued again whenever its rank changes, so outdated entries are skipped. */
  private int cheapest() {
    while (true) {
      long queued = queue.remove();
      int state = (int) queued;
      if (!removed[state] && queued == rank(state)) {
        return state;
      }
    }
  }

  private void remove(int state, double[] r) {
    removed[state] = true;
    double pivot = leaks[state];
    for (int k = 0; k < successorCounts[state]; k++) {
      pivot += weights[state][k];
    }
    for (int k = 0; k < predecessorCounts[state]; k++) {
      int source = predecessors[state][k];
      if (!removed[source]) {
        double share = bypass(source, state, pivot);
        leaks[source] += share * leaks[state];
        r[source] += share * r[state];
        queue.add(rank(source));
      }
    }
    for (int k = 0; k < successorCounts[state]; k++) {
      livePredecessors[successors[state][k]]--;
      queue.add(rank(successors[state][k]));
    }
    leaks[state] = pivot;
  }

  /** Reroutes the link from source to state along state's own links, and returns its share. */
  private double bypass(int source, int state, double pivot) {
    int kept = 0;
    double share = 0;
    for (int k = 0; k < successorCounts[source]; k++) {
      int target = successors[source][k];
      if (target == state) {
        share = weights[source][k] / pivot;
      } else {
        positions[target] = kept;
        successors[source][kept] = target;
        weights[source][kept++] = weights[source][k];
      }
    }
    successorCounts[source] = kept;
    for (int k = 0; k < successorCounts[state]; k++) {
      int target = successors[state][k];
      if (positions[target] >= 0) {
        weights[source][positions[target]] += share * weights[state][k];
      } else if (target != source) {
        link(source, target, share * weights[state][k]);
      }
    }
    for (int k = 0; k < kept; k++) {
      positions[successors[source][k]] = -1;
    }
    work += 1L + kept + successorCounts[state];
    return share;
  }

  private void link(int source, int target, double weight) {
    int at = successorCounts[source]++;
    if (at == successors[source].length) {
      successors[source] = Arrays.copyOf(successors[source], 2 * at + 4);
      weights[source] = Arrays.copyOf(weights[source], 2 * at + 4);
    }
    successors[source][at] = target;
    weights[source][at] = weight;
    int back = predecessorCounts[target]++;
    if (back == predecessors[target].length) {
      predecessors[target] = Arrays.copyOf(predecessors[target], 2 * back);
    }
    predecessors[target][back] = source;
    livePredecessors[target]++;
    entries++;
  }
}
