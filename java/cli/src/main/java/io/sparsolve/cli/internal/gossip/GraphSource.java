package io.sparsolve.cli.internal.gossip;

import io.sparsolve.BackendException;
import io.sparsolve.InvalidInputException;
import io.sparsolve.data.GraphFiles;
import io.sparsolve.data.NamedGraph;
import io.sparsolve.gossip.Graph;
import io.sparsolve.io.ReadOptions;
import io.sparsolve.io.internal.format.MatrixSource;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** The value of {@code --graph}: a family with its size, or a file. */
record GraphSource(String text) {
  private static final String FORMS =
      "chain:N, ring:N, grid:RxC, star:N, complete:N, er:N[:DEGREE] or a file";
  private static final Pattern FAMILY = Pattern.compile("([a-zA-Z][a-zA-Z-]+)(?::([^/\\\\]*))?");
  private static final Pattern COUNT = Pattern.compile("\\d{1,9}");

  /** Returns the files that {@link #load} reads. */
  List<Path> inputs() {
    return isFamily() ? List.of() : List.of(MatrixSource.parse(text).path());
  }

  NamedGraph load(long seed, GraphFiles.Form form, ReadOptions layout, Consumer<String> warnings) {
    if (!isFamily()) {
      NamedGraph file = GraphFiles.read(text, layout, form);
      file.notes().forEach(warnings);
      return file;
    }
    try {
      return NamedGraph.of(generate(seed), "--graph " + text);
    } catch (InvalidInputException e) {
      throw new InvalidInputException("--graph " + text + ": " + e.getMessage(), e);
    } catch (BackendException e) {
      throw new BackendException("--graph " + text + ": " + e.getMessage(), e);
    }
  }

  private boolean isFamily() {
    return FAMILY.matcher(text).matches() && !new File(text).exists();
  }

  private Graph generate(long seed) {
    String[] parts = text.toLowerCase(Locale.ROOT).split(":", -1);
    String size = parts.length == 2 ? parts[1] : "";
    return switch (parts[0]) {
      case "chain" -> Graph.chain(count(size));
      case "ring" -> Graph.ring(count(size));
      case "star" -> Graph.star(count(size));
      case "complete" -> Graph.complete(count(size));
      case "grid" -> grid(size.split("[x×]", -1));
      case "er", "erdos-renyi" -> erdosRenyi(parts, seed);
      default -> throw misspelt();
    };
  }

  /** A single number is the count of agents, in the squarest grid that has exactly so many. */
  private static Graph grid(String[] sides) {
    if (sides.length > 2) {
      throw misspelt();
    }
    int first = count(sides[0]);
    if (sides.length == 2) {
      return Graph.grid(first, count(sides[1]));
    }
    int rows = Math.max(1, (int) Math.sqrt(first));
    while (first % rows != 0) {
      rows--;
    }
    return Graph.grid(rows, first / rows);
  }

  /** No connected graph has a mean degree below 1, so such a number is the chance of an edge. */
  private static Graph erdosRenyi(String[] parts, long seed) {
    if (parts.length < 2 || parts.length > 3) {
      throw misspelt();
    }
    int nodes = count(parts[1]);
    if (parts.length == 2) {
      return Graph.erdosRenyi(nodes, Math.log(Math.max(nodes, 1)) + 2, seed);
    }
    if (!parts[2].matches("(\\d+\\.?\\d*|\\.\\d+)(e[-+]?\\d{1,3})?")) {
      throw misspelt();
    }
    double density = Double.parseDouble(parts[2]);
    return Graph.erdosRenyi(nodes, density < 1 ? density * Math.max(nodes - 1, 1) : density, seed);
  }

  private static int count(String digits) {
    if (!COUNT.matcher(digits).matches()) {
      throw misspelt();
    }
    return Integer.parseInt(digits);
  }

  private static InvalidInputException misspelt() {
    return new InvalidInputException("expected " + FORMS);
  }
}
