package io.sparsolve.data;

import io.sparsolve.MatrixData;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.output.Decimals;
import io.sparsolve.io.internal.table.Column;
import io.sparsolve.io.internal.table.Table;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The columns that are neither features nor the target, such as weights, folds and agents. */
final class SideColumns {
  private final Map<String, double[]> numbers = new HashMap<>();
  private final Map<String, Function<int[], Categories>> labels = new HashMap<>();

  private @Nullable String weights;
  private @Nullable String offset;
  private String offsetName = "";

  /** Reads the columns from a table, and tells the filter where they are missing. */
  Set<Column> take(Table table, TableOptions options, RowFilter filter) {
    Set<Column> taken = new HashSet<>();
    weights = options.weights();
    offset = options.offset();
    for (String name : options.numberColumns()) {
      Column column = Columns.find(table, name);
      double[] values = Columns.numbers(table, column);
      filter.add(Columns.missing(values), row -> table.place(row, column));
      numbers.put(name, values);
      offsetName = name.equals(offset) ? column.name() : offsetName;
      for (int row = 0; name.equals(weights) && row < values.length; row++) {
        if (values[row] < 0) {
          throw Inputs.invalid(table.place(row, column), "a weight cannot be negative");
        }
      }
      taken.add(column);
    }
    for (String name : options.labelColumns()) {
      Column column = Columns.find(table, name);
      BitSet unnamed = new BitSet();
      IntStream.range(0, table.rows()).filter(column::isMissing).forEach(unnamed::set);
      filter.add(unnamed, row -> table.place(row, column));
      labels.put(name, kept -> Categories.of(column, kept));
      taken.add(column);
    }
    return taken;
  }

  /** Does the same for a matrix, and returns the columns' positions. */
  BitSet take(
      MatrixData matrix, ToIntFunction<String> position, TableOptions options, RowFilter filter) {
    BitSet taken = new BitSet();
    weights = options.weights();
    offset = options.offset();
    offsetName = offset == null ? "" : "x" + offset.replaceAll("\\D", "");
    for (String name : options.numberColumns()) {
      taken.set(position.applyAsInt(name));
      numbers.put(name, MatrixSelection.column(matrix, position.applyAsInt(name)));
    }
    for (String name : options.labelColumns()) {
      taken.set(position.applyAsInt(name));
      double[] values = MatrixSelection.column(matrix, position.applyAsInt(name));
      labels.put(name, kept -> Categories.of(TargetColumn.pick(values, kept), Decimals::of));
    }
    if (!taken.isEmpty()) {
      filter.add(matrix, taken.stream().toArray());
    }
    return taken;
  }

  /** Returns the column of the weights, as the options name it. */
  @Nullable String weights() {
    return weights;
  }

  @Nullable String offset() {
    return offset;
  }

  /** Returns the offset's column as new data will name it, or nothing if there is none. */
  String offsetName() {
    return offsetName;
  }

  Map<String, double[]> numbers(int[] kept) {
    Map<String, double[]> selected = new HashMap<>();
    numbers.forEach((name, values) -> selected.put(name, TargetColumn.pick(values, kept)));
    return selected;
  }

  Map<String, Categories> labels(int[] kept) {
    Map<String, Categories> selected = new HashMap<>();
    labels.forEach((name, select) -> selected.put(name, select.apply(kept)));
    return selected;
  }
}
