package io.sparsolve.data.internal.mdp;

import io.sparsolve.io.internal.table.Labels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Groups the rows of a transition table by state and action. States are numbered as they first
 * appear in the state column, with those that are only ever reached last, and a state's actions as
 * they first appear in that state.
 */
final class Pairs {
  private final List<String> stateNames = new ArrayList<>();
  private final List<String> actionNames;
  private final int activeStates;
  private final int[] nextStates;
  private final int[] starts;
  private final int[] actionOfPair;
  private final int[] pairOfRow;
  private final Groups rowsOfPair;

  /** The items with each key, in their own order. */
  private static final class Groups {
    private final int[] starts;
    private final int[] items;

    Groups(int[] keys, int keyCount) {
      starts = new int[keyCount + 1];
      for (int key : keys) {
        starts[key + 1]++;
      }
      for (int key = 0; key < keyCount; key++) {
        starts[key + 1] += starts[key];
      }
      int[] free = starts.clone();
      items = new int[keys.length];
      for (int item = 0; item < keys.length; item++) {
        items[free[keys[item]]++] = item;
      }
    }

    int[] of(int key) {
      return Arrays.copyOfRange(items, starts[key], starts[key + 1]);
    }
  }

  /** Takes the labels of the state and next-state columns, and those of the action column. */
  Pairs(Labels states, Labels actions) {
    actionNames = actions.names();
    int[] numbers = new int[states.names().size()];
    Arrays.fill(numbers, -1);
    int[] stateOfRow = renumber(states.codes(0), states.names(), numbers);
    activeStates = stateNames.size();
    nextStates = renumber(states.codes(1), states.names(), numbers);

    Groups rowsOfState = new Groups(stateOfRow, numbers.length);
    int[] actionOfRow = actions.codes(0);
    int[] latestPair = new int[actionNames.size()];
    Arrays.fill(latestPair, -1);
    starts = new int[numbers.length + 1];
    pairOfRow = new int[stateOfRow.length];
    actionOfPair = new int[stateOfRow.length];
    int count = 0;
    for (int state = 0; state < numbers.length; state++) {
      for (int row : rowsOfState.of(state)) {
        int action = actionOfRow[row];
        if (latestPair[action] < starts[state]) {
          actionOfPair[count] = action;
          latestPair[action] = count++;
        }
        pairOfRow[row] = latestPair[action];
      }
      starts[state + 1] = count;
    }
    rowsOfPair = new Groups(pairOfRow, count);
  }

  List<String> stateNames() {
    return stateNames;
  }

  /** Returns the number of states that have actions. They come first. */
  int activeStates() {
    return activeStates;
  }

  int count() {
    return starts[starts.length - 1];
  }

  /** Returns each state's first pair, and the number of pairs last. */
  int[] starts() {
    return starts;
  }

  int[] pairOfRow() {
    return pairOfRow;
  }

  int[] nextStateOfRow() {
    return nextStates;
  }

  int[] rows(int pair) {
    return rowsOfPair.of(pair);
  }

  String actionName(int state, int action) {
    return actionNames.get(actionOfPair[starts[state] + action]);
  }

  private int[] renumber(int[] codes, List<String> names, int[] numbers) {
    int[] renumbered = new int[codes.length];
    for (int row = 0; row < codes.length; row++) {
      if (numbers[codes[row]] < 0) {
        numbers[codes[row]] = stateNames.size();
        stateNames.add(names.get(codes[row]));
      }
      renumbered[row] = numbers[codes[row]];
    }
    return renumbered;
  }
}
