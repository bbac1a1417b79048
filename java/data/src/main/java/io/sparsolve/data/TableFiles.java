package io.sparsolve.data;

import io.sparsolve.MatrixData;
import io.sparsolve.io.internal.format.Format;
import io.sparsolve.io.internal.format.MatrixSource;
import io.sparsolve.io.internal.input.Copies;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * Reads the samples of a linear model from a table, a LIBSVM file or a matrix. A column of words
 * becomes an indicator for each of its categories. A fault in a file raises {@link
 * io.sparsolve.InvalidInputException}, with one line that names the file, the place and the cause.
 */
public final class TableFiles {
  private TableFiles() {}

  /** Reads a table that has the named target, and features in all its other columns. */
  public static Dataset read(Path file, String target) {
    return read(file, TableOptions.defaults().withTarget(target));
  }

  /** Reads features and targets. */
  public static Dataset read(Path file, TableOptions options) {
    return read(new MatrixSource(file, null), options);
  }

  /** Reads a source that is named as on the command line, such as {@code data.mat:X}. */
  public static Dataset read(String source, TableOptions options) {
    return read(MatrixSource.parse(source), options);
  }

  /**
   * Finds the targets of features that stay elsewhere, such as on a cluster.
   *
   * @param shape a matrix of the features' size, whose entries are not looked at
   * @param labels those of a LIBSVM file, or none if the options name a file of targets
   * @param zeroBased whether the source numbers its columns from 0
   */
  public static Dataset outline(
      String source, MatrixData shape, double[] labels, boolean zeroBased, TableOptions options) {
    NumericData data = new NumericData(MatrixSource.parse(source), options);
    return checked(data.outline(shape, labels, zeroBased), options);
  }

  private static Dataset read(MatrixSource source, TableOptions options) {
    Dataset dataset =
        Copies.during(
            () ->
                switch (Format.detect(source.path())) {
                  case DELIMITED -> new TableData(source, options).dataset();
                  case LIBSVM -> new NumericData(source, options).readLibsvm();
                  default -> new NumericData(source, options).readMatrix();
                });
    return checked(dataset, options);
  }

  private static Dataset checked(Dataset dataset, TableOptions options) {
    if (options.loss() == null
        && dataset.classes().isEmpty()
        && Arrays.stream(dataset.targets()).distinct().limit(3).count() == 2) {
      options
          .warnings()
          .accept(
              "the target has two values and is fitted by least squares; --loss logistic takes them as classes");
    }
    return dataset;
  }
}
