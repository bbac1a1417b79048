package io.sparsolve.cli.internal.recover;

import io.sparsolve.HostMatrix;
import io.sparsolve.Status;
import io.sparsolve.cli.internal.Accuracy;
import io.sparsolve.cli.internal.Report;
import io.sparsolve.recovery.RecoveryOptions;
import io.sparsolve.recovery.RecoveryResult;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Adds what is particular to recovery to a report. */
final class RecoverReport {
  private static final int LISTED = 10;

  private RecoverReport() {}

  static void describe(
      Report report,
      Problem problem,
      RecoveryOptions options,
      RecoveryResult result,
      @Nullable Path output) {
    int rows = problem.equations();
    int unknowns = problem.length();
    int sides = problem.sides();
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
    if (options.outliers()) {
      listOutliers(report, result.columns());
    }
    if (sides > 1) {
      listColumns(report, result.columns(), options.outliers());
    } else if (output == null) {
      listNonZeros(report, result, problem.unknowns());
    }
    if (output == null
        && (sides > 1 || options.basis().isPresent() || result.nonzeros() > LISTED)) {
      report.line("Use -o FILE to save all of x.");
    }
  }

  private static void compare(Report report, HostMatrix x, HostMatrix signal) {
    double error = Accuracy.relativeError(x, signal);
    report.put("error", error, Report.number(error, 3) + " (relative to the true signal)");
    boolean same = Accuracy.sameSupport(x, signal);
    report.put("true_support", same, same ? "found" : "not found");
  }

  /** With several right-hand sides, these are the rows that are wrong in any of them. */
  private static void listOutliers(Report report, List<RecoveryResult.Column> columns) {
    List<Integer> all =
        columns.stream().flatMap(column -> column.outliers().stream()).distinct().sorted().toList();
    String first =
        all.stream().limit(2 * LISTED).map(String::valueOf).collect(Collectors.joining(", "));
    String rest = all.size() > 2 * LISTED ? " ... (--json lists all)" : "";
    report.put(
        "outliers",
        all,
        all.isEmpty() ? "none" : all.size() + ", counting from 0: " + first + rest);
  }

  private static void listNonZeros(Report report, RecoveryResult result, List<String> names) {
    // An image is listed row by row.
    double[] real = result.solution().transpose().toArray();
    double[] imaginary = result.imaginary().map(part -> part.transpose().toArray()).orElse(null);
    Spikes spikes =
        Spikes.of(HostMatrix.ofVector(SignalOutput.brightness(result).transpose().toArray()), 0);
    report.putJson("support", spikes.indices());
    report.putJson("values", Arrays.stream(spikes.indices()).mapToDouble(j -> real[j]).toArray());
    if (imaginary != null) {
      report.putJson(
          "imaginary_values",
          Arrays.stream(spikes.indices()).mapToDouble(j -> imaginary[j]).toArray());
    }
    if (spikes.count() == 0) {
      return;
    }
    int listed = Math.min(LISTED, spikes.count());
    report.line("");
    report.line((listed < spikes.count() ? "First non-zeros" : "Non-zeros") + ", counting from 0:");
    for (int k = 0; k < listed; k++) {
      int index = spikes.indices()[k];
      String name = names.isEmpty() ? "" : "  (" + names.get(index) + ")";
      String part =
          imaginary == null
              ? ""
              : (imaginary[index] < 0 ? " - " : " + ")
                  + Report.number(Math.abs(imaginary[index]), 8)
                  + "i";
      report.line("  x[" + index + "] = " + Report.number(real[index], 8) + part + name);
    }
  }

  /** Gives JSON every column, and people the first few, with those that went badly first. */
  private static void listColumns(
      Report report, List<RecoveryResult.Column> columns, boolean outliers) {
    List<Map<String, Object>> facts = new ArrayList<>();
    List<Integer> order = new ArrayList<>();
    int exact = 0;
    for (RecoveryResult.Column column : columns) {
      order.add(facts.size());
      facts.add(factsOf(column));
      if (outliers) {
        facts.getLast().put("outliers", column.outliers());
      }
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
