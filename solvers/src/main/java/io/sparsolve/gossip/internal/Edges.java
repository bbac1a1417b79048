package io.sparsolve.gossip.internal;

import io.sparsolve.BackendException;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.InvalidInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A list of weighted edges as it was given, with any loops, repeats and zero weights. */
public final class Edges {
  /** The Laplacian's entries, two for each edge and one for each node, must fit in an array. */
  static final int MOST_EDGES = 500_000_000;

  static final int MOST_NODES = 50_000_000;

  /** The list, and both directions of each edge in a matrix that is being sorted. */
  private static final int BYTES_AN_EDGE = 64;

  private static final int COMPONENTS_SHOWN = 6;
  private static final int MEMBERS_SHOWN = 5;

  private final int nodes;
  private final int[] from;
  private final int[] to;
  private final double[] weights;

  public Edges(int nodes, int[] from, int[] to, double[] weights) {
    requireSize(nodes, from.length);
    if (to.length != from.length || weights.length != from.length) {
      throw new InvalidInputException("the edges' ends and weights differ in number");
    }
    for (int k = 0; k < from.length; k++) {
      if (Math.min(from[k], to[k]) < 0 || Math.max(from[k], to[k]) >= nodes) {
        throw new InvalidInputException(
            "the edge " + from[k] + "-" + to[k] + " leaves the nodes 0 to " + (nodes - 1));
      }
      if (!(weights[k] >= 0) || Double.isInfinite(weights[k])) {
        throw new InvalidInputException(
            "the edge %s-%s has the weight %s; weights must be finite and not negative"
                .formatted(from[k], to[k], weights[k]));
      }
    }
    this.nodes = nodes;
    this.from = from;
    this.to = to;
    this.weights = weights;
  }

  public static double[] unitWeights(int count) {
    double[] weights = new double[count];
    Arrays.fill(weights, 1);
    return weights;
  }

  static void requireSize(long nodes, double edges) {
    if (nodes < 1 || nodes > MOST_NODES) {
      throw new InvalidInputException(
          "a graph must have from 1 to " + MOST_NODES + " nodes, not " + nodes);
    }
    if (edges > MOST_EDGES) {
      throw new InvalidInputException(
          "a graph may have at most " + MOST_EDGES + " edges, not " + (long) edges);
    }
    long bytes = (long) (BYTES_AN_EDGE * edges);
    if (bytes > Runtime.getRuntime().maxMemory()) {
      throw new BackendException(
          "a graph of "
              + nodes
              + " nodes and "
              + (long) edges
              + " edges needs "
              + bytes
              + " bytes, and the Java heap has "
              + Runtime.getRuntime().maxMemory()
              + "; raise it with -Xmx");
    }
  }

  /** Returns the graph, or refuses it with a list of its components, whose nodes it names. */
  public Topology connectedGraph(IntFunction<String> names) {
    List<List<Integer>> components = components();
    if (components.size() > 1) {
      StringJoiner list = new StringJoiner(", ");
      components.stream().limit(COMPONENTS_SHOWN).forEach(c -> list.add(describe(c, names)));
      int hidden = components.size() - COMPONENTS_SHOWN;
      throw new InvalidInputException(
          "the graph is not connected, so the agents cannot agree; it has "
              + components.size()
              + " components: "
              + list
              + (hidden > 0 ? " and " + hidden + " more" : ""));
    }
    return new Topology(laplacian(), null);
  }

  /** Returns the nodes of each component, in the order of their lowest nodes. */
  List<List<Integer>> components() {
    int[] parent = new int[nodes];
    Arrays.setAll(parent, i -> i);
    for (int k = 0; k < from.length; k++) {
      if (isLink(k)) {
        parent[root(parent, from[k])] = root(parent, to[k]);
      }
    }
    Map<Integer, List<Integer>> members = new LinkedHashMap<>();
    for (int i = 0; i < nodes; i++) {
      members.computeIfAbsent(root(parent, i), _ -> new ArrayList<>()).add(i);
    }
    return List.copyOf(members.values());
  }

  /** Returns the Laplacian, with every diagonal entry stored. */
  HostSparseMatrix laplacian() {
    int links = (int) IntStream.range(0, from.length).filter(this::isLink).count();
    int[] rows = new int[2 * links + nodes];
    int[] columns = new int[rows.length];
    int count = 0;
    for (; count < nodes; count++) {
      rows[count] = count;
      columns[count] = count;
    }
    for (int k = 0; k < from.length; k++) {
      if (isLink(k)) {
        rows[count] = from[k];
        columns[count++] = to[k];
        rows[count] = to[k];
        columns[count++] = from[k];
      }
    }
    HostSparseMatrix pattern =
        HostSparseMatrix.ofEntries(nodes, nodes, rows, columns, new double[rows.length]);
    double[] values = new double[pattern.values().length];
    for (int k = 0; k < from.length; k++) {
      if (isLink(k)) {
        int forward = position(pattern, from[k], to[k]);
        values[forward] = Math.min(values[forward], -weights[k]);
        values[position(pattern, to[k], from[k])] = values[forward];
      }
    }
    int[] starts = pattern.rowStarts();
    for (int i = 0; i < nodes; i++) {
      double degree = 0;
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        degree -= values[k];
      }
      if (degree > 1e300 || (nodes > 1 && degree < 1e-300)) {
        throw new InvalidInputException("the edges' weights are too extreme; rescale them");
      }
      values[position(pattern, i, i)] = degree;
    }
    return HostSparseMatrix.ofCompressedRows(nodes, nodes, starts, pattern.columnIndices(), values);
  }

  private boolean isLink(int edge) {
    return from[edge] != to[edge] && weights[edge] > 0;
  }

  private static int position(HostSparseMatrix matrix, int row, int column) {
    int[] starts = matrix.rowStarts();
    return Arrays.binarySearch(matrix.columnIndices(), starts[row], starts[row + 1], column);
  }

  private static int root(int[] parent, int node) {
    int at = node;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }

  private static String describe(List<Integer> component, IntFunction<String> names) {
    StringJoiner members = new StringJoiner(", ", "{", "}");
    component.stream().limit(MEMBERS_SHOWN).forEach(node -> members.add(names.apply(node)));
    if (component.size() > MEMBERS_SHOWN) {
      members.add("... " + component.size() + " nodes in all");
    }
    return members.toString();
  }
}
