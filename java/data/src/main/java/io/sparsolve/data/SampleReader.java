package io.sparsolve.data;

import io.sparsolve.MatrixData;
import io.sparsolve.io.MatrixFile;
import io.sparsolve.io.ReadOptions;
import io.sparsolve.io.internal.format.Format;
import io.sparsolve.io.internal.format.MatrixSource;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.layout.Purpose;
import io.sparsolve.io.internal.libsvm.LabelledData;
import io.sparsolve.io.internal.libsvm.LibsvmReader;
import io.sparsolve.io.internal.output.Decimals;
import io.sparsolve.io.internal.table.Column;
import io.sparsolve.io.internal.table.Table;
import io.sparsolve.io.internal.table.TimeColumn;
import io.sparsolve.io.internal.text.RecordScanner;
import io.sparsolve.io.internal.text.TextFile;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads new data the way that a model's training data was read. */
final class SampleReader {
  private final LinearModel model;
  private final Schema schema;
  private final MatrixSource source;
  private final ReadOptions text;
  private final boolean dropMissing;
  private final Consumer<String> warnings;

  SampleReader(LinearModel model, MatrixSource source, TableOptions options) {
    this.model = model;
    this.source = source;
    text = options.text();
    dropMissing = options.dropMissing();
    warnings = options.warnings();
    schema = model.schema();
  }

  NewRows read() {
    return switch (Format.detect(source.path())) {
      case DELIMITED -> table();
      case LIBSVM -> libsvm();
      default -> matrix();
    };
  }

  private NewRows table() {
    List<InputColumn> inputs = schema.inputs();
    Set<String> exact =
        inputs.stream()
            .filter(InputColumn::isCategorical)
            .map(InputColumn::name)
            .collect(Collectors.toSet());
    Function<ReadOptions, Table> reader =
        options ->
            Table.read(source.path(), source.ofTable(options), Purpose.ALIGNED, Set.of(), exact);
    Table table =
        schema.named() && inputs.size() == 1
            ? onlyColumn(reader, inputs.getFirst())
            : reader.apply(text);
    if (schema.named()
        && !table.hasHeader()
        && text.header().isEmpty()
        && startsWithNames(table, inputs)) {
      table = reader.apply(text.withHeader(true));
    }
    table.notes().forEach(warnings);
    return encode(table, inputs);
  }

  /**
   * A first line that is just the model's one name shows that blanks and commas separate nothing.
   */
  private Table onlyColumn(Function<ReadOptions, Table> reader, InputColumn input) {
    try (RecordScanner first = new TextFile(source.path(), source.ofTable(text)).scan(',')) {
      boolean alone =
          first.next() && first.count() == 1 && first.text(0).equalsIgnoreCase(input.name());
      boolean open = text.delimiter().isEmpty() && text.header().isEmpty();
      return reader.apply(alone && open ? text.withDelimiter(';').withHeader(true) : text);
    } catch (IOException e) {
      throw Inputs.failure(source, e);
    }
  }

  private double[] numbers(Table table, Column column, InputColumn input) {
    return input.dates() == null
        ? Columns.numbers(table, column)
        : TimeColumn.read(table, column, input.dates(), warnings).days();
  }

  /** In a table of words alone, only the model's names show that the first row is a header. */
  private static boolean startsWithNames(Table table, List<InputColumn> inputs) {
    Set<String> first =
        table.columns().stream().map(column -> column.text(0)).collect(Collectors.toSet());
    return inputs.stream().allMatch(input -> first.contains(input.name()));
  }

  private NewRows encode(Table table, List<InputColumn> inputs) {
    List<Column> columns;
    Column target;
    if (schema.named() && table.hasHeader()) {
      columns = inputs.stream().map(input -> table.column(input.name())).toList();
      if (Set.copyOf(columns).size() < columns.size()) {
        throw Inputs.invalid(
            source, "two of the model's columns differ only in case or spacing, and one is absent");
      }
      target =
          table.find(model.targetName()).filter(_ -> !model.targetName().isEmpty()).orElse(null);
    } else {
      int width = table.columns().size();
      columns = Arrays.stream(positions(width)).mapToObj(table.columns()::get).toList();
      target = targetPosition(width) < 0 ? null : table.columns().get(targetPosition(width));
    }
    RowFilter filter = new RowFilter(source.toString(), table.rows(), dropMissing);
    double[][] numbers = new double[inputs.size()][];
    for (int k = 0; k < numbers.length; k++) {
      Column column = columns.get(k);
      boolean categorical = inputs.get(k).isCategorical();
      numbers[k] = categorical ? new double[0] : numbers(table, column, inputs.get(k));
      filter.add(
          categorical ? Columns.missing(table, column) : Columns.missing(numbers[k]),
          row -> table.place(row, column));
    }
    double[] offsets = {};
    if (!model.offsetName().isEmpty()) {
      Column column =
          schema.named() && table.hasHeader()
              ? table.column(model.offsetName())
              : table.columns().get(offsetPosition(table.columns().size()));
      offsets = Columns.numbers(table, column);
      filter.add(Columns.missing(offsets), row -> table.place(row, column));
    }
    int[] kept = filter.kept(warnings);
    FeatureMatrix features = new FeatureMatrix(source.toString(), kept.length);
    for (int k = 0; k < numbers.length; k++) {
      double[] values = numbers[k];
      if (inputs.get(k).isCategorical()) {
        int[] levels = levels(inputs.get(k), columns.get(k), kept);
        features.addCategories(inputs.get(k), row -> levels[row]);
      } else {
        features.addNumbers(row -> values[kept[row]]);
      }
    }
    return new NewRows(
        features.build(), table.rows(), kept, target == null ? null : target::text, offsets);
  }

  /** Returns the model's level for each kept row, or −1 for a category that it has not seen. */
  private int[] levels(InputColumn input, Column column, int[] kept) {
    Spellings known = new Spellings(input.levels());
    int[] ofCode = column.levels().stream().mapToInt(known::indexOf).toArray();
    int[] levels = Arrays.stream(kept).map(row -> ofCode[column.codes()[row]]).toArray();
    List<String> unseen =
        IntStream.range(0, kept.length)
            .filter(i -> levels[i] < 0)
            .mapToObj(i -> column.text(kept[i]))
            .toList();
    if (!unseen.isEmpty()) {
      warnings.accept(
          "column "
              + Inputs.quote(input.name())
              + " has categories that the model has not seen, in "
              + unseen.size()
              + (unseen.size() == 1 ? " row: " : " rows: ")
              + Inputs.quoteAll(unseen.stream().distinct().toList())
              + (input.baseline()
                  ? "; they count as " + Inputs.quote(input.levels().getFirst())
                  : "; they add nothing to the score"));
    }
    return levels;
  }

  private NewRows libsvm() {
    // A LIBSVM file keeps its target apart, so a column that held the target has no number there.
    boolean renumbered =
        !schema.named() && !schema.columns().isEmpty() && model.targetName().matches("x\\d+");
    int width = schema.named() || renumbered ? schema.features() : schema.sourceWidth();
    if (renumbered && !schema.columns().getLast().name().equals(schema.nameAt(width - 1))) {
      warnings.accept(
          source + ": its features are taken to be " + Inputs.quoteAll(schema.featureNames()));
    }
    LabelledData data = LibsvmReader.read(source.path(), text, width, schema.base());
    data.notes().forEach(warnings);
    double[] labels = data.labels();
    return numeric(data.features(), Double.isNaN(labels[0]) ? null : labels);
  }

  private NewRows matrix() {
    MatrixFile file = source.read(text);
    file.notes().forEach(warnings);
    boolean oneSample = file.isVector() && schema.features() > 1;
    MatrixData data = oneSample ? file.data().transpose() : file.data();
    int target = targetPosition(data.columns());
    return numeric(data, target < 0 ? null : MatrixSelection.column(data, target));
  }

  private NewRows numeric(MatrixData data, double @Nullable [] actual) {
    for (InputColumn input : schema.columns()) {
      if (input.isCategorical() || input.dates() != null) {
        throw Inputs.invalid(
            source,
            "the model's column "
                + Inputs.quote(input.name())
                + " holds categories or dates, which need a delimited file");
      }
    }
    int[] columns = positions(data.columns());
    RowFilter filter = new RowFilter(source.toString(), data.rows(), dropMissing);
    filter.add(data, columns);
    double[] offsets = {};
    if (!model.offsetName().isEmpty()) {
      offsets = MatrixSelection.column(data, offsetPosition(data.columns()));
      filter.add(data, new int[] {offsetPosition(data.columns())});
    }
    int[] kept = filter.kept(warnings);
    return new NewRows(
        MatrixSelection.of(data, kept, columns),
        data.rows(),
        kept,
        actual == null ? null : row -> Decimals.of(actual[row]),
        offsets);
  }

  /** Without names, a file holds either just the model's columns or all those of its training. */
  private int[] positions(int width) {
    int count = schema.columns().isEmpty() ? schema.sourceWidth() : schema.columns().size();
    if (width == count) {
      if (schema.named()) {
        warnings.accept(
            source
                + " has no column names, so its columns are taken to be "
                + Inputs.quoteAll(schema.columns().stream().map(InputColumn::name).toList()));
      }
      return IntStream.range(0, width).toArray();
    }
    if (schema.named() || width != schema.sourceWidth()) {
      throw Inputs.invalid(
          source,
          "there are "
              + width
              + " columns and the model takes "
              + count
              + "; "
              + (schema.named()
                  ? "add a header that names them"
                  : "it knows them only by position"));
    }
    return schema.columns().stream()
        .mapToInt(input -> Columns.position(source.toString(), schema, input.name()))
        .toArray();
  }

  private int offsetPosition(int width) {
    if (schema.named() || width != schema.sourceWidth()) {
      throw Inputs.invalid(
          source,
          "the model needs its offset "
              + Inputs.quote(model.offsetName())
              + "; give the columns as they were in training");
    }
    return Columns.position(source.toString(), schema, model.offsetName());
  }

  private int targetPosition(int width) {
    boolean present =
        !schema.named()
            && width == schema.sourceWidth()
            && width > schema.columns().size()
            && !schema.columns().isEmpty()
            && model.targetName().matches("x\\d+");
    return present ? Columns.position(source.toString(), schema, model.targetName()) : -1;
  }
}
