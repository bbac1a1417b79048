package io.sparsolve.data;

import io.sparsolve.MatrixData;
import io.sparsolve.fit.Loss;
import io.sparsolve.io.MatrixFile;
import io.sparsolve.io.ReadOptions;
import io.sparsolve.io.internal.format.Format;
import io.sparsolve.io.internal.format.MatrixSource;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.layout.Purpose;
import io.sparsolve.io.internal.output.Decimals;
import io.sparsolve.io.internal.table.Column;
import io.sparsolve.io.internal.table.Table;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The targets of all rows, from wherever they come, before incomplete rows are left out. */
final class TargetColumn {
  private final int rows;
  private final BitSet missing;
  private final IntFunction<String> place;
  private final Function<int[], Targets> select;

  private TargetColumn(
      int rows, BitSet missing, IntFunction<String> place, Function<int[], Targets> select) {
    this.rows = rows;
    this.missing = missing;
    this.place = place;
    this.select = select;
  }

  /** Without a stated loss, a column of two words is taken as classes. */
  static TargetColumn of(Table table, Column column, TableOptions options) {
    String name = table.hasHeader() || table.columns().size() > 1 ? column.name() : "";
    IntFunction<String> place = row -> table.place(row, column);
    boolean words =
        !column.isNumeric()
            && column.levels().size() >= 2
            && 2 * column.levels().size() <= Math.max(4, table.rows())
            && column.levels().stream().allMatch(level -> Categories.number(level) == null);
    if (options.wantsClasses() || (options.loss() == null && words)) {
      return new TargetColumn(
          table.rows(),
          Columns.missing(table, column),
          place,
          kept ->
              Targets.ofClasses(
                  table.path().toString(), name, Categories.of(column, kept), options));
    }
    return regression(name, Columns.numbers(table, column), options, place);
  }

  static TargetColumn of(
      String source,
      String name,
      double[] values,
      TableOptions options,
      DoubleFunction<String> spelling) {
    IntFunction<String> place = row -> source + ": the target of row " + (row + 1);
    for (int i = 0; i < values.length; i++) {
      if (Double.isInfinite(values[i])) {
        throw Inputs.invalid(place.apply(i), "the value is infinite");
      }
    }
    if (!options.wantsClasses()) {
      return regression(name, values, options, place);
    }
    return new TargetColumn(
        values.length,
        Columns.missing(values),
        place,
        kept ->
            Targets.ofClasses(source, name, Categories.of(pick(values, kept), spelling), options));
  }

  /** Reads a file of targets, which must have a value for each of {@code rows} rows. */
  static TargetColumn read(
      MatrixSource source, TableOptions options, MatrixSource features, int rows) {
    TargetColumn column = null;
    if (Format.detect(source.path()) == Format.DELIMITED) {
      column = fromTable(options, source, rows);
    }
    if (column == null) {
      MatrixFile file = source.read(options.text());
      file.notes().forEach(options.warnings());
      MatrixData data = file.asColumns(rows);
      if (data.columns() != 1) {
        throw Inputs.invalid(source, "the targets must be one column, not a " + data);
      }
      column = of(source.toString(), "", data.toDense().toArray(), options, Decimals::of);
    }
    if (column.rows != rows) {
      throw Inputs.invalid(
          source, column.rows + " targets for the " + rows + " rows of " + features);
    }
    return column;
  }

  void addMissingTo(RowFilter filter) {
    filter.add(missing, place);
  }

  Targets select(int[] kept) {
    return select.apply(kept);
  }

  static double[] pick(double[] values, int[] rows) {
    return Arrays.stream(rows).mapToDouble(row -> values[row]).toArray();
  }

  /** Returns null for a single row of numbers, which is a vector lying on its side. */
  private static @Nullable TargetColumn fromTable(
      TableOptions options, MatrixSource source, int rows) {
    ReadOptions text = source.ofTable(options.text());
    Table table = Table.read(source.path(), text, Purpose.ALIGNED, Set.of(), Set.of());
    if (table.rows() == 1 && table.columns().size() == rows && rows > 1) {
      return null;
    }
    if (table.columns().size() == 1
        && Math.abs(table.rows() - rows) == 1
        && options.text().header().isEmpty()) {
      // A column of words does not show whether its first line is a heading; the count does.
      boolean headed = table.rows() > rows;
      Column only = table.columns().getFirst();
      boolean firstIsUnique =
          IntStream.range(1, table.rows()).noneMatch(row -> only.text(row).equals(only.text(0)));
      if (!only.isNumeric()
          && headed != table.hasHeader()
          && (headed ? firstIsUnique : only.levels().contains(only.name()))) {
        table =
            Table.read(source.path(), text.withHeader(headed), Purpose.ALIGNED, Set.of(), Set.of());
      }
    }
    table.notes().forEach(options.warnings());
    if (options.target() == null && table.columns().size() > 1) {
      throw Inputs.invalid(
          source,
          "name the target with --target; the columns are " + Inputs.quoteAll(table.names()));
    }
    Column column =
        options.target() == null
            ? table.columns().getFirst()
            : Columns.find(table, options.target());
    return of(table, column, options);
  }

  private static TargetColumn regression(
      String name, double[] values, TableOptions options, IntFunction<String> place) {
    Loss loss = Objects.requireNonNullElse(options.loss(), Loss.SQUARED);
    for (int row = 0; loss == Loss.POISSON && row < values.length; row++) {
      if (values[row] < 0) {
        throw Inputs.invalid(place.apply(row), "the Poisson loss needs counts of at least 0");
      }
    }
    return new TargetColumn(
        values.length,
        Columns.missing(values),
        place,
        kept -> new Targets(name, loss, pick(values, kept), List.of()));
  }
}
