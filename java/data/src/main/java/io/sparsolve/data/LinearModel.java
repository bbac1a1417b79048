package io.sparsolve.data;

import io.sparsolve.InvalidInputException;
import io.sparsolve.MatrixData;
import io.sparsolve.fit.Loss;
import io.sparsolve.io.internal.format.MatrixSource;
import io.sparsolve.io.internal.input.Copies;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The score xᵀw + b in the units of the training file, with what is needed to apply it to another
 * file. {@link Dataset#model} makes one, and {@link ModelFiles} stores it. Instances are immutable.
 */
public final class LinearModel {
  private final Schema schema;
  private final Loss loss;
  private final String target;
  private final List<String> classes;
  private final double[] coefficients;
  private final double intercept;

  LinearModel(
      Schema schema,
      Loss loss,
      String target,
      List<String> classes,
      double[] coefficients,
      double intercept) {
    this.schema = schema;
    this.loss = loss;
    this.target = target;
    this.classes = List.copyOf(classes);
    this.coefficients = coefficients;
    this.intercept = intercept;
  }

  /** Returns the loss that the model was fitted with. */
  public Loss loss() {
    return loss;
  }

  /** Returns the name of the target's column, which is empty if it had none. */
  public String targetName() {
    return target;
  }

  /** Returns the labels of negative and of positive scores, or none for a regression. */
  public List<String> classes() {
    return classes;
  }

  /** Returns a copy of w. */
  public double[] coefficients() {
    return coefficients.clone();
  }

  /** Returns b. */
  public double intercept() {
    return intercept;
  }

  /** Returns a name for each coefficient, in which a category is {@code column=category}. */
  public List<String> featureNames() {
    return schema.featureNames();
  }

  /** Returns the categories of each column that held them. */
  public Map<String, List<String>> categories() {
    Map<String, List<String>> categories = new LinkedHashMap<>();
    schema.columns().stream()
        .filter(InputColumn::isCategorical)
        .forEach(column -> categories.put(column.name(), List.copyOf(column.levels())));
    return categories;
  }

  /** Predicts for rows that are already laid out as {@link #featureNames()}. */
  public Predictions predict(MatrixData features) {
    if (features.columns() != coefficients.length) {
      throw new InvalidInputException(
          "the model takes " + coefficients.length + " features, not " + features.columns());
    }
    int[] rows = IntStream.range(0, features.rows()).toArray();
    return new Predictions(this, new NewRows(features, rows.length, rows, null), "the features");
  }

  /** Predicts for each row of a file. A table's columns are matched by name. */
  public Predictions predict(Path file) {
    return predict(new MatrixSource(file, null), TableOptions.defaults());
  }

  /**
   * Predicts for each row of a source that is named as on the command line. Of the options, those
   * for the layout, missing values and warnings apply; the model knows its own columns.
   */
  public Predictions predict(String source, TableOptions options) {
    return predict(MatrixSource.parse(source), options);
  }

  Schema schema() {
    return schema;
  }

  private Predictions predict(MatrixSource source, TableOptions options) {
    return new Predictions(
        this, Copies.during(new SampleReader(this, source, options)::read), source.toString());
  }
}
