package io.sparsolve.data;

import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.MatrixData;
import io.sparsolve.io.internal.format.Format;
import io.sparsolve.io.internal.format.MatrixOutput;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.output.OutputFile;
import io.sparsolve.io.internal.table.CsvWriter;
import io.sparsolve.io.internal.text.Words;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A model's answer for each row that it was given. A row that was left out has NaN or null. */
public final class Predictions {
  /**
   * How well the predictions match the targets that came with the rows.
   *
   * @param rows the rows that were scored
   * @param unknownRows the rows whose target the model could not have predicted
   * @param measure {@code accuracy} or {@code rmse}
   * @param value the measure over the scored rows, or NaN if there are none
   */
  public record Quality(int rows, int unknownRows, String measure, double value) {}

  private final LinearModel model;
  private final NewRows samples;
  private final double[] scores;

  Predictions(LinearModel model, NewRows samples, String source) {
    this.model = model;
    this.samples = samples;
    scores = new double[samples.rows()];
    Arrays.fill(scores, Double.NaN);
    double[] products = multiply(samples.features(), model.coefficients());
    for (int i = 0; i < products.length; i++) {
      int row = samples.kept()[i];
      scores[row] = products[i] + model.intercept();
      if (!Double.isFinite(scores[row])) {
        throw Inputs.invalid(
            source, "row " + (row + 1) + " holds a value that is infinite or too large");
      }
    }
  }

  /** Returns the number of rows that were given. */
  public int rows() {
    return scores.length;
  }

  /** Returns xᵀw + b. */
  public double[] scores() {
    return scores.clone();
  }

  /** Returns the predictions of a regression, or the classes if they are numbers. */
  public double[] values() {
    if (!classifies()) {
      return scores();
    }
    double[] labels = new double[2];
    for (int k = 0; k < 2; k++) {
      Number label = Categories.number(model.classes().get(k));
      if (label == null) {
        throw new InvalidInputException(
            "the classes "
                + Inputs.quoteAll(model.classes())
                + " are words; write them to a .csv file, or ask for --probabilities");
      }
      labels[k] = label.doubleValue();
    }
    return Arrays.stream(scores).map(z -> Double.isNaN(z) ? z : labels[z > 0 ? 1 : 0]).toArray();
  }

  /** Returns the classes as the training file spelled them. */
  public List<@Nullable String> labels() {
    requireClasses();
    List<@Nullable String> labels = new ArrayList<>();
    for (double score : scores) {
      labels.add(Double.isNaN(score) ? null : label(score));
    }
    return labels;
  }

  /** Returns the probability of the second class. */
  public double[] probabilities() {
    requireClasses();
    return Arrays.stream(scores).map(Predictions::probability).toArray();
  }

  /** Writes a table, or in a format that holds no text, a vector of values or of probabilities. */
  public void write(Path file, boolean probabilities) {
    MatrixOutput matrix = MatrixOutput.prepare(file, List.of());
    if (matrix.format() == Format.DELIMITED) {
      CsvWriter.write(
          OutputFile.prepare(file, List.of()),
          header(probabilities),
          csv -> writeTo(csv, probabilities));
    } else {
      matrix.write(HostMatrix.ofVector(probabilities ? probabilities() : values()), true);
    }
  }

  /** Writes CSV, in which a row that was left out is NA. */
  public void writeCsv(Writer out, boolean probabilities) throws IOException {
    CsvWriter.write(out, ',', header(probabilities), csv -> writeTo(csv, probabilities));
  }

  private List<String> header(boolean probabilities) {
    if (probabilities) {
      requireClasses();
    }
    return probabilities ? List.of("prediction", "probability") : List.of("prediction");
  }

  private void writeTo(CsvWriter csv, boolean probabilities) throws IOException {
    for (double score : scores) {
      if (Double.isNaN(score)) {
        csv.text("NA");
      } else if (classifies()) {
        csv.text(label(score));
      } else {
        csv.number(score);
      }
      if (probabilities && Double.isNaN(score)) {
        csv.text("NA");
      } else if (probabilities) {
        csv.number(probability(score));
      }
      csv.endRow();
    }
  }

  /** Compares the predictions with the targets, if the file had those too. */
  public Optional<Quality> quality() {
    IntFunction<String> actual = samples.actual();
    if (actual == null) {
      return Optional.empty();
    }
    Spellings classes = new Spellings(model.classes());
    int count = 0;
    int unknown = 0;
    double total = 0;
    for (int row : samples.kept()) {
      String text = actual.apply(row);
      Number number = Categories.number(text);
      if (classifies() && classes.indexOf(text) >= 0) {
        total += classes.indexOf(text) == (scores[row] > 0 ? 1 : 0) ? 1 : 0;
        count++;
      } else if (!classifies() && number != null) {
        total += Math.pow(number.doubleValue() - scores[row], 2);
        count++;
      } else if (!Words.isMissingNumber(text)) {
        unknown++;
      }
    }
    return Optional.of(
        classifies()
            ? new Quality(count, unknown, "accuracy", total / count)
            : new Quality(count, unknown, "rmse", Math.sqrt(total / count)));
  }

  private boolean classifies() {
    return !model.classes().isEmpty();
  }

  private void requireClasses() {
    if (!classifies()) {
      throw new InvalidInputException("a regression has no classes and no probabilities");
    }
  }

  private String label(double score) {
    return model.classes().get(score > 0 ? 1 : 0);
  }

  private static double probability(double score) {
    return 1 / (1 + Math.exp(-score));
  }

  private static double[] multiply(MatrixData x, double[] w) {
    double[] products = new double[x.rows()];
    switch (x) {
      case HostSparseMatrix sparse -> {
        for (int i = 0; i < products.length; i++) {
          for (int k = sparse.rowStarts()[i]; k < sparse.rowStarts()[i + 1]; k++) {
            products[i] += sparse.values()[k] * w[sparse.columnIndices()[k]];
          }
        }
      }
      case HostMatrix dense -> {
        int[] support = IntStream.range(0, w.length).filter(j -> w[j] != 0).toArray();
        for (int i = 0; i < products.length; i++) {
          for (int j : support) {
            products[i] += dense.get(i, j) * w[j];
          }
        }
      }
    }
    return products;
  }
}
