package io.sparsolve.data;

import io.sparsolve.InvalidInputException;
import io.sparsolve.gossip.Graph;
import io.sparsolve.io.internal.input.Inputs;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** A graph, with what its file calls the nodes. */
public final class NamedGraph {
  private final Graph graph;
  private final String source;
  private final List<String> names;
  private final List<String> notes;

  NamedGraph(Graph graph, String source, List<String> names, List<String> notes) {
    this.graph = graph;
    this.source = source;
    this.names = names;
    this.notes = List.copyOf(notes);
  }

  /** Wraps a graph whose nodes have only positions. Messages call it {@code source}. */
  public static NamedGraph of(Graph graph, String source) {
    return new NamedGraph(graph, source, List.of(), List.of());
  }

  /** Returns the graph. */
  public Graph graph() {
    return graph;
  }

  /** Returns the nodes as an edge list calls them, or none if they have only positions. */
  public List<String> names() {
    return names;
  }

  /** Returns the assumptions made in reading the file that its user should hear of. */
  public List<String> notes() {
    return notes;
  }

  /** Returns the node that holds each row, given a dataset's column of agents. */
  public int[] owners(Categories agents) {
    List<String> labels = agents.names();
    int[] nodes = names.isEmpty() ? byPosition(labels) : byName(labels);
    return Arrays.stream(agents.codes()).map(code -> nodes[code]).toArray();
  }

  private int[] byName(List<String> labels) {
    Map<Object, Integer> positions = new HashMap<>();
    for (int node = 0; node < names.size(); node++) {
      positions.putIfAbsent(value(names.get(node)), node);
      positions.put(names.get(node), node);
    }
    int[] nodes = new int[labels.size()];
    for (int k = 0; k < nodes.length; k++) {
      String label = labels.get(k);
      Integer node = positions.getOrDefault(label, positions.get(value(label)));
      if (node == null) {
        throw new InvalidInputException(
            "%s: the agent %s of the data is not a node; the nodes run from %s to %s"
                .formatted(
                    source,
                    Inputs.quote(label),
                    Inputs.quote(names.getFirst()),
                    Inputs.quote(names.getLast())));
      }
      nodes[k] = node;
    }
    return nodes;
  }

  /** Agents numbered from 1 or from 0 take those places. Others take the nodes in sorted order. */
  private int[] byPosition(List<String> labels) {
    double[] numbers =
        labels.stream()
            .mapToDouble(label -> value(label) instanceof BigDecimal n ? n.doubleValue() : -1)
            .toArray();
    for (int base : new int[] {1, 0}) {
      if (Arrays.stream(numbers)
          .allMatch(n -> n == Math.rint(n) && n >= base && n - base < graph.nodes())) {
        return Arrays.stream(numbers).mapToInt(n -> (int) n - base).toArray();
      }
    }
    if (labels.size() > graph.nodes()) {
      throw new InvalidInputException(
          "%s: the data name %s agents, but the graph has room for %s"
              .formatted(source, labels.size(), graph.nodes()));
    }
    return IntStream.range(0, labels.size()).toArray();
  }

  /** Returns what is the same for 7, 07 and 7.0. */
  private static Object value(String label) {
    return Objects.requireNonNullElse(Categories.number(label), label);
  }
}
