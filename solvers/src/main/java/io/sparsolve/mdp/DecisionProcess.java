package io.sparsolve.mdp;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.mdp.internal.CheckedProcess;
import io.sparsolve.mdp.internal.GivenRows;
import java.util.function.IntFunction;

/**
 * A finite Markov decision process whose transition probabilities are known.
 *
 * <p>Each pair of a state and one of its actions is a row. State i has the rows from {@code
 * actionStarts[i]} up to {@code actionStarts[i + 1]}, which are its actions 0, 1 and so on. A state
 * without actions is terminal: its value is 0. The arrays are not copied, so leave them unchanged.
 */
public final class DecisionProcess {
  private final CheckedProcess model;
  private final IntFunction<String> names;

  private DecisionProcess(CheckedProcess model, IntFunction<String> names) {
    this.names = names;
    this.model = model;
  }

  /**
   * Describes a process whose expected discounted cost is to be minimised.
   *
   * @param actionStarts the first row of each state, and the number of rows last
   * @param transitions the probability of each next state, in columns. Each row must sum to 1
   *     within 10⁻⁶, and is divided by its sum
   * @param costs the expected cost of each row, where +∞ forbids the action
   * @throws io.sparsolve.InvalidInputException naming the state and action that are at fault
   */
  public static DecisionProcess ofCosts(
      int[] actionStarts, HostSparseMatrix transitions, double[] costs) {
    return ofCosts(actionStarts, transitions, costs, new double[0]);
  }

  /**
   * Also gives each row's probability of ending the episode, after which nothing is paid. With the
   * row's transitions it must sum to 1.
   */
  public static DecisionProcess ofCosts(
      int[] actionStarts, HostSparseMatrix transitions, double[] costs, double[] endings) {
    return new DecisionProcess(
        GivenRows.check(actionStarts, transitions, costs, /* rewards= */ false, endings),
        Integer::toString);
  }

  /** Does the same as {@link #ofCosts} for rewards, which are maximised. A reward of −∞ forbids. */
  public static DecisionProcess ofRewards(
      int[] actionStarts, HostSparseMatrix transitions, double[] rewards) {
    return ofRewards(actionStarts, transitions, rewards, new double[0]);
  }

  /** Also gives each row's probability of ending the episode. */
  public static DecisionProcess ofRewards(
      int[] actionStarts, HostSparseMatrix transitions, double[] rewards, double[] endings) {
    return new DecisionProcess(
        GivenRows.check(actionStarts, transitions, rewards, /* rewards= */ true, endings),
        Integer::toString);
  }

  /** Gives the states the names by which a refusal calls them. */
  public DecisionProcess withStateNames(IntFunction<String> names) {
    return new DecisionProcess(model, names);
  }

  /** Returns the number of states. */
  public int states() {
    return model.givenStates();
  }

  IntFunction<String> names() {
    return names;
  }

  CheckedProcess model() {
    return model;
  }
}
