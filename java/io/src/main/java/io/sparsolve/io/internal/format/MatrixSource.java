package io.sparsolve.io.internal.format;

import io.sparsolve.HostMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.MatrixData;
import io.sparsolve.io.MatrixFile;
import io.sparsolve.io.ReadOptions;
import io.sparsolve.io.internal.input.Copies;
import io.sparsolve.io.internal.input.FileNames;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.input.LoadedMatrix;
import io.sparsolve.io.internal.libsvm.LabelledData;
import io.sparsolve.io.internal.libsvm.LibsvmReader;
import io.sparsolve.io.internal.market.MarketReader;
import io.sparsolve.io.internal.matlab.MatFormat;
import io.sparsolve.io.internal.numpy.NpyFormat;
import io.sparsolve.io.internal.numpy.NpzFormat;
import io.sparsolve.io.internal.table.DelimitedMatrix;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A matrix as users name it: a file, and for those that hold several, perhaps a variable. */
public record MatrixSource(Path path, @Nullable String variable) {
  /** Splits {@code data.mat:A}. Colons elsewhere, as in {@code C:\a.npy}, belong to the path. */
  public static MatrixSource parse(String source) {
    try {
      for (int at = source.indexOf(':', 2); at >= 0; at = source.indexOf(':', at + 1)) {
        Path file = Path.of(source.substring(0, at));
        if ((Format.named(file).isPresent()
                || Files.isRegularFile(file)
                || FileNames.extension(file).equals("xlsx"))
            && !new File(source).exists()) {
          String variable = source.substring(at + 1);
          return new MatrixSource(file, variable.isEmpty() ? null : variable);
        }
      }
      return new MatrixSource(Path.of(source), null);
    } catch (InvalidPathException e) {
      throw new InvalidInputException(
          Inputs.quote(source) + " is not a valid path: " + e.getReason(), e);
    }
  }

  /** Reads the matrix, which has at least one row and one column. */
  public MatrixFile read(ReadOptions options) {
    return Copies.during(() -> readContent(options));
  }

  /** Returns the options for reading a table, whose variable is a workbook's sheet. */
  public ReadOptions ofTable(ReadOptions options) {
    return variable == null ? options : options.withSheet(variable);
  }

  private MatrixFile readContent(ReadOptions options) {
    Format format = Format.detect(path);
    if (variable != null && (format == Format.NPY || format == Format.MATRIX_MARKET)) {
      throw Inputs.invalid(this, "this file holds one matrix and has no variables");
    }
    try {
      MatrixFile file =
          switch (format) {
            case NPY -> NpyFormat.read(path, options.complex());
            case NPZ -> NpzFormat.read(path, variable, options.complex());
            case MAT -> MatFormat.read(path, variable, options.complex());
            case MATRIX_MARKET -> MarketReader.read(path, options);
            case LIBSVM -> partOf(LibsvmReader.read(path, options));
            case DELIMITED -> DelimitedMatrix.read(path, ofTable(options));
          };
      MatrixData data = file.data();
      if (data.rows() == 0 || data.columns() == 0) {
        throw Inputs.invalid(
            this, "the matrix is empty (" + data.rows() + "x" + data.columns() + ")");
      }
      return file;
    } catch (IOException e) {
      throw Inputs.failure(path, e);
    }
  }

  /** A LIBSVM file has two variables: its features, which are the default, and its labels. */
  private LoadedMatrix partOf(LabelledData data) {
    if (variable == null || variable.equals("features")) {
      return new LoadedMatrix(data.features(), false, List.of(), data.notes());
    }
    if (!variable.equals("labels")) {
      throw Inputs.invalid(this, "a LIBSVM file holds only 'features' and 'labels'");
    }
    if (Double.isNaN(data.labels()[0])) {
      throw Inputs.invalid(path, "its rows have no labels");
    }
    return new LoadedMatrix(HostMatrix.ofVector(data.labels()), true);
  }

  @Override
  public String toString() {
    return variable == null ? path.toString() : path + ":" + variable;
  }
}
