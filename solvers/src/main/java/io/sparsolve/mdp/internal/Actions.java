package io.sparsolve.mdp.internal;

import io.sparsolve.InvalidInputException;
import io.sparsolve.internal.driver.Outcome;
import io.sparsolve.mdp.MdpResult;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntBinaryOperator;

/**
 * The actions of every state, as rows with a cost to minimise. A terminal state has one row here,
 * which stays where it is for nothing, so that no method needs to know of it.
 */
final class Actions {
  private final int[] starts;
  private final double[] costs;
  private final BitSet terminal = new BitSet();
  private final boolean rewards;
  private final int givenStates;
  private final IntBinaryOperator numbering;
  private final double lowest;
  private final double highest;

  /** Takes the caller's rows, in which a terminal state has none. */
  Actions(int[] givenStarts, double[] given, boolean rewards) {
    this(givenStarts, given, rewards, givenStarts.length - 1, (_, action) -> action);
  }

  /**
   * Takes rows that differ from the caller's.
   *
   * @param givenStates the leading states, which are those that the caller knows of
   * @param numbering the caller's number for an action of a state
   */
  Actions(
      int[] givenStarts,
      double[] given,
      boolean rewards,
      int givenStates,
      IntBinaryOperator numbering) {
    this.rewards = rewards;
    this.givenStates = givenStates;
    this.numbering = numbering;
    checkStarts(givenStarts, given.length);
    int states = givenStarts.length - 1;
    starts = new int[states + 1];
    for (int i = 0; i < states; i++) {
      if (givenStarts[i + 1] == givenStarts[i]) {
        terminal.set(i);
      }
      starts[i + 1] = starts[i] + Math.max(1, givenStarts[i + 1] - givenStarts[i]);
    }
    costs = new double[starts[states]];
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < states; i++) {
      double cheapest = terminal.get(i) ? 0 : Double.POSITIVE_INFINITY;
      for (int action = 0; action < givenStarts[i + 1] - givenStarts[i]; action++) {
        double amount = given[givenStarts[i] + action];
        if (!Double.isFinite(amount)) {
          throw fault(
              i,
              numbering.applyAsInt(i, action),
              "the " + (rewards ? "reward" : "cost") + " is " + amount);
        }
        costs[starts[i] + action] = rewards ? -amount : amount;
        cheapest = Math.min(cheapest, costs[starts[i] + action]);
      }
      low = Math.min(low, cheapest);
      high = Math.max(high, cheapest);
    }
    lowest = low;
    highest = high;
  }

  static void checkStarts(int[] starts, int rows) {
    int states = starts.length - 1;
    if (states < 1 || starts[0] != 0 || starts[states] != rows) {
      throw new InvalidInputException(
          "there must be a state, and the action starts must run from 0 to " + rows);
    }
    for (int i = 0; i < states; i++) {
      if (starts[i + 1] < starts[i]) {
        throw new InvalidInputException("the actions of state " + i + " end before they start");
      }
    }
  }

  static InvalidInputException fault(int state, int action, String cause) {
    return new InvalidInputException("state " + state + ", action " + action + ": " + cause);
  }

  int states() {
    return starts.length - 1;
  }

  int givenStates() {
    return givenStates;
  }

  /** Returns the caller's number for a row of a state, which is −1 in a terminal state. */
  int action(int state, int row) {
    return terminal.get(state) ? -1 : numbering.applyAsInt(state, row - starts[state]);
  }

  int[] starts() {
    return starts;
  }

  double[] costs() {
    return costs;
  }

  boolean isTerminal(int state) {
    return terminal.get(state);
  }

  /** Returns the largest cost that some state cannot avoid. No value exceeds this ÷ (1 − γ). */
  double scale() {
    return Math.max(Math.abs(lowest), Math.abs(highest));
  }

  /** Returns the range of the states' cheapest costs. The values span at most this ÷ (1 − γ). */
  double spread() {
    return highest - lowest;
  }

  /** Puts an estimate in the caller's terms. */
  MdpResult result(ValueEstimate estimate, long samples, long hostSteps, Outcome outcome) {
    return new OptimalPolicy(
        List.of(stage(estimate)), estimate.bound(), samples, hostSteps, outcome);
  }

  OptimalPolicy.Stage stage(ValueEstimate estimate) {
    int[] policy = new int[givenStates];
    double[] values = new double[givenStates];
    for (int i = 0; i < values.length; i++) {
      double cost = terminal.get(i) ? 0 : estimate.values()[i];
      policy[i] = action(i, estimate.rows()[i]);
      values[i] = rewards ? 0 - cost : cost;
    }
    return new OptimalPolicy.Stage(policy, values);
  }
}
