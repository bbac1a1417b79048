package io.sparsolve.mdp.internal;

import io.sparsolve.HostSparseMatrix;
import java.util.Arrays;
import java.util.function.IntPredicate;

/** The transitions backwards: for each state, the rows that may lead to it. */
final class Reversed {
  /** The depth of a state that cannot reach the targets. */
  static final int NEVER = Integer.MAX_VALUE;

  /**
   * The states that reach some targets, nearest first, and each state's number of steps to them.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Search(int[] order, int[] depths) {}

  private final CheckedProcess model;
  private final int[] starts;
  private final int[] rows;
  private final int[] owners;

  Reversed(CheckedProcess model) {
    this.model = model;
    HostSparseMatrix transitions = model.transitions();
    int[] successors = transitions.columnIndices();
    starts = new int[model.states() + 1];
    for (int k = 0; k < successors.length; k++) {
      starts[successors[k] + 1] += transitions.values()[k] > 0 ? 1 : 0;
    }
    owners = new int[transitions.rows()];
    for (int i = 0; i < model.states(); i++) {
      starts[i + 1] += starts[i];
      Arrays.fill(owners, model.actions().starts()[i], model.actions().starts()[i + 1], i);
    }
    rows = new int[starts[model.states()]];
    int[] free = starts.clone();
    for (int row = 0; row < owners.length; row++) {
      for (int k = transitions.rowStarts()[row]; k < transitions.rowStarts()[row + 1]; k++) {
        if (transitions.values()[k] > 0) {
          rows[free[successors[k]]++] = row;
        }
      }
    }
  }

  int owner(int row) {
    return owners[row];
  }

  /**
   * Searches breadth first. Each row that leads to a state already found is offered, unless its own
   * state has been found too, and that state is found if the row is taken.
   */
  Search search(int[] targets, IntPredicate takes) {
    int[] depths = new int[model.states()];
    Arrays.fill(depths, NEVER);
    Arrays.stream(targets).forEach(target -> depths[target] = 0);
    int[] order = Arrays.copyOf(targets, depths.length);
    int found = targets.length;
    for (int next = 0; next < found; next++) {
      int state = order[next];
      for (int k = starts[state]; k < starts[state + 1]; k++) {
        int owner = owners[rows[k]];
        if (depths[owner] == NEVER && takes.test(rows[k])) {
          depths[owner] = depths[state] + 1;
          order[found++] = owner;
        }
      }
    }
    return new Search(Arrays.copyOf(order, found), depths);
  }

  /**
   * Gives each state that can reach the targets the allowed row that nears them most on average.
   */
  Search headFor(int[] targets, IntPredicate allowed, int[] policy) {
    Search search = search(targets, allowed);
    int[] depths = search.depths();
    HostSparseMatrix transitions = model.transitions();
    for (int at = targets.length; at < search.order().length; at++) {
      int state = search.order()[at];
      double least = Double.POSITIVE_INFINITY;
      for (int row = model.actions().starts()[state];
          row < model.actions().starts()[state + 1];
          row++) {
        double mean = 0;
        boolean nears = false;
        for (int k = transitions.rowStarts()[row]; k < transitions.rowStarts()[row + 1]; k++) {
          int depth = depths[transitions.columnIndices()[k]];
          mean += transitions.values()[k] * Math.min(depth, depths.length);
          nears |= depth < depths[state] && transitions.values()[k] > 0;
        }
        if (nears && mean < least && allowed.test(row)) {
          least = mean;
          policy[state] = row;
        }
      }
    }
    return search;
  }
}
