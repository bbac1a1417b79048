package io.sparsolve.mdp;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.mdp.internal.CheckedProcess;

/**
 * A finite Markov decision process whose transition probabilities are known.
 *
 * <p>Each pair of a state and one of its actions is a row. State i has the rows from {@code
 * actionStarts[i]} up to {@code actionStarts[i + 1]}, which are its actions 0, 1 and so on. A state
 * without actions is terminal: its value is 0. The arrays are not copied, so leave them unchanged.
 */
public final class DecisionProcess {
  private final CheckedProcess model;

  private DecisionProcess(CheckedProcess model) {
    this.model = model;
  }

  /**
   * Describes a process whose expected discounted cost is to be minimised.
   *
   * @param actionStarts the first row of each state, and the number of rows last
   * @param transitions the probability of each next state, in columns. Each row must sum to 1
   *     within 10⁻⁶, and is divided by its sum
   * @param costs the expected cost of each row
   * @throws io.sparsolve.InvalidInputException naming the state and action that are at fault
   */
  public static DecisionProcess ofCosts(
      int[] actionStarts, HostSparseMatrix transitions, double[] costs) {
    return new DecisionProcess(CheckedProcess.of(actionStarts, transitions, costs, /* rewards= */ false));
  }

  /** Does the same as {@link #ofCosts} for rewards, which are maximised. */
  public static DecisionProcess ofRewards(
      int[] actionStarts, HostSparseMatrix transitions, double[] rewards) {
    return new DecisionProcess(CheckedProcess.of(actionStarts, transitions, rewards, /* rewards= */ true));
  }

  /** Returns the number of states. */
  public int states() {
    return model.states();
  }

  CheckedProcess model() {
    return model;
  }
}
