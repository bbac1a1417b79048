package io.sparsolve.data;

import io.sparsolve.MatrixData;
import io.sparsolve.io.MatrixFile;
import io.sparsolve.io.internal.format.MatrixSource;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.libsvm.LabelledData;
import io.sparsolve.io.internal.libsvm.LibsvmReader;
import io.sparsolve.io.internal.output.Decimals;
import io.sparsolve.io.internal.text.RecordScanner;
import io.sparsolve.io.internal.text.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns a LIBSVM file or a matrix file into training data. */
final class NumericData {
  private final MatrixSource data;
  private final String source;
  private final TableOptions options;

  NumericData(MatrixSource data, TableOptions options) {
    this.data = data;
    this.options = options;
    source = data.toString();
  }

  Dataset readLibsvm() {
    LabelledData file = LibsvmReader.read(data.path(), options.text());
    file.notes().forEach(options.warnings());
    TargetColumn labels = null;
    if (options.targetFile() == null && !Double.isNaN(file.labels()[0])) {
      if (options.target() != null) {
        throw Inputs.invalid(source, "a LIBSVM file's labels are its target; leave out --target");
      }
      labels = labels(file.labels());
    }
    Schema schema = Schema.positional(file.features().columns(), file.zeroBased() ? 0 : 1);
    return dataset(file.features(), schema, labels);
  }

  Dataset readMatrix() {
    MatrixFile file = data.read(options.text());
    file.notes().forEach(options.warnings());
    return dataset(file.data(), Schema.positional(file.data().columns(), Schema.NO_BASE), null);
  }

  Dataset outline(MatrixData shape, double[] labels, boolean zeroBased) {
    if (options.dropMissing()
        || !options.ignored().isEmpty()
        || !options.categorical().isEmpty()
        || !options.numberColumns().isEmpty()
        || !options.labelColumns().isEmpty()
        || (options.target() != null && options.targetFile() == null)) {
      throw Inputs.invalid(
          source,
          "a cluster takes the file whole, without --target, --ignore, --categorical, --drop-missing"
              + " or another option that names a column");
    }
    if (options.targetFile() == null && labels.length == 0) {
      throw Inputs.invalid(source, "there are no targets; give a file of them after this one");
    }
    Schema schema =
        Schema.positional(shape.columns(), zeroBased ? 0 : labels.length > 0 ? 1 : Schema.NO_BASE);
    return dataset(shape, schema, options.targetFile() == null ? labels(labels) : null);
  }

  /** The labels of a file that is not on this machine are spelled as plain numbers. */
  private TargetColumn labels(double[] values) {
    boolean spelled =
        options.wantsClasses()
            && !Files.isDirectory(data.path())
            && (Files.exists(data.path()) || Inputs.isStandardInput(data.path()));
    Map<Double, String> spellings = spelled ? firstTwoLabels() : Map.of();
    return TargetColumn.of(
        source, "", values, options, label -> spellings.getOrDefault(label, Decimals.of(label)));
  }

  private Dataset dataset(MatrixData matrix, Schema whole, @Nullable TargetColumn labels) {
    if (!options.categorical().isEmpty()) {
      throw Inputs.invalid(source, "--categorical needs a delimited file, such as CSV");
    }
    BitSet used = new BitSet();
    used.set(0, matrix.columns());
    options.ignored().forEach(name -> used.clear(Columns.position(source, whole, name)));
    RowFilter filter = new RowFilter(source, matrix.rows(), options.dropMissing());
    SideColumns side = new SideColumns();
    used.andNot(side.take(matrix, name -> Columns.position(source, whole, name), options, filter));
    TargetColumn target = labels == null ? takeTarget(matrix, whole, used) : labels;
    target.addMissingTo(filter);
    int[] columns = used.stream().toArray();
    if (columns.length == 0) {
      throw Inputs.invalid(source, "no column is left to serve as a feature");
    }
    boolean complete = columns.length == matrix.columns();
    // Otherwise the data is used as it lies, and the solver's first pass meets any NaN for free.
    if (options.dropMissing() || !complete) {
      filter.add(matrix, columns);
    }
    int[] kept = filter.kept(options.warnings());
    List<InputColumn> inputs =
        complete
            ? List.of()
            : used.stream().mapToObj(j -> InputColumn.numeric(whole.nameAt(j))).toList();
    return new Dataset(
        source,
        MatrixSelection.of(matrix, kept, columns),
        target.select(kept),
        new Schema(inputs, false, matrix.columns(), whole.base()),
        side,
        kept,
        matrix.rows());
  }

  private TargetColumn takeTarget(MatrixData matrix, Schema whole, BitSet used) {
    MatrixSource file = options.targetFile();
    if (file != null) {
      return TargetColumn.read(file, options, data, matrix.rows());
    }
    if (options.target() == null) {
      throw Inputs.invalid(
          source,
          "there are no targets; give a file of them after this one, or a column with --target");
    }
    int position = Columns.position(source, whole, options.target());
    used.clear(position);
    double[] values = MatrixSelection.column(matrix, position);
    return TargetColumn.of(source, whole.nameAt(position), values, options, Decimals::of);
  }

  /** Returns how the file spells its classes: +1 is to be predicted as +1. */
  private Map<Double, String> firstTwoLabels() {
    Map<Double, String> spellings = new HashMap<>();
    TextFile file = new TextFile(data.path(), options.text());
    try (RecordScanner record = file.scan(RecordScanner.BLANKS)) {
      while (spellings.size() < 2 && record.next()) {
        Number label = record.countBeforeComment() > 0 ? Categories.number(record.text(0)) : null;
        if (label != null) {
          spellings.putIfAbsent(label.doubleValue(), record.text(0));
        }
      }
    } catch (IOException e) {
      throw Inputs.failure(file.path(), e);
    }
    return spellings;
  }
}
