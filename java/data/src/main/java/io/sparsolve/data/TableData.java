package io.sparsolve.data;

import io.sparsolve.io.internal.format.MatrixSource;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.table.Column;
import io.sparsolve.io.internal.table.Table;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Turns a delimited file into training data. */
final class TableData {
  /** Below this many rows, a column of distinct words may well be categories. */
  private static final int FEW_ROWS = 20;

  private final TableOptions options;
  private final Table table;
  private final MatrixSource source;
  private final Set<Column> categorical = new HashSet<>();

  TableData(MatrixSource source, TableOptions options) {
    this.source = source;
    this.options = options;
    Set<String> exact = new HashSet<>(options.categorical());
    exact.addAll(options.labelColumns());
    if (options.target() != null && options.wantsClasses() && options.targetFile() == null) {
      exact.add(options.target());
    }
    table = Table.read(source.path(), options.text(), exact);
    table.notes().forEach(options.warnings());
    options.categorical().forEach(name -> categorical.add(Columns.find(table, name)));
  }

  Dataset dataset() {
    Set<Column> columns = new LinkedHashSet<>(table.columns());
    options.ignored().forEach(name -> columns.remove(Columns.find(table, name)));
    RowFilter filter = new RowFilter(source.toString(), table.rows(), options.dropMissing());
    SideColumns side = new SideColumns();
    columns.removeAll(side.take(table, options, filter));
    TargetColumn target = takeTarget(columns);
    target.addMissingTo(filter);
    requireFeatures(columns);
    for (Column column : columns) {
      BitSet missing =
          isCategorical(column)
              ? Columns.missing(table, column)
              : Columns.missing(Columns.numbers(table, column));
      if (missing.cardinality() == table.rows()) {
        throw Inputs.invalid(
            source,
            "column " + Inputs.quote(column.name()) + " has no values; leave it out with --ignore");
      }
      filter.add(missing, row -> table.place(row, column));
    }
    int[] kept = filter.kept(options.warnings());
    FeatureMatrix features = new FeatureMatrix(source.toString(), kept.length);
    List<InputColumn> inputs = new ArrayList<>();
    for (Column column : columns) {
      inputs.add(encode(column, kept, features));
    }
    Schema schema = new Schema(inputs, table.hasHeader(), table.columns().size(), false);
    return new Dataset(
        source.toString(), features.build(), target.select(kept), schema, side, kept, table.rows());
  }

  private TargetColumn takeTarget(Set<Column> columns) {
    MatrixSource file = options.targetFile();
    if (file != null) {
      return TargetColumn.read(file, options, source, table.rows());
    }
    Column column;
    if (options.target() != null) {
      column = Columns.find(table, options.target());
    } else {
      requireFeatures(columns);
      column = List.copyOf(columns).getLast();
      options
          .warnings()
          .accept(
              "no --target was given, so the last column, "
                  + Inputs.quote(column.name())
                  + ", is the target");
    }
    columns.remove(column);
    return TargetColumn.of(table, column, options);
  }

  private void requireFeatures(Set<Column> columns) {
    if (columns.isEmpty()) {
      throw Inputs.invalid(source, "no column is left to serve as a feature");
    }
  }

  private boolean isCategorical(Column column) {
    if (categorical.contains(column)) {
      return true;
    }
    table.refuseStrayText(column);
    return !column.isNumeric();
  }

  private InputColumn encode(Column column, int[] kept, FeatureMatrix features) {
    if (column.isNumeric() && !categorical.contains(column)) {
      double[] values = column.numbers();
      features.addNumbers(row -> values[kept[row]]);
      return InputColumn.numeric(column.name());
    }
    Categories levels = Categories.of(column, kept);
    int count = levels.names().size();
    if (!categorical.contains(column) && kept.length >= FEW_ROWS && count > kept.length / 2) {
      options
          .warnings()
          .accept(
              "column "
                  + Inputs.quote(column.name())
                  + " became "
                  + count
                  + " categories; if it only labels the rows, leave it out with --ignore");
    }
    // With two levels and an intercept, a second indicator would only mirror the first.
    InputColumn input =
        new InputColumn(column.name(), levels.names(), count == 2 && options.intercept());
    features.addCategories(input, row -> levels.codes()[row]);
    return input;
  }
}
