package io.sparsolve.cli.internal.recover;

import io.sparsolve.HostMatrix;
import io.sparsolve.Status;
import io.sparsolve.cli.internal.Accuracy;
import io.sparsolve.cli.internal.Report;
import io.sparsolve.recovery.RecoveryResult;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Adds what is particular to recovery to a report. */
final class RecoverReport {
  private static final int LISTED = 10;

  private RecoverReport() {}

  static void describe(
      Report report, Problem problem, RecoveryResult result, @Nullable Path output) {
    int rows = problem.a().rows();
    int unknowns = problem.a().columns();
    int sides = problem.c().columns();
    String size = rows + " equations, " + unknowns + " unknowns";
    report.put(
        "problem",
        List.of(rows, unknowns, sides),
        sides == 1 ? size : size + ", " + sides + " right-hand sides (the worst is reported)");
    report.put("residual", result.residual(), Report.number(result.residual(), 3));
    report.put("nonzeros", result.nonzeros());
    report.put("exact", result.exact(), result.exact() ? "yes" : "no: not a verified sparse fit");
    if (result.exact()) {
      report.putJson("noise", result.noise());
    } else {
      report.put("noise", result.noise(), Report.number(result.noise(), 3) + " (estimated)");
    }
    double error = result.estimatedError();
    report.put("estimated_error", error, Report.number(error, 2) + " (relative)");
    if (result.posteriorMean()) {
      report.put("posterior_mean", true, "yes: x is an average over supports, and so is dense");
    } else {
      report.putJson("posterior_mean", false);
    }
    result.doubt().ifPresent(doubt -> report.putJson("doubt", doubt));
    HostMatrix signal = problem.signal();
    if (signal != null) {
      compare(report, result.solution(), signal);
    }
    if (output != null) {
      report.put("output", output);
    }
    if (sides > 1) {
      listColumns(report, result.columns());
    } else if (output == null) {
      listNonZeros(report, Spikes.of(result.solution(), 0), problem.unknowns());
    }
    if (output == null && (sides > 1 || result.nonzeros() > LISTED)) {
      report.line("Use -o FILE to save all of x.");
    }
  }

  private static void compare(Report report, HostMatrix x, HostMatrix signal) {
    double error = Accuracy.relativeError(x, signal);
    report.put("error", error, Report.number(error, 3) + " (relative to the true signal)");
    boolean same = Accuracy.sameSupport(x, signal);
    report.put("true_support", same, same ? "found" : "not found");
  }

  private static void listNonZeros(Report report, Spikes spikes, List<String> names) {
    report.putJson("support", spikes.indices()).putJson("values", spikes.values());
    if (spikes.count() == 0) {
      return;
    }
    int listed = Math.min(LISTED, spikes.count());
    report.line("");
    report.line((listed < spikes.count() ? "First non-zeros" : "Non-zeros") + ", counting from 0:");
    for (int k = 0; k < listed; k++) {
      int index = spikes.indices()[k];
      String name = names.isEmpty() ? "" : "  (" + names.get(index) + ")";
      report.line("  x[" + index + "] = " + Report.number(spikes.values()[k], 8) + name);
    }
  }

  /** Gives JSON every column, and people the first few, with those that went badly first. */
  private static void listColumns(Report report, List<RecoveryResult.Column> columns) {
    List<Map<String, Object>> facts = new ArrayList<>();
    List<Integer> order = new ArrayList<>();
    int exact = 0;
    for (RecoveryResult.Column column : columns) {
      order.add(facts.size());
      facts.add(factsOf(column));
      exact += column.exact() ? 1 : 0;
    }
    report.putJson("columns", facts);
    report.put("exact_columns", exact, exact + " of " + columns.size());
    order.sort(
        Comparator.comparing((Integer j) -> columns.get(j).status() == Status.CONVERGED)
            .thenComparing(j -> columns.get(j).exact()));
    String layout = "%7s  %-15s  %-13s  %8s  %9s  %s";
    report.line("");
    report.line(layout.formatted("column", "status", "method", "nonzeros", "residual", "exact"));
    for (int j : order.subList(0, Math.min(LISTED, order.size()))) {
      RecoveryResult.Column column = columns.get(j);
      report.line(
          layout.formatted(
              j,
              Report.text(column.status()),
              column.method(),
              column.nonzeros(),
              Report.number(column.residual(), 3),
              column.exact() ? "yes" : "no"));
    }
    if (columns.size() > LISTED) {
      report.line("--json lists all " + columns.size() + " columns, counting from 0.");
    }
  }

  private static Map<String, Object> factsOf(RecoveryResult.Column column) {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("status", column.status());
    facts.put("method", column.method());
    facts.put("residual", column.residual());
    facts.put("nonzeros", column.nonzeros());
    facts.put("exact", column.exact());
    facts.put("noise", column.noise());
    facts.put("estimated_error", column.estimatedError());
    facts.put("posterior_mean", column.posteriorMean());
    column.doubt().ifPresent(doubt -> facts.put("doubt", doubt));
    return facts;
  }
}
