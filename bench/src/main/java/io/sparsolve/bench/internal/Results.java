package io.sparsolve.bench.internal;

import io.sparsolve.InvalidInputException;
import io.sparsolve.cli.internal.Json;
import io.sparsolve.io.internal.output.OutputFile;
import io.sparsolve.plot.internal.Bars;
import io.sparsolve.plot.internal.Figure;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Everything that a suite found, and the files that hold it. */
final class Results {
  private static final int FORMAT_VERSION = 1;

  private final String suite;
  private final String commandLine;
  private final BenchOptions options;
  private final OutputFile jsonFile;
  private final OutputFile markdownFile;
  private final Map<String, String> machine = Machine.describe();
  private final Map<String, String> missing = new LinkedHashMap<>();
  private final List<ResultTable> tables = new ArrayList<>();
  private final List<String> plots = new ArrayList<>();

  /** Checks, before anything is measured, that the files can be written. */
  Results(List<String> arguments, BenchOptions options) throws IOException {
    suite = arguments.getFirst();
    commandLine = "sparsolve bench " + String.join(" ", arguments);
    this.options = options;
    Figure.checkFormat(options.output.resolve(suite + "." + options.plotFormat));
    if (Files.exists(options.output) && !Files.isDirectory(options.output)) {
      throw new InvalidInputException(options.output + " is not a folder");
    }
    Files.createDirectories(options.output);
    jsonFile = OutputFile.prepare(options.output.resolve(suite + ".json"), List.of());
    markdownFile = OutputFile.prepare(options.output.resolve(suite + ".md"), List.of());
  }

  void describe(String part, String found) {
    machine.put(part, found);
  }

  void missing(String name, String reason) {
    missing.putIfAbsent(name, reason);
  }

  ResultTable table(String title) {
    tables.add(new ResultTable(title));
    return tables.getLast();
  }

  void figure(String name, Figure figure) {
    String file = suite + "-" + name + "." + options.plotFormat;
    figure.write(OutputFile.prepare(options.output.resolve(file), List.of()));
    plots.add(file);
  }

  /** Writes the files, and returns the text for standard output. */
  String write() {
    tables.removeIf(ResultTable::isEmpty);
    plotTimes();
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("format_version", FORMAT_VERSION);
    json.put("suite", suite);
    json.put("command", commandLine);
    json.put("date", java.time.Instant.now().toString());
    json.put("machine", machine);
    json.put("tables", tables.stream().map(ResultTable::json).toList());
    json.put("missing", missing);
    json.put("plots", plots);
    String markdown = markdown();
    jsonFile.writeText(out -> out.write(Json.indented(json) + "\n"));
    markdownFile.writeText(out -> out.write(markdown));
    return options.json ? Json.compact(json) + "\n" : markdown;
  }

  private void plotTimes() {
    List<Bars> panels = tables.stream().flatMap(table -> table.bars().stream()).toList();
    if (!panels.isEmpty()) {
      int rows = tables.stream().mapToInt(ResultTable::size).max().orElseThrow();
      Figure figure = Figure.of(panels.toArray(new Bars[0]));
      figure("times", figure.panelSize(720, 100 + 24 * rows).columns(panels.size() > 3 ? 2 : 1));
    }
  }

  private String markdown() {
    StringBuilder text = new StringBuilder("# `" + commandLine + "`\n");
    for (ResultTable table : tables) {
      text.append('\n').append(table.markdown());
    }
    appendList(text, "Missing", missing);
    appendList(text, "Machine", machine);
    for (String plot : plots) {
      text.append("\n![").append(plot).append("](").append(plot).append(")\n");
    }
    return text.toString();
  }

  private static void appendList(StringBuilder text, String title, Map<String, String> entries) {
    if (!entries.isEmpty()) {
      text.append("\n## ").append(title).append("\n\n");
      entries.forEach((key, value) -> text.append("- " + key + ": " + value + "\n"));
    }
  }
}
