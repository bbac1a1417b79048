package io.sparsolve.data;

import io.sparsolve.io.internal.format.MatrixSource;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.layout.Purpose;
import io.sparsolve.io.internal.table.Column;
import io.sparsolve.io.internal.table.Table;
import io.sparsolve.io.internal.table.TimeColumn;
import io.sparsolve.io.internal.text.Times;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Turns a delimited file into training data. */
final class TableData {
  /** Below this many rows, a column of distinct words may well be categories. */
  private static final int FEW_ROWS = 20;

  private final TableOptions options;
  private final Table table;
  private final MatrixSource source;
  private final Set<Column> categorical = new HashSet<>();
  private final Map<Column, TimeColumn> times = new HashMap<>();

  TableData(MatrixSource source, TableOptions options) {
    this.source = source;
    this.options = options;
    Set<String> words = new HashSet<>(options.categorical());
    if (options.target() != null && options.wantsClasses() && options.targetFile() == null) {
      words.add(options.target());
    }
    Purpose purpose = options.targetFile() == null ? Purpose.TABLE : Purpose.ALIGNED;
    table =
        Table.read(
            source.path(),
            source.ofTable(options.text()),
            purpose,
            Set.copyOf(options.labelColumns()),
            words);
    table.notes().forEach(options.warnings());
    options.categorical().forEach(name -> categorical.add(Columns.find(table, name)));
  }

  Dataset dataset() {
    Set<Column> columns = new LinkedHashSet<>(table.columns());
    options.ignored().forEach(name -> columns.remove(Columns.find(table, name)));
    RowFilter filter = new RowFilter(source.toString(), table.rows(), options.dropMissing());
    SideColumns side = new SideColumns();
    columns.removeAll(side.take(table, options, filter));
    leaveOutStrays(columns);
    TargetColumn target = takeTarget(columns);
    target.addMissingTo(filter);
    requireFeatures(columns);
    for (Column column : columns) {
      readTimes(column);
      TimeColumn time = times.get(column);
      BitSet missing =
          time != null
              ? Columns.missing(time.days())
              : isCategorical(column)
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
    Schema schema = new Schema(inputs, table.hasHeader(), table.columns().size(), Schema.NO_BASE);
    return new Dataset(
        source.toString(), features.build(), target.select(kept), schema, side, kept, table.rows());
  }

  /** A trailing delimiter, or a remark beside a row, makes a column with no name and few values. */
  private void leaveOutStrays(Set<Column> columns) {
    Column target =
        options.target() == null || options.targetFile() != null
            ? null
            : Columns.find(table, options.target());
    for (int j = 0; j < table.columns().size(); j++) {
      Column column = table.columns().get(j);
      if (table.isUnnamed(j)
          && columns.contains(column)
          && !column.equals(target)
          && !categorical.contains(column)) {
        int filled = table.rows() - Columns.missing(table, column).cardinality();
        boolean stray = 2 * filled <= table.rows();
        if (stray) {
          columns.remove(column);
        }
        warn(
            column,
            "has no name of its own"
                + (stray
                    ? " and " + filled + " of " + table.rows() + " values, and was left out"
                    : ", and was read as data; --ignore leaves it out"));
      }
    }
  }

  private void readTimes(Column column) {
    if (categorical.contains(column)) {
      return;
    }
    if (TimeColumn.isIn(table, column)) {
      times.put(column, TimeColumn.read(table, column, null, options.warnings()));
      warn(
          column,
          "holds dates or times, which were read as days since 1970-01-01 00:00; if they are names, give --categorical");
    } else if (column.isNumeric() && TimeColumn.isCompact(column)) {
      warn(column, "was read as numbers; if they are dates, as 20240131, give --date-order ymd");
    } else if (!column.isNumeric()
        && column.levels().size() > 1
        && column.levels().stream().allMatch(Times::resemblesOne)) {
      warn(
          column,
          "became categories; if "
              + Inputs.quote(column.levels().getFirst())
              + " is a date or a time, write it as 2024-01-31 or 2024-01-31T12:00+01:00");
    }
  }

  private void warn(Column column, String message) {
    options.warnings().accept(source + ": column " + Inputs.quote(column.name()) + " " + message);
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
    table.refuseStrayText(column, "; if the column holds categories, give --categorical");
    return !column.isNumeric();
  }

  private InputColumn encode(Column column, int[] kept, FeatureMatrix features) {
    TimeColumn time = times.get(column);
    if (time != null) {
      features.addNumbers(row -> time.days()[kept[row]]);
      return InputColumn.ofTimes(column.name(), time.order());
    }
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
        new InputColumn(column.name(), levels.names(), count == 2 && options.intercept(), null);
    features.addCategories(input, row -> levels.codes()[row]);
    return input;
  }
}
