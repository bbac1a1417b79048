package io.sparsolve.io.internal.format;

import io.sparsolve.ComplexMatrix;
import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.MatrixData;
import io.sparsolve.io.internal.input.ComplexParts;
import io.sparsolve.io.internal.input.Entries;
import io.sparsolve.io.internal.input.FileNames;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.input.Limits;
import io.sparsolve.io.internal.libsvm.LibsvmWriter;
import io.sparsolve.io.internal.market.MarketWriter;
import io.sparsolve.io.internal.matlab.Mat5Writer;
import io.sparsolve.io.internal.numpy.NpyFormat;
import io.sparsolve.io.internal.numpy.NpzFormat;
import io.sparsolve.io.internal.output.OutputFile;
import io.sparsolve.io.internal.table.ComplexText;
import io.sparsolve.io.internal.table.DelimitedMatrix;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A matrix file that has been checked and is waiting for its content. */
public final class MatrixOutput {
  private final OutputFile file;
  private final Format format;
  private final @Nullable String variable;

  private MatrixOutput(OutputFile file, Format format, @Nullable String variable) {
    this.file = file;
    this.format = format;
    this.variable = variable;
  }

  /** Checks that the name gives a format, and that the file can be written and is no input. */
  public static MatrixOutput prepare(Path path, Collection<Path> inputs) {
    OutputFile file = OutputFile.prepare(path, inputs);
    Format format = Format.named(path).orElse(file.isDevice() ? Format.DELIMITED : null);
    if (format == null
        || (FileNames.isPacked(path) && !(FileNames.isCompressed(path) && format.isText()))) {
      throw file.refusal(
          "the name must end in .npy, .npz or .mat, or in .csv, .tsv, .txt, .mtx or .libsvm with or without .gz");
    }
    return new MatrixOutput(file, format, null);
  }

  /** Names the variable in a .mat or .npz file, which is otherwise A, or x for a vector. */
  public MatrixOutput withVariable(String name) {
    if (format != Format.MAT && format != Format.NPZ) {
      throw file.refusal("only .mat and .npz files name their variables");
    }
    if (!name.matches("[A-Za-z]\\w{0,62}")) {
      throw file.refusal(
          Inputs.quote(name)
              + " is not a letter followed by up to 62 letters, digits or underscores");
    }
    return new MatrixOutput(file, format, name);
  }

  public Path path() {
    return file.path();
  }

  public Format format() {
    return format;
  }

  /** Writes a matrix; with {@code vector}, a single row or column as a one-dimensional array. */
  public void write(MatrixData data, boolean vector) {
    write(data, vector, List.of());
  }

  /** Writes a matrix, with a header if there are names and the format is delimited text. */
  public void write(MatrixData data, boolean vector, List<String> columnNames) {
    writeParts(List.of(data), vector, columnNames);
  }

  /** Writes a complex matrix, as {@link #write(MatrixData, boolean)} does a real one. */
  public void write(ComplexMatrix data, boolean vector) {
    write(data, vector, List.of());
  }

  /** Writes a complex matrix, with a header if there are names and the format is delimited text. */
  public void write(ComplexMatrix data, boolean vector, List<String> columnNames) {
    if (format == Format.LIBSVM) {
      throw file.refusal("a LIBSVM file cannot hold complex numbers");
    }
    writeParts(ComplexParts.alike(data), vector, columnNames);
  }

  private void writeParts(List<MatrixData> given, boolean vector, List<String> columnNames) {
    MatrixData data = given.getFirst();
    if (vector && data.rows() != 1 && data.columns() != 1) {
      throw file.refusal("a " + data + " is not a vector");
    }
    boolean turned = vector && data.columns() != 1;
    List<MatrixData> parts = turned ? given.stream().map(MatrixData::transpose).toList() : given;
    MatrixData matrix = parts.getFirst();
    String name = variable != null ? variable : vector ? "x" : "A";
    // A large sparse matrix spelled out in full would otherwise fill the disk before it failed.
    long entries = (long) matrix.rows() * matrix.columns();
    switch (format) {
      case NPY -> {
        file.requireSpace(
            entries,
            parts.size()
                * (matrix instanceof HostMatrix dense ? dense.precision().bytes() : Double.BYTES));
        file.write(out -> NpyFormat.write(out, parts, vector));
      }
      case DELIMITED -> {
        file.requireSpace(
            FileNames.isCompressed(path()) ? entries / Limits.MAX_INFLATION : entries,
            (parts.size() == 1 ? "0," : "0+0j,").length());
        List<String> names = turned ? List.of() : columnNames;
        if (parts.size() == 1) {
          DelimitedMatrix.write(file, matrix, names);
        } else {
          ComplexText.write(file, matrix, parts.getLast(), names);
        }
      }
      case NPZ -> file.write(out -> NpzFormat.write(out, parts, vector, name));
      case MAT -> file.write(out -> Mat5Writer.write(out, parts, name));
      case MATRIX_MARKET -> file.writeText(out -> MarketWriter.write(out, parts));
      case LIBSVM -> writeLabelled(matrix, _ -> 0);
    }
  }

  /** Writes a LIBSVM file with the given label for each row. */
  public void writeLabelled(MatrixData features, IntToDoubleFunction labels) {
    HostSparseMatrix sparse = Entries.nonZeros(path(), features);
    file.writeText(out -> LibsvmWriter.write(out, sparse, labels));
  }
}
