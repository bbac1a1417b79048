package io.sparsolve.io.internal.table;

import io.sparsolve.HostMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.Precision;
import io.sparsolve.io.ReadOptions;
import io.sparsolve.io.internal.layout.DataRows;
import io.sparsolve.io.internal.layout.Layout;
import io.sparsolve.io.internal.layout.Purpose;
import io.sparsolve.io.internal.text.TextFile;
import io.sparsolve.io.internal.text.Words;
import java.io.IOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A square table of numbers, perhaps with the nodes' names above it, beside it, or both.
 *
 * @param names the nodes, or none
 */
public record AdjacencyTable(HostMatrix matrix, List<String> names, List<String> notes) {
  /** Returns null if the file is anything else. */
  public static @Nullable AdjacencyTable read(Path path, ReadOptions options) {
    AdjacencyTable found = null;
    // The table's own shape shows whether its first row is a header.
    for (boolean header : options.header().map(List::of).orElse(List.of(false, true))) {
      try {
        found =
            found == null
                ? read(new TextFile(path, options.withHeader(header).withIndexColumn(false)))
                : found;
      } catch (InvalidInputException | IOException notThisWay) {
        // The reader of edges meets any real fault too, and words it.
      }
    }
    return found;
  }

  private static @Nullable AdjacencyTable read(TextFile file) throws IOException {
    Layout layout = Layout.detect(file, Purpose.TABLE);
    int rows = 0;
    try (DataRows data = layout.open()) {
      while (rows <= layout.width() && data.next()) {
        // An empty corner shows that the numbers beside it are names.
        if (rows++ == 0 && layout.names().isEmpty() && data.text(0).isEmpty()) {
          return null;
        }
      }
    }
    int offset = layout.width() - rows;
    if (rows < 2 || offset < 0 || offset > 1) {
      return null;
    }
    BitSet labels = new BitSet();
    labels.set(0, offset);
    List<String> heads = IntStream.range(0, layout.width()).mapToObj(Integer::toString).toList();
    Table table = TableLoader.load(layout, heads, labels, new BitSet());
    List<String> names =
        layout.names().isEmpty() ? List.of() : layout.names().subList(offset, layout.width());
    List<String> beside =
        offset == 0
            ? names
            : IntStream.range(0, rows).mapToObj(table.columns().getFirst()::text).toList();
    boolean labelled =
        names.isEmpty()
            ? beside.stream().noneMatch(name -> name.matches("[-+.\\deE]+"))
            : Set.copyOf(names).equals(Set.copyOf(beside));
    // Without a corner above row names, a row of numbers above few columns is one more edge.
    boolean numbered =
        offset == 0 && rows <= 3 && names.stream().anyMatch(name -> name.matches("[-+.\\deE]+"));
    if (!labelled
        || numbered
        || Set.copyOf(beside).size() < beside.size()
        || (offset == 0
            && (rows <= 3 || names.contains("weight") || names.contains("source"))
            && EdgeList.namesEnds(names))) {
      return null;
    }
    HostMatrix matrix = HostMatrix.zeros(rows, rows, Precision.F64, HostMatrix.Order.COLUMN_MAJOR);
    for (int j = 0; j < rows; j++) {
      Column column =
          table.columns().get(offset + (names.isEmpty() ? j : names.indexOf(beside.get(j))));
      double[] weights = column.isNumeric() ? column.numbers() : table.parsed(column);
      for (int i = 0; i < rows; i++) {
        double weight =
            column.isMissing(i)
                ? 0
                : Double.isNaN(weights[i]) ? Words.truth(column.text(i)) : weights[i];
        if (Double.isNaN(weight)) {
          return null;
        }
        matrix.set(i, j, weight);
      }
      if (IntStream.range(0, rows).anyMatch(column::isMissing)) {
        file.note("cells without a value were read as 0, for no edge");
      }
    }
    return new AdjacencyTable(matrix, beside, file.notes());
  }

  /** Says whether the rows have the width of edges. */
  public boolean fitsEdges() {
    return matrix.rows() <= 3;
  }

  /** Says whether the rows fit edges and would be an odd matrix. */
  public boolean isRatherEdges() {
    return fitsEdges() && !isUsual();
  }

  /** Says whether the matrix has a zero diagonal or is symmetric; with two nodes, both. */
  public boolean isUsual() {
    int n = matrix.rows();
    boolean hollow = IntStream.range(0, n).allMatch(i -> matrix.get(i, i) == 0);
    boolean symmetric =
        IntStream.range(0, n)
            .allMatch(
                i -> IntStream.range(0, i).allMatch(j -> matrix.get(i, j) == matrix.get(j, i)));
    return n == 2 ? hollow && symmetric : hollow || symmetric;
  }

  /** Says whether, as edges, the rows would have whole nodes, no loop and no repetition. */
  public boolean isSimpleAsEdges() {
    Set<Set<Double>> edges = new HashSet<>();
    for (int i = 0; i < matrix.rows(); i++) {
      double from = matrix.get(i, 0);
      double to = matrix.get(i, 1);
      if (from == to
          || from != Math.rint(from)
          || to != Math.rint(to)
          || !edges.add(Set.of(from, to))) {
        return false;
      }
    }
    return true;
  }
}
