package io.sparsolve.data.internal.mdp;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.data.NamedProcess;
import io.sparsolve.io.ReadOptions;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.output.Decimals;
import io.sparsolve.io.internal.table.Column;
import io.sparsolve.io.internal.table.Table;
import io.sparsolve.io.internal.text.Words;
import io.sparsolve.mdp.DecisionProcess;
import io.sparsolve.mdp.internal.CheckedProcess;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads a table with the columns state, action, next_state, probability, and cost or reward. */
public final class TransitionFile {
  private static final String STATE = "state";
  private static final String ACTION = "action";
  private static final String NEXT_STATE = "next_state";
  private static final String PROBABILITY = "probability";
  private static final String COST = "cost";
  private static final String REWARD = "reward";
  private static final List<String> ENDINGS = List.of("done", "terminated");
  private static final double LEAST_ROUNDED_SUM = 0.97;
  private static final Pattern IGNORED_IN_NAMES = Pattern.compile("\\h|^0+(?=\\d)");

  private final Table table;
  private final boolean normalise;
  private final List<String> warnings = new ArrayList<>();
  private final boolean rewards;
  private final Pairs pairs;
  private final double[] probabilities;
  private final double[] amounts;

  /** The rows after which the episode is over. */
  private final BitSet ending = new BitSet();

  private int roundedPairs;
  private String firstRounded = "";

  private TransitionFile(Table table, boolean normalise) {
    this.table = table;
    this.normalise = normalise;
    Column state = table.column(STATE);
    Column action = table.column(ACTION);
    Column next = table.column(NEXT_STATE);
    Column probability = table.column(PROBABILITY);
    rewards = table.find(REWARD).isPresent();
    if (rewards == table.find(COST).isPresent()) {
      throw Inputs.invalid(
          table.path(),
          "there must be either a column 'cost', to minimise, or 'reward', to maximise; the columns are "
              + Inputs.quoteAll(table.names()));
    }
    Column amount = table.column(rewards ? REWARD : COST);
    List<Column> unused = new ArrayList<>(table.columns());
    unused.removeAll(List.of(state, action, next, probability, amount));
    for (String name : ENDINGS) {
      table
          .find(name)
          .ifPresent(
              column -> {
                readEndings(column);
                unused.remove(column);
              });
    }
    warnings.addAll(table.notes());
    if (!unused.isEmpty()) {
      warn("not used: column " + Inputs.quoteAll(unused.stream().map(Column::name).toList()));
    }
    pairs = new Pairs(table.labels(state, next), table.labels(action));
    probabilities = Probabilities.read(table, probability);
    amounts = readAmounts(amount);
  }

  /**
   * Reads and checks a file.
   *
   * @param normalise whether the probabilities are only weights, which may have any positive sum
   */
  public static NamedProcess read(Path path, ReadOptions options, boolean normalise) {
    Table table = Table.read(path, options, Set.of(STATE, ACTION, NEXT_STATE));
    return of(table, normalise, List.of());
  }

  static NamedProcess of(Table table, boolean normalise, List<String> notes) {
    TransitionFile file = new TransitionFile(table, normalise);
    notes.forEach(file::warn);
    return file.process();
  }

  private void readEndings(Column column) {
    for (int row = 0; row < table.rows(); row++) {
      String text = column.isMissing(row) ? "" : column.text(row).strip();
      if (!text.matches("(?i)true|false|t|f|yes|no|[01](\\.0*)?")) {
        throw Inputs.invalid(
            table.place(row, column), Inputs.quote(text) + " must be true or false, or 1 or 0");
      }
      if (text.matches("(?i)[ty1].*")) {
        ending.set(row);
      }
    }
  }

  private double[] readAmounts(Column column) {
    double[] values = column.isNumeric() ? column.numbers() : table.parsed(column);
    for (int row = 0; row < values.length; row++) {
      if (!Double.isFinite(values[row]) && values[row] != forbidding()) {
        String advice =
            Double.isNaN(values[row])
                ? ""
                : rewards
                    ? "; a reward of -inf forbids an action"
                    : "; a cost of inf forbids an action";
        throw Inputs.invalid(
            table.place(row, column), Words.whyNotFinite(column.text(row)) + advice);
      }
    }
    return values;
  }

  private double forbidding() {
    return rewards ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
  }

  /** An outcome that cannot happen forbids nothing, unless the action has no other kind. */
  private boolean isForbidden(int[] rows) {
    int forbidding = 0;
    for (int row : rows) {
      if (amounts[row] == forbidding() && (probabilities[row] > 0 || ++forbidding == rows.length)) {
        return true;
      }
    }
    return false;
  }

  private NamedProcess process() {
    int[] starts = pairs.starts();
    double[] expected = new double[pairs.count()];
    double[] shares = new double[probabilities.length];
    double[] endings = new double[ending.isEmpty() ? 0 : expected.length];
    for (int state = 0; state < pairs.activeStates(); state++) {
      int allowed = starts[state + 1] - starts[state];
      for (int pair = starts[state]; pair < starts[state + 1]; pair++) {
        int[] rows = pairs.rows(pair);
        if (isForbidden(rows)) {
          if (--allowed == 0) {
            throw Inputs.invalid(
                table.path(),
                place(rows[0], state, pair - starts[state])
                    + ": every action of the state is forbidden");
          }
          expected[pair] = forbidding();
          continue;
        }
        double sum = checkedSum(state, pair - starts[state], rows);
        boolean uniform = true;
        for (int row : rows) {
          shares[row] = probabilities[row] / sum;
          expected[pair] += shares[row] == 0 ? 0 : shares[row] * amounts[row];
          if (ending.get(row)) {
            endings[pair] += shares[row];
            shares[row] = 0;
          }
          uniform &= amounts[row] == amounts[rows[0]];
        }
        expected[pair] = uniform ? amounts[rows[0]] : expected[pair];
      }
    }
    if (roundedPairs > 0) {
      warn(
          firstRounded
              + "; they were taken as rounded, and scaled to sum to 1"
              + (roundedPairs > 1 ? " (" + roundedPairs + " actions in all)" : ""));
    }
    checkTerminalStates();
    List<String> names = pairs.stateNames();
    HostSparseMatrix transitions =
        HostSparseMatrix.ofEntries(
            pairs.count(), names.size(), pairs.pairOfRow(), pairs.nextStateOfRow(), shares);
    DecisionProcess process =
        rewards
            ? DecisionProcess.ofRewards(starts, transitions, expected, endings)
            : DecisionProcess.ofCosts(starts, transitions, expected, endings);
    return new LabelledProcess(
        process.withStateNames(names::get),
        names::get,
        pairs::actionName,
        rewards,
        transitions.values().length,
        warnings);
  }

  private double checkedSum(int state, int action, int[] rows) {
    double sum = 0;
    for (int row : rows) {
      if (probabilities[row] < 0) {
        String cause = ": the probability " + shown(probabilities[row]) + " is negative";
        throw Inputs.invalid(table.path(), place(row, state, action) + cause);
      }
      sum += probabilities[row];
    }
    boolean scalable = sum > 0 && Double.isFinite(sum);
    if (Math.abs(sum - 1) <= CheckedProcess.SUM_TOLERANCE || (normalise && scalable)) {
      return sum;
    }
    double[] own = Arrays.stream(rows).mapToDouble(row -> probabilities[row]).toArray();
    if (Probabilities.couldBeRounded(own, sum)) {
      firstRounded = roundedPairs++ == 0 ? wrongSum(rows[0], state, action, sum) : firstRounded;
      return sum;
    }
    throw Inputs.invalid(table.path(), wrongSum(rows[0], state, action, sum) + advice(rows, sum));
  }

  private String advice(int[] rows, double sum) {
    // Scaling would hide a lost row, so it is not offered for a sum that is far too small.
    if (sum < LEAST_ROUNDED_SUM) {
      return "; look for a missing row or a misspelt name";
    }
    String repetition = sum > 1 ? repetition(rows) : "";
    return repetition.isEmpty()
        ? "; if they are rounded or are counts, --normalise scales them"
        : repetition;
  }

  private String wrongSum(int row, int state, int action, double sum) {
    return place(row, state, action) + ": the probabilities sum to " + shown(sum) + ", not 1";
  }

  private String place(int row, int state, int action) {
    return (table.line(row) == 0 ? "" : "line " + table.line(row) + ", ")
        + "state "
        + Inputs.quote(pairs.stateNames().get(state))
        + ", action "
        + Inputs.quote(pairs.actionName(state, action));
  }

  /** Points out two rows with one next state, which is the likely cause of too large a sum. */
  private String repetition(int[] rows) {
    Map<Integer, Integer> seen = new HashMap<>();
    for (int row : rows) {
      Integer earlier = seen.putIfAbsent(pairs.nextStateOfRow()[row], row);
      if (earlier != null && table.line(row) > 0) {
        return "; lines "
            + table.line(earlier)
            + " and "
            + table.line(row)
            + " have the same next state, and are added";
      }
    }
    return "";
  }

  /** A state without rows is terminal, unless it looks like a misspelling of one that has some. */
  private void checkTerminalStates() {
    List<String> names = pairs.stateNames();
    // A state that is reached only as an episode ends is meant to be terminal.
    List<String> terminal =
        IntStream.range(0, table.rows())
            .filter(row -> !ending.get(row))
            .map(row -> pairs.nextStateOfRow()[row])
            .filter(state -> state >= pairs.activeStates())
            .sorted()
            .distinct()
            .mapToObj(names::get)
            .toList();
    if (terminal.isEmpty()) {
      return;
    }
    Map<String, Integer> folded = new HashMap<>();
    for (int state = pairs.activeStates(); state < names.size(); state++) {
      folded.putIfAbsent(fold(names.get(state)), state);
    }
    for (String name : names.subList(0, pairs.activeStates())) {
      Integer twin = folded.get(fold(name));
      if (twin != null) {
        int row = Arrays.stream(pairs.nextStateOfRow()).boxed().toList().indexOf(twin);
        throw Inputs.invalid(
            table.place(row, table.column(NEXT_STATE)),
            Inputs.quote(names.get(twin))
                + " has no actions, but "
                + Inputs.quote(name)
                + " has; spell them alike, or give it a row of its own if it is another state");
      }
    }
    warn(
        "found only as next_state, so taken as terminal with value 0: "
            + Inputs.quoteAll(terminal));
  }

  /** Drops case, blanks and leading zeros. */
  private static String fold(String name) {
    String lower = Normalizer.normalize(name, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
    return IGNORED_IN_NAMES.matcher(lower).replaceAll("");
  }

  private void warn(String message) {
    warnings.add(table.path() + ": " + message);
  }

  private static String shown(double number) {
    return Decimals.of(Double.parseDouble(String.format(Locale.ROOT, "%.8e", number)));
  }
}
