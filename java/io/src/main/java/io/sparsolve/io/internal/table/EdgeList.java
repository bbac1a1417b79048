package io.sparsolve.io.internal.table;

import io.sparsolve.io.ReadOptions;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.layout.DataRows;
import io.sparsolve.io.internal.layout.Layout;
import io.sparsolve.io.internal.layout.Purpose;
import io.sparsolve.io.internal.text.TextFile;
import io.sparsolve.io.internal.text.Words;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The edges of a graph as a file lists them: two nodes and perhaps a weight on each line. */
public final class EdgeList {
  private static final String END_NAMES =
      "[#%]?(source|target|from|to|src|dst|dest|destination|origin|head|tail|start|end|first|second|[uvij]"
          + "|(node|vertex|agent|bus)[ab])(node|vertex|agent|bus)?(id|name)?";

  /** Pairs that head a file, but that could as well be the names of two nodes. */
  private static final Set<String> NUMBERED_NAMES =
      Set.of("node1 node2", "vertex1 vertex2", "agent1 agent2", "v1 v2", "id1 id2", "name1 name2");

  private final Table table;
  private final List<String> nodes;
  private final int[] from;
  private final int[] to;
  private final double @Nullable [] weights;

  private EdgeList(Table table, Labels labels, double @Nullable [] weights) {
    this.table = table;
    this.weights = weights;
    List<String> names = labels.names();
    int[] order = inNumericOrder(names);
    int[] rank = new int[order.length];
    for (int k = 0; k < order.length; k++) {
      rank[order[k]] = k;
    }
    nodes = Arrays.stream(order).mapToObj(names::get).toList();
    from = Arrays.stream(labels.codes(0)).map(code -> rank[code]).toArray();
    to = Arrays.stream(labels.codes(1)).map(code -> rank[code]).toArray();
  }

  /** Reads a delimited file of two or three columns, with or without a header. */
  public static EdgeList read(Path path, ReadOptions options) {
    try {
      TextFile file = NetworkxEdges.simplified(new TextFile(path, options));
      Layout layout = Layout.detect(file, Purpose.EDGES);
      if (file.options().header().isPresent() || file.isTyped()) {
        return load(layout);
      }
      if (layout.names().isEmpty() && startsWithHeader(layout)) {
        EdgeList headed = read(path, options.withHeader(true));
        return headed.nodeInHeader().isEmpty() ? headed : load(layout);
      }
      EdgeList edges = load(layout);
      Optional<String> node = edges.nodeInHeader();
      if (node.isPresent()) {
        throw layout
            .file()
            .error(
                "the first row may be a header or an edge, since "
                    + Inputs.quote(node.get())
                    + " is also a node; give --header or --no-header");
      }
      return edges;
    } catch (IOException e) {
      throw Inputs.failure(path, e);
    }
  }

  /** Returns the names: in numeric order if all are integers, else in order of first appearance. */
  public List<String> nodes() {
    return nodes;
  }

  /** Returns each edge's first node, as a position in {@link #nodes()}. */
  public int[] from() {
    return from;
  }

  /** Returns each edge's second node, as a position in {@link #nodes()}. */
  public int[] to() {
    return to;
  }

  public boolean isWeighted() {
    return weights != null;
  }

  /** Returns each edge's finite weight, which is 1 where the file has none. */
  public double[] weights() {
    return weights != null ? weights : Arrays.stream(from).mapToDouble(_ -> 1).toArray();
  }

  /** Returns the line of the file that lists an edge. */
  public int line(int edge) {
    return table.line(edge);
  }

  /** Returns the assumptions made in reading the file, for the user to check. */
  public List<String> notes() {
    return table.notes();
  }

  private static EdgeList load(Layout layout) throws IOException {
    TextFile file = layout.file();
    List<String> names = TableLoader.names(layout);
    int[] roles = roles(file, names, !layout.names().isEmpty());
    BitSet exact = new BitSet();
    exact.set(roles[0]);
    exact.set(roles[1]);
    Table table = TableLoader.load(layout, names, exact, new BitSet());
    List<Column> columns = table.columns();
    Labels labels = table.labels(columns.get(roles[0]), columns.get(roles[1]));
    refuseStrayNode(table, labels);
    boolean weighted = roles[2] >= 0 && holdsWeights(file, table, columns.get(roles[2]));
    return new EdgeList(table, labels, weighted ? table.numbers(columns.get(roles[2])) : null);
  }

  /** A third column is not weights if it holds words under another name. */
  private static boolean holdsWeights(TextFile file, Table table, Column third) {

    if (table.hasHeader() && !Table.fold(third.name()).equals("weight")) {
      table.refuseStrayText(third);
      file.note(
          "column "
              + Inputs.quote(third.name())
              + (third.isNumeric() ? " was read as the weights" : " was left out"));
      return third.isNumeric();
    }
    return true;
  }

  /** Returns the columns of the two nodes and of the weight, or -1 for no weight. */
  private static int[] roles(TextFile file, List<String> names, boolean named) {
    List<String> folded = names.stream().map(Table::fold).toList();
    int weight = named ? folded.indexOf("weight") : -1;
    int[] ends =
        IntStream.range(0, names.size())
            .filter(j -> named && folded.get(j).matches(END_NAMES))
            .toArray();
    if (ends.length != 2) {
      ends = IntStream.range(0, names.size()).filter(j -> j != weight).toArray();
      if (ends.length < 2 || names.size() > 3) {
        throw file.error(
            "an edge list has two nodes and perhaps a weight on each line, but the rows have "
                + names.size()
                + (names.size() == 1 ? " field; see --delimiter" : " fields"));
      }
    }
    if (weight < 0 && names.size() > 3) {
      file.note("no column is named weight, so the edges were read as unweighted");
    }
    int third = names.size() == 3 ? 3 - ends[0] - ends[1] : -1;

    int first = folded.get(ends[0]).matches("(to|target|dst|dest).*") ? 1 : 0;
    return new int[] {ends[first], ends[1 - first], weight >= 0 ? weight : third};
  }

  /**
   * Among numbered nodes, NaN or a spreadsheet's error is a missing value and not one more node.
   */
  private static void refuseStrayNode(Table table, Labels labels) {
    List<String> words = labels.names().stream().filter(name -> !isInteger(name)).limit(2).toList();
    if (words.size() != 1 || labels.names().size() < 3) {
      return;
    }
    String word = words.getFirst();
    int code = labels.names().indexOf(word);
    int row = 0;
    while (labels.codes(0)[row] != code && labels.codes(1)[row] != code) {
      row++;
    }
    if (Words.isMissingNumber(word)
        || Words.isSpreadsheetError(word)
        || !Double.isNaN(Words.infinity(word))
        || word.matches(".*\\d.*")) {
      throw Inputs.invalid(
          table.path(),
          "line "
              + table.line(row)
              + ": "
              + Inputs.quote(word)
              + " is not an integer, as all the other nodes are");
    }
  }

  /** Among named nodes, a header can be known only by its words. */
  private static boolean startsWithHeader(Layout layout) throws IOException {
    try (DataRows rows = layout.open()) {
      if (!rows.next()) {
        return false;
      }
      return namesEnds(IntStream.range(0, layout.columns()).mapToObj(rows::text).toList());
    }
  }

  /** Says whether two of some names are those that head the ends of edges. */
  static boolean namesEnds(List<String> names) {
    List<String> words = names.stream().map(Table::fold).toList();
    return words.stream().filter(word -> word.matches(END_NAMES)).count() == 2
        || NUMBERED_NAMES.contains(String.join(" ", words));
  }

  private Optional<String> nodeInHeader() {
    return table.names().stream()
        .filter(name -> table.hasHeader() && !isInteger(name) && nodes.contains(name))
        .findFirst();
  }

  private static int[] inNumericOrder(List<String> names) {
    IntStream positions = IntStream.range(0, names.size());
    if (!names.stream().allMatch(EdgeList::isInteger)) {
      return positions.toArray();
    }
    long[] numbers = names.stream().mapToLong(Long::parseLong).toArray();
    return positions
        .boxed()
        .sorted(Comparator.comparingLong(k -> numbers[k]))
        .mapToInt(k -> k)
        .toArray();
  }

  private static boolean isInteger(String name) {
    int sign = name.startsWith("-") ? 1 : 0;
    return name.length() > sign
        && name.length() <= 18
        && name.chars().skip(sign).allMatch(c -> c >= '0' && c <= '9');
  }
}
