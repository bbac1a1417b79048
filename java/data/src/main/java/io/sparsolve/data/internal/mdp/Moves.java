package io.sparsolve.data.internal.mdp;

import io.sparsolve.data.NamedProcess;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.input.Limits;
import io.sparsolve.io.internal.table.Column;
import io.sparsolve.io.internal.table.Table;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Collects the rows of a transition table from a file of another shape. */
final class Moves {
  private static final int BYTES_EACH = 96;

  private final Path path;
  private final Map<String, Integer> states = new LinkedHashMap<>();
  private final Map<String, Integer> actions = new LinkedHashMap<>();
  private final IntStream.Builder from = IntStream.builder();
  private final IntStream.Builder by = IntStream.builder();
  private final IntStream.Builder to = IntStream.builder();
  private final DoubleStream.Builder probabilities = DoubleStream.builder();
  private final DoubleStream.Builder amounts = DoubleStream.builder();
  private int count;

  Moves(Path path) {
    this.path = path;
  }

  void add(String state, String action, String next, double probability, double amount) {
    if (Integer.bitCount(++count) == 1) {
      Limits.requireHeap(path, (long) BYTES_EACH * count);
    }
    from.add(states.computeIfAbsent(state, _ -> states.size()));
    by.add(actions.computeIfAbsent(action, _ -> actions.size()));
    to.add(states.computeIfAbsent(next, _ -> states.size()));
    probabilities.add(probability);
    amounts.add(amount);
  }

  /** Checks the moves as those of any table are checked. */
  NamedProcess process(boolean rewards, boolean normalise, List<String> notes) {
    if (count == 0) {
      throw Inputs.invalid(path, "there are no transitions");
    }
    List<String> names = List.copyOf(states.keySet());
    List<Column> columns =
        List.of(
            new Column("state", from.build().toArray(), names),
            new Column("action", by.build().toArray(), List.copyOf(actions.keySet())),
            new Column("next_state", to.build().toArray(), names),
            new Column("probability", probabilities.build().toArray()),
            new Column(rewards ? "reward" : "cost", amounts.build().toArray()));
    return TransitionFile.of(Table.of(path, columns, count), normalise, notes);
  }
}
