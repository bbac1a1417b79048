package io.sparsolve.cli.internal.convert;

import io.sparsolve.ComplexMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.MatrixData;
import io.sparsolve.cli.internal.ExitCodes;
import io.sparsolve.cli.internal.Report;
import io.sparsolve.cli.internal.Subcommand;
import io.sparsolve.cli.internal.Terminal;
import io.sparsolve.cli.internal.TextOptions;
import io.sparsolve.io.MatrixFile;
import io.sparsolve.io.MatrixFiles;
import io.sparsolve.io.internal.format.Format;
import io.sparsolve.io.internal.format.MatrixOutput;
import io.sparsolve.io.internal.format.MatrixSource;
import io.sparsolve.io.internal.format.NonFinite;
import io.sparsolve.io.internal.input.ComplexParts;
import io.sparsolve.io.internal.input.Entries;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.input.LoadedMatrix;
import io.sparsolve.io.internal.libsvm.LabelledData;
import io.sparsolve.io.internal.libsvm.LibsvmReader;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Copies a matrix from one file format to another. */
@Command(
    description = {
      "Copies a real or complex matrix from one format to another, without changing a value.",
      "The extension picks the format: .npy, .npz, .mat, .mtx, .libsvm, .csv, .tsv or .txt, with .gz after the text formats."
    })
public final class ConvertCommand implements Subcommand {
  /** How formats that can hold either store the matrix. */
  enum Storage {
    DENSE,
    SPARSE
  }

  @Parameters(
      index = "0",
      paramLabel = "IN",
      description = "The file to read; data.mat:A names a variable.")
  private String input;

  @Parameters(index = "1", paramLabel = "OUT", description = "The file to write.")
  private Path target;

  @Option(
      names = "--storage",
      paramLabel = "KIND",
      description = "dense or sparse, for .npz, .mat and .mtx (default: as the input).")
  private @Nullable Storage storage;

  @Option(names = "--transpose", description = "Swap rows and columns, without conjugating.")
  private boolean transpose;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "The variable in a .mat or .npz output (default: A, or x for a vector).")
  private @Nullable String name;

  @Option(
      names = "--labels",
      paramLabel = "FILE",
      description = "The labels of a LIBSVM output (default: those of a LIBSVM input, or else 0).")
  private @Nullable String labelsFile;

  @Option(names = "--json", description = "Print the report as one JSON object.")
  private boolean json;

  @Option(
      names = {"-q", "--quiet"},
      description = "Print no report.")
  private boolean quiet;

  @Mixin private TextOptions text = new TextOptions();

  @Override
  public int run(Terminal terminal) {
    MatrixSource source = MatrixSource.parse(input);
    MatrixOutput output = prepareOutput(source);
    boolean labelledInput =
        Format.detect(source.path()) == Format.LIBSVM && source.variable() == null;
    LabelledData labelled =
        labelledInput ? LibsvmReader.read(source.path(), text.readOptions()) : null;
    MatrixFile file =
        labelled == null
            ? source.read(text.readOptions().withComplex(true))
            : new LoadedMatrix(labelled.features(), false);
    file.notes().forEach(terminal::warn);
    List<MatrixData> parts = ComplexParts.of(file).stream().map(this::rearranged).toList();
    if (parts.size() > 1) {
      parts = ComplexParts.alike(new ComplexMatrix(parts.getFirst(), parts.getLast()));
    }
    MatrixData matrix = parts.getFirst();
    if (matrix.columns() == 0 || matrix.rows() == 0) {
      throw Inputs.invalid(source, "there are labels but no features");
    }

    double[] labels =
        labelled == null || Double.isNaN(labelled.labels()[0]) ? null : labelled.labels();
    boolean keepsLabels = output.format() == Format.LIBSVM && !transpose;
    if (labelsFile != null && parts.size() == 1) {
      double[] given = readLabels(labelsFile, matrix.rows(), terminal);
      output.writeLabelled(matrix, row -> given[row]);
    } else if (labels != null && keepsLabels) {
      output.writeLabelled(matrix, row -> labels[row]);
    } else {
      boolean vector = file.isVector() && !transpose && storage != Storage.SPARSE;
      List<String> names = transpose ? List.of() : file.columnNames();
      if (parts.size() > 1) {
        output.write(new ComplexMatrix(matrix, parts.getLast()), vector, names);
      } else {
        output.write(matrix, vector, names);
      }
      if (labels != null) {
        terminal.warn(target + " has the features alone; the labels are " + source + ":labels");
      }
    }
    if (json || !quiet) {
      report(matrix).print(terminal.out(), json);
    }
    return ExitCodes.SUCCESS;
  }

  private MatrixOutput prepareOutput(MatrixSource source) {
    List<Path> inputs =
        labelsFile == null
            ? List.of(source.path())
            : List.of(source.path(), MatrixSource.parse(labelsFile).path());
    MatrixOutput output = MatrixOutput.prepare(target, inputs);
    Format format = output.format();
    if (labelsFile != null && format != Format.LIBSVM) {
      throw new InvalidInputException("--labels is for LIBSVM outputs, and " + target + " is none");
    }
    if (storage == Storage.SPARSE && (format == Format.NPY || format == Format.DELIMITED)) {
      throw new InvalidInputException(target + " cannot be sparse; write .npz, .mat or .mtx");
    }
    return name == null ? output : output.withVariable(name);
  }

  private MatrixData rearranged(MatrixData data) {
    MatrixData matrix = transpose ? data.transpose() : data;
    if (storage == null) {
      return matrix;
    }
    return storage == Storage.DENSE ? matrix.toDense() : Entries.nonZeros(input, matrix);
  }

  private double[] readLabels(String source, int rows, Terminal terminal) {
    MatrixFile file = MatrixFiles.read(source, text.readOptions());
    file.notes().forEach(terminal::warn);
    MatrixData labels = file.asColumns(rows);
    if (labels.rows() != rows || labels.columns() != 1) {
      throw Inputs.invalid(
          source, "one label for each of " + rows + " rows is needed, not a " + labels);
    }
    NonFinite.refuse(source, labels);
    return labels.toDense().toArray();
  }

  private Report report(MatrixData matrix) {
    Report report =
        new Report()
            .put("output", target.toString())
            .put("rows", matrix.rows())
            .put("columns", matrix.columns());
    return matrix instanceof HostSparseMatrix sparse
        ? report.put("stored_entries", sparse.values().length)
        : report;
  }
}
