package io.sparsolve.data;

import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.MatrixData;
import io.sparsolve.fit.Loss;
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
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

  /** The scores of each class of a multinomial model, and otherwise the one run of them. */
  private final double[][] scores;

  Predictions(LinearModel model, NewRows samples, String source) {
    this.model = model;
    this.samples = samples;
    double[] intercepts = model.intercepts();
    double[] w = model.coefficients();
    int width = w.length / intercepts.length;
    scores = new double[intercepts.length][samples.rows()];
    for (int k = 0; k < scores.length; k++) {
      Arrays.fill(scores[k], Double.NaN);
      double[] products =
          multiply(samples.features(), Arrays.copyOfRange(w, k * width, (k + 1) * width));
      for (int i = 0; i < products.length; i++) {
        int row = samples.kept()[i];
        scores[k][row] =
            products[i]
                + intercepts[k]
                + (samples.offsets().length == 0 ? 0 : samples.offsets()[row]);
        if (!Double.isFinite(mean(scores[k][row]))) {
          throw Inputs.invalid(
              source, "row " + (row + 1) + " holds a value that is infinite or too large");
        }
      }
    }
  }

  /** Returns the number of rows that were given. */
  public int rows() {
    return samples.rows();
  }

  /**
   * Returns xᵀw + b, plus any offset. For a multinomial model it is that of the predicted class.
   */
  public double[] scores() {
    return eachRow(row -> scores[scores.length == 1 ? 0 : choice(row)][row]);
  }

  /**
   * Returns the predictions of a regression, the expected counts, or the classes if they are
   * numbers.
   */
  public double[] values() {
    if (!classifies()) {
      return eachRow(row -> mean(scores[0][row]));
    }
    double[] labels = new double[model.classes().size()];
    for (int k = 0; k < labels.length; k++) {
      Number label = Categories.number(model.classes().get(k));
      if (label == null) {
        throw new InvalidInputException(
            "the classes "
                + Inputs.quoteAll(model.classes())
                + " are words; write them to a .csv file, or ask for --probabilities");
      }
      labels[k] = label.doubleValue();
    }
    return eachRow(row -> labels[choice(row)]);
  }

  /** Returns the classes as the training file spelled them. */
  public List<@Nullable String> labels() {
    requireClasses();
    List<@Nullable String> labels = new ArrayList<>();
    for (int row = 0; row < rows(); row++) {
      labels.add(isLeftOut(row) ? null : model.classes().get(choice(row)));
    }
    return labels;
  }

  /** Returns the probability of the second class. */
  public double[] probabilities() {
    return probabilities(1);
  }

  /** Returns the probability of a class, which is counted from 0. */
  public double[] probabilities(int ofClass) {
    requireClasses();
    Objects.checkIndex(ofClass, model.classes().size());
    return eachRow(
        row ->
            scores.length == 1
                ? 1 / (1 + Math.exp(ofClass == 1 ? -scores[0][row] : scores[0][row]))
                : 1
                    / Arrays.stream(scores)
                        .mapToDouble(other -> Math.exp(other[row] - scores[ofClass][row]))
                        .sum());
  }

  /** Returns the probabilities of the second class, or of each class of a multinomial model. */
  public double[][] probabilityColumns() {
    return scores.length == 1
        ? new double[][] {probabilities()}
        : IntStream.range(0, scores.length).mapToObj(this::probabilities).toArray(double[][]::new);
  }

  /** Writes a table, or in a format that holds no text, a vector of values or of probabilities. */
  public void write(Path file, boolean probabilities) {
    MatrixOutput matrix = MatrixOutput.prepare(file, List.of());
    if (matrix.format() == Format.DELIMITED) {
      CsvWriter.write(
          OutputFile.prepare(file, List.of()),
          header(probabilities),
          csv -> writeTo(csv, probabilities));
    } else if (probabilities && scores.length > 1) {
      matrix.write(HostMatrix.ofRows(probabilityColumns()).transpose(), false);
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
    Stream<String> others =
        scores.length == 1
            ? Stream.of("probability")
            : model.classes().stream().map(label -> "probability_" + label);
    return Stream.concat(Stream.of("prediction"), probabilities ? others : Stream.empty()).toList();
  }

  private void writeTo(CsvWriter csv, boolean probabilities) throws IOException {
    double[][] columns = probabilities ? probabilityColumns() : new double[0][];
    for (int row = 0; row < rows(); row++) {
      if (isLeftOut(row)) {
        csv.text("NA");
      } else if (classifies()) {
        csv.text(model.classes().get(choice(row)));
      } else {
        csv.number(mean(scores[0][row]));
      }
      for (double[] column : columns) {
        var _ = isLeftOut(row) ? csv.text("NA") : csv.number(column[row]);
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
        total += classes.indexOf(text) == choice(row) ? 1 : 0;
        count++;
      } else if (!classifies() && number != null) {
        total += Math.pow(number.doubleValue() - mean(scores[0][row]), 2);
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

  private boolean isLeftOut(int row) {
    return Double.isNaN(scores[0][row]);
  }

  private double[] eachRow(IntToDoubleFunction figure) {
    return IntStream.range(0, rows())
        .mapToDouble(row -> isLeftOut(row) ? Double.NaN : figure.applyAsDouble(row))
        .toArray();
  }

  /** Returns the predicted class. */
  private int choice(int row) {
    int best = scores.length == 1 && scores[0][row] > 0 ? 1 : 0;
    for (int k = 1; k < scores.length; k++) {
      best = scores[k][row] > scores[best][row] ? k : best;
    }
    return best;
  }

  private double mean(double score) {
    return model.loss() == Loss.POISSON ? Math.exp(score) : score;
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
