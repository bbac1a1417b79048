package io.sparsolve.mdp.internal;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.InvalidInputException;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Takes the forbidden actions out of a caller's process, and sends what ends an episode to one more
 * state, which is terminal. No method then needs to know of either.
 */
public final class GivenRows {
  private GivenRows() {}

  public static CheckedProcess check(
      int[] starts,
      HostSparseMatrix transitions,
      double[] amounts,
      boolean rewards,
      double[] endings) {
    Actions.checkStarts(starts, amounts.length);
    int states = starts.length - 1;
    if (transitions.rows() != amounts.length || transitions.columns() != states) {
      throw new InvalidInputException(
          "%d actions in %d states do not fit a %s".formatted(amounts.length, states, transitions));
    }
    if (endings.length != 0 && endings.length != amounts.length) {
      throw new InvalidInputException(
          "%d actions have %d probabilities of ending".formatted(amounts.length, endings.length));
    }
    double forbidden = rewards ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    if (endings.length == 0 && !contains(amounts, forbidden)) {
      return CheckedProcess.of(new Actions(starts, amounts, rewards), transitions);
    }
    int[] kept =
        IntStream.range(0, amounts.length).filter(row -> amounts[row] != forbidden).toArray();
    int[] newStarts = new int[states + (endings.length == 0 ? 1 : 2)];
    int[] numbers = new int[kept.length];
    for (int i = 0, k = 0; i < states; i++) {
      for (; k < kept.length && kept[k] < starts[i + 1]; k++) {
        numbers[k] = kept[k] - starts[i];
      }
      if (k == newStarts[i] && starts[i + 1] > starts[i]) {
        throw new InvalidInputException("state " + i + ": every action is forbidden");
      }
      newStarts[i + 1] = k;
    }
    newStarts[newStarts.length - 1] = kept.length;
    double[] allowed = Arrays.stream(kept).mapToDouble(row -> amounts[row]).toArray();
    Actions actions =
        new Actions(
            newStarts,
            allowed,
            rewards,
            states,
            (state, action) -> numbers[newStarts[state] + action]);
    return CheckedProcess.of(actions, rows(transitions, kept, endings));
  }

  private static boolean contains(double[] amounts, double wanted) {
    for (double amount : amounts) {
      if (amount == wanted) {
        return true;
      }
    }
    return false;
  }

  private static HostSparseMatrix rows(HostSparseMatrix all, int[] kept, double[] endings) {
    int[] starts = new int[kept.length + 1];
    int[] successors = new int[all.values().length + endings.length];
    double[] probabilities = new double[successors.length];
    int count = 0;
    for (int k = 0; k < kept.length; k++) {
      for (int at = all.rowStarts()[kept[k]]; at < all.rowStarts()[kept[k] + 1]; at++) {
        successors[count] = all.columnIndices()[at];
        probabilities[count++] = all.values()[at];
      }
      if (endings.length > 0 && endings[kept[k]] != 0) {
        successors[count] = all.columns();
        probabilities[count++] = endings[kept[k]];
      }
      starts[k + 1] = count;
    }
    return HostSparseMatrix.ofCompressedRows(
        kept.length,
        all.columns() + Math.min(1, endings.length),
        starts,
        Arrays.copyOf(successors, count),
        Arrays.copyOf(probabilities, count));
  }
}
