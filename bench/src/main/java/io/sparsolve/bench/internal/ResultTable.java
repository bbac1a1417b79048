package io.sparsolve.bench.internal;

import io.sparsolve.MatrixData;
import io.sparsolve.cli.internal.Accuracy;
import io.sparsolve.cli.internal.Report;
import io.sparsolve.cli.internal.Terminal;
import io.sparsolve.plot.internal.Bars;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One table of a report. Its columns are whatever its rows were given, in that order. */
public final class ResultTable {
  /** One solver's line. */
  public final class Row {
    private final String name;
    private final boolean ours;
    private final @Nullable Timing timing;
    private final Map<String, Object> facts = new LinkedHashMap<>();

    private Row(String name, boolean ours, @Nullable Timing timing) {
      this.name = name;
      this.ours = ours;
      this.timing = timing;
    }

    /** Adds a number, a boolean or a text under a key in snake case. */
    public Row put(String key, Object value) {
      facts.put(key, value);
      return this;
    }

    /**
     * Enters a backend's answer to a job. The CPU comes first among {@link Bench#backends}, so a
     * later row of the same job gets its relative difference from the CPU's answer.
     */
    public Row answer(String job, MatrixData answer) {
      MatrixData onCpu = firstAnswers.putIfAbsent(job, answer);
      return onCpu == null
          ? this
          : put("difference_from_cpu", Accuracy.relativeError(answer, onCpu));
    }
  }

  private final String title;
  private final List<Row> rows = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final Map<String, Double> units = new LinkedHashMap<>();
  private final Map<String, MatrixData> firstAnswers = new HashMap<>();

  ResultTable(String title) {
    this.title = title;
  }

  /** Adds a time of Sparsolve's. Put its accuracy on the row. */
  public Row ours(String name, Timing timing) {
    return add(new Row(name, true, timing));
  }

  /** Adds a time of another solver's. Put its accuracy on the row. */
  public Row peer(String name, Timing timing) {
    return add(new Row(name, false, timing));
  }

  /** Adds a row without a time. */
  public Row row(String name) {
    return add(new Row(name, true, null));
  }

  /** Adds a column with each row's median time divided by that of {@code unit}. */
  public ResultTable relativeTo(String key, Timing unit) {
    units.put(key, unit.median());
    return this;
  }

  /** Adds a sentence below the table. */
  public ResultTable note(String note) {
    notes.add(note);
    return this;
  }

  boolean isEmpty() {
    return rows.isEmpty();
  }

  Map<String, Object> json() {
    List<Map<String, Object>> entries = new ArrayList<>();
    for (Row row : rows) {
      Map<String, Object> entry = new LinkedHashMap<>();
      entry.put("name", row.name);
      entry.put("peer", !row.ours);
      if (row.timing != null) {
        entry.put("median_seconds", row.timing.median());
        entry.put("min_seconds", row.timing.min());
        entry.put("max_seconds", row.timing.max());
        entry.put("seconds", row.timing.seconds());
      }
      entry.putAll(factsOf(row));
      entries.add(entry);
    }
    return new TreeMap<>(Map.of("title", title, "rows", entries, "notes", notes)).reversed();
  }

  String markdown() {
    List<Map<String, String>> lines = rows.stream().map(this::cells).toList();
    Map<String, Integer> widths = new LinkedHashMap<>();
    for (Map<String, String> line : lines) {
      line.forEach(
          (key, cell) -> widths.merge(key, Math.max(key.length(), cell.length()), Math::max));
    }
    StringBuilder text = new StringBuilder("## " + title + "\n\n");
    appendLine(text, widths, key -> key, ' ');
    appendLine(text, widths, key -> "", '-');
    for (Map<String, String> line : lines) {
      appendLine(text, widths, key -> line.getOrDefault(key, ""), ' ');
    }
    for (String note : notes) {
      text.append('\n').append(note).append('\n');
    }
    return text.toString();
  }

  /** Returns bars of the median times, if there are at least two to compare. */
  Optional<Bars> bars() {
    Bars bars = new Bars(title, "median seconds").logarithmic();
    int count = 0;
    for (Row row : rows) {
      if (row.timing != null) {
        bars.bar(row.name, row.timing.median(), row.ours);
        count++;
      }
    }
    return count > 1 ? Optional.of(bars) : Optional.empty();
  }

  int size() {
    return rows.size();
  }

  private Row add(Row row) {
    rows.add(row);
    return row;
  }

  private Map<String, Object> factsOf(Row row) {
    Map<String, Object> facts = new LinkedHashMap<>();
    Timing timing = row.timing;
    if (timing != null) {
      units.forEach((key, unit) -> facts.put(key, timing.median() / unit));
    }
    facts.putAll(row.facts);
    return facts;
  }

  private Map<String, String> cells(Row row) {
    Map<String, String> cells = new LinkedHashMap<>();
    cells.put("name", cell(row.name));
    if (row.timing != null) {
      cells.put("median s", Report.number(row.timing.median(), 3));
      cells.put(
          "range s",
          Report.number(row.timing.min(), 3) + " to " + Report.number(row.timing.max(), 3));
      cells.put("runs", Integer.toString(row.timing.seconds().size()));
    }
    factsOf(row).forEach((key, value) -> cells.put(key.replace('_', ' '), cell(value)));
    return cells;
  }

  private static String cell(Object value) {
    return switch (value) {
      case Double number when number == Math.rint(number) -> Report.number(number, 9);
      case Double number -> Report.number(number, Math.abs(number) < 1e-4 ? 2 : 4);
      case Boolean flag -> flag ? "yes" : "no";
      default -> Terminal.printable(Report.text(value)).replace("|", "\\|");
    };
  }

  private static void appendLine(
      StringBuilder text, Map<String, Integer> widths, UnaryOperator<String> cellOf, char pad) {
    widths.forEach(
        (key, width) -> {
          String cell = cellOf.apply(key);
          text.append('|').append(pad).append(cell).repeat(pad, width + 1 - cell.length());
        });
    text.append("|\n");
  }
}
