package io.sparsolve.data;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.MatrixData;
import io.sparsolve.gossip.Graph;
import io.sparsolve.gossip.internal.Edges;
import io.sparsolve.io.MatrixFile;
import io.sparsolve.io.ReadOptions;
import io.sparsolve.io.internal.format.Format;
import io.sparsolve.io.internal.format.MatrixSource;
import io.sparsolve.io.internal.input.Copies;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.output.Decimals;
import io.sparsolve.io.internal.table.AdjacencyTable;
import io.sparsolve.io.internal.table.EdgeList;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Reads a graph from a list of edges or from an adjacency matrix. */
public final class GraphFiles {
  /** What a table of a graph holds. */
  public enum Form {
    /** Whichever of the two it can be. */
    AUTO,
    /** Two nodes and perhaps a weight in each row. */
    EDGES,
    /** A row and a column for each node. */
    MATRIX
  }

  private GraphFiles() {}

  /** Reads a connected graph, or raises {@link InvalidInputException} with the cause. */
  public static NamedGraph read(Path file) {
    return read(new MatrixSource(file, null), ReadOptions.defaults(), Form.AUTO);
  }

  /** Reads a source that is named as on the command line, such as {@code bus.mat:Problem.A}. */
  public static NamedGraph read(String source, ReadOptions text) {
    return read(source, text, Form.AUTO);
  }

  /** Also says what a table holds, since a square one of three rows may hold either. */
  public static NamedGraph read(String source, ReadOptions text, Form form) {
    return read(MatrixSource.parse(source), text, form);
  }

  private static NamedGraph read(MatrixSource source, ReadOptions text, Form form) {
    return Copies.during(
        () -> {
          Format format = Format.detect(source.path());
          if (format != Format.DELIMITED && format != Format.LIBSVM) {
            MatrixFile file = source.read(ReadOptions.defaults());
            return ofAdjacency(source.toString(), file.data(), List.of(), file.notes());
          }
          // The text options describe the data file, so they apply here only if detection fails.
          try {
            return readTable(source, source.ofTable(ReadOptions.defaults()), form);
          } catch (InvalidInputException undetected) {
            return readTable(source, source.ofTable(text), form);
          }
        });
  }

  private static NamedGraph readTable(MatrixSource source, ReadOptions text, Form form) {
    AdjacencyTable square = form == Form.EDGES ? null : AdjacencyTable.read(source.path(), text);
    if (square == null && form == Form.MATRIX) {
      throw Inputs.invalid(
          source, "this is not a square table of numbers, with or without the nodes' names");
    }
    if (square == null || (form == Form.AUTO && square.isRatherEdges())) {
      return ofEdges(source.toString(), EdgeList.read(source.path(), text));
    }
    List<String> notes = new ArrayList<>(square.notes());
    if (form == Form.AUTO && (square.fitsEdges() || !square.isUsual())) {
      if (square.fitsEdges() && square.isSimpleAsEdges()) {
        throw Inputs.invalid(
            source,
            "it may be an adjacency matrix or a list of edges; give --graph-form matrix or --graph-form edges");
      }
      notes.add(
          source + ": read as an adjacency matrix; if it lists edges, give --graph-form edges");
    }
    return ofAdjacency(source.toString(), square.matrix(), square.names(), notes);
  }

  private static NamedGraph ofEdges(String name, EdgeList list) {
    List<String> notes = new ArrayList<>(list.notes());
    List<String> nodes = list.nodes();
    int[] from = list.from();
    int[] to = list.to();
    double[] weights = list.weights();
    Map<Long, Double> seen = new HashMap<>();
    int conflict = -1;
    for (int k = 0; k < weights.length; k++) {
      if (weights[k] < 0) {
        throw new InvalidInputException(
            "%s: line %s: the edge from %s to %s has the negative weight %s"
                .formatted(
                    name,
                    list.line(k),
                    Inputs.quote(nodes.get(from[k])),
                    Inputs.quote(nodes.get(to[k])),
                    Decimals.of(weights[k])));
      }
      if (list.isWeighted() && conflict < 0 && from[k] != to[k]) {
        long pair = (long) Math.min(from[k], to[k]) * nodes.size() + Math.max(from[k], to[k]);
        Double earlier = seen.putIfAbsent(pair, weights[k]);
        conflict = earlier != null && earlier != weights[k] ? k : -1;
      }
    }
    Graph graph = connected(name, nodes.size(), from, to, weights, nodes::get);
    if (conflict >= 0) {
      notes.add(
          "%s: line %s repeats an edge with another weight; each edge keeps its largest"
              .formatted(name, list.line(conflict)));
    }
    return new NamedGraph(graph, name, nodes, notes);
  }

  private static NamedGraph ofAdjacency(
      String name, MatrixData matrix, List<String> names, List<String> notes) {
    int nodes = matrix.rows();
    if (matrix.columns() != nodes) {
      throw new InvalidInputException(
          "%s: an adjacency matrix must be square, not %sx%s; save a list of edges as text"
              .formatted(name, nodes, matrix.columns()));
    }
    List<int[]> ends = new ArrayList<>();
    for (int i = 0; i < nodes; i++) {
      IntStream columns =
          matrix instanceof HostSparseMatrix sparse
              ? Arrays.stream(
                  sparse.columnIndices(), sparse.rowStarts()[i], sparse.rowStarts()[i + 1])
              : IntStream.range(0, nodes);
      for (int j : columns.toArray()) {
        double weight = matrix.get(i, j);
        if (!(weight >= 0) || Double.isInfinite(weight)) {
          throw new InvalidInputException(
              "%s: row %s, column %s: the weight %s is negative or not finite"
                  .formatted(name, i + 1, j + 1, Decimals.of(weight)));
        } else if (weight > 0) {
          ends.add(new int[] {i, j});
        }
      }
    }
    int[] from = ends.stream().mapToInt(edge -> edge[0]).toArray();
    int[] to = ends.stream().mapToInt(edge -> edge[1]).toArray();
    double[] weights = ends.stream().mapToDouble(edge -> matrix.get(edge[0], edge[1])).toArray();
    Graph graph =
        connected(
            name,
            nodes,
            from,
            to,
            weights,
            node -> names.isEmpty() ? Integer.toString(node + 1) : names.get(node));
    return new NamedGraph(graph, name, names, notes);
  }

  private static Graph connected(
      String name, int nodes, int[] from, int[] to, double[] weights, IntFunction<String> names) {
    try {
      return new Edges(nodes, from, to, weights).connectedGraph(names);
    } catch (InvalidInputException e) {
      throw new InvalidInputException(name + ": " + e.getMessage(), e);
    }
  }
}
