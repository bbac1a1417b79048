package io.sparsolve.mdp.internal;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.InvalidInputException;
import java.util.Arrays;

/** A checked process: its actions, and a row of probabilities that sums to 1 for each. */
public final class CheckedProcess {
  /** How far a row's sum may be from 1. Probabilities that were once floats are within it. */
  public static final double SUM_TOLERANCE = 1e-6;

  private static final double ROUNDOFF = Math.ulp(1.0) / 2;

  private final Actions actions;
  private final HostSparseMatrix transitions;
  private final int longestRow;

  private CheckedProcess(Actions actions, HostSparseMatrix transitions) {
    this.actions = actions;
    int[] rows = transitions.rowStarts();
    double[] given = transitions.values();
    double[] scaled = null;
    int longest = 0;
    for (int j = 0; j < transitions.rows(); j++) {
      int length = rows[j + 1] - rows[j];
      double sum = checkedSum(given, rows[j], rows[j + 1], j);
      longest = Math.max(longest, length);
      // The error bound allows for a sum that only rounding keeps from 1, which spares a copy.
      if (Math.abs(sum - 1) > length * ROUNDOFF) {
        scaled = scaled == null ? given.clone() : scaled;
        for (int k = rows[j]; k < rows[j + 1]; k++) {
          scaled[k] /= sum;
        }
      }
    }
    longestRow = longest;
    this.transitions =
        scaled == null
            ? transitions
            : HostSparseMatrix.ofCompressedRows(
                transitions.rows(), states(), rows, transitions.columnIndices(), scaled);
  }

  static CheckedProcess of(Actions actions, HostSparseMatrix transitions) {
    boolean terminals = actions.costs().length > transitions.rows();
    return new CheckedProcess(actions, terminals ? withLoops(actions, transitions) : transitions);
  }

  public int givenStates() {
    return actions.givenStates();
  }

  int states() {
    return actions.states();
  }

  Actions actions() {
    return actions;
  }

  HostSparseMatrix transitions() {
    return transitions;
  }

  int longestRow() {
    return longestRow;
  }

  /** Writes the value of each state that can never be left, which is known exactly. */
  void settleAbsorbing(double discount, double[] values) {
    int[] starts = actions.starts();
    int[] rows = transitions.rowStarts();
    for (int i = 0; i < values.length; i++) {
      int k = rows[starts[i]];
      while (k < rows[starts[i + 1]] && transitions.columnIndices()[k] == i) {
        k++;
      }
      if (k == rows[starts[i + 1]]) {
        double cheapest =
            Arrays.stream(actions.costs(), starts[i], starts[i + 1]).min().orElseThrow();
        values[i] = cheapest / (1 - discount);
      }
    }
  }

  private double checkedSum(double[] probabilities, int from, int to, int row) {
    double sum = 0;
    for (int k = from; k < to; k++) {
      if (!(probabilities[k] >= 0)) {
        throw fault(row, "a probability is " + probabilities[k]);
      }
      sum += probabilities[k];
    }
    if (Math.abs(sum - 1) > SUM_TOLERANCE) {
      throw fault(row, "the probabilities sum to " + sum + ", not 1");
    }
    return sum;
  }

  private InvalidInputException fault(int row, String cause) {
    int found = Arrays.binarySearch(actions.starts(), row);
    int state = found >= 0 ? found : -found - 2;
    return Actions.fault(state, actions.action(state, row), cause);
  }

  /** Adds the row of each terminal state. */
  private static HostSparseMatrix withLoops(Actions actions, HostSparseMatrix given) {
    int count = actions.costs().length;
    int[] rows = new int[count + 1];
    int[] successors = new int[given.values().length + count - given.rows()];
    double[] probabilities = new double[successors.length];
    int source = 0;
    for (int i = 0; i < actions.states(); i++) {
      for (int j = actions.starts()[i]; j < actions.starts()[i + 1]; j++) {
        if (actions.isTerminal(i)) {
          successors[rows[j]] = i;
          probabilities[rows[j]] = 1;
          rows[j + 1] = rows[j] + 1;
        } else {
          int from = given.rowStarts()[source++];
          int length = given.rowStarts()[source] - from;
          System.arraycopy(given.columnIndices(), from, successors, rows[j], length);
          System.arraycopy(given.values(), from, probabilities, rows[j], length);
          rows[j + 1] = rows[j] + length;
        }
      }
    }
    return HostSparseMatrix.ofCompressedRows(
        count, actions.states(), rows, successors, probabilities);
  }
}
