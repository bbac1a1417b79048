package io.sparsolve.cli.internal.mdp;

import io.sparsolve.cli.internal.Report;
import io.sparsolve.data.NamedProcess;
import io.sparsolve.mdp.MdpResult;
import io.sparsolve.plot.internal.Chart;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Lists and draws a policy with its values. */
final class PolicyOutput {
  private static final List<String> HEADER = List.of("state", "action", "value");
  private static final int LISTED_STATES = 20;
  private static final int CHARTED_ACTIONS = 6;
  private static final int DIGITS = 9;

  private final NamedProcess named;
  private final int[] policy;
  private final double[] values;
  private final MdpResult result;
  private final double largest;

  PolicyOutput(NamedProcess named, MdpResult result) {
    this.named = named;
    policy = result.policy();
    values = result.values();
    this.result = result;
    largest = Arrays.stream(values).map(Math::abs).max().orElseThrow();
  }

  List<Map<String, @Nullable Object>> json(boolean staged) {
    List<Map<String, @Nullable Object>> rows = new ArrayList<>();
    for (int stage = 0; stage < result.stages(); stage++) {
      int[] actions = result.policyAt(stage);
      for (int i = 0; i < values.length; i++) {
        Map<String, @Nullable Object> row =
            new LinkedHashMap<>(staged ? Map.of("stage", stage + 1) : Map.of());
        row.put("state", named.state(i));
        row.put("action", actions[i] < 0 ? null : named.action(i, actions[i]));
        row.put("value", result.valuesAt(stage)[i]);
        rows.add(row);
      }
    }
    return rows;
  }

  /** Adds the first states as a table for people. */
  void list(Report report) {
    List<List<String>> rows = new ArrayList<>(List.of(HEADER));
    for (int i = 0; i < Math.min(values.length, LISTED_STATES); i++) {
      String action = policy[i] < 0 ? "(terminal)" : named.action(i, policy[i]);
      rows.add(List.of(named.state(i), action, shown(values[i])));
    }
    String layout = "%-" + width(rows, 0) + "s  %-" + width(rows, 1) + "s  %s";
    report.line("");
    rows.forEach(row -> report.line(String.format(Locale.ROOT, layout, row.toArray())));
    if (values.length > LISTED_STATES) {
      report.line("and " + (values.length - LISTED_STATES) + " more states; -o writes them all");
    }
  }

  /** Draws each state's value, with a series for each action. */
  Chart chart() {
    String measure = named.rewards() ? "expected discounted reward" : "expected discounted cost";
    Chart chart =
        new Chart("Values by chosen action", "state, in the order of the policy", measure);
    Map<String, List<Integer>> statesOf = new LinkedHashMap<>();
    for (int i = 0; i < values.length; i++) {
      String action = policy[i] < 0 ? "terminal" : named.action(i, policy[i]);
      boolean room = statesOf.containsKey(action) || statesOf.size() < CHARTED_ACTIONS;
      statesOf.computeIfAbsent(room ? action : "others", _ -> new ArrayList<>()).add(i);
    }
    statesOf.forEach(
        (action, states) ->
            chart.scatter(
                action,
                states.stream().mapToDouble(state -> state + 1).toArray(),
                states.stream().mapToDouble(state -> values[state]).toArray()));
    return chart;
  }

  /** Shows a value of 0 as 0, and not as the 3e-12 that a tight bound allows. */
  private String shown(double value) {
    boolean noise = Math.abs(value) <= result.errorBound() && result.errorBound() <= 1e-6 * largest;
    return Report.number(noise ? 0 : value, DIGITS);
  }

  private static int width(List<List<String>> rows, int column) {
    return rows.stream().mapToInt(row -> row.get(column).length()).max().orElseThrow();
  }
}
