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
  private final double[] intercepts;
  private final String offset;

  LinearModel(
      Schema schema,
      Loss loss,
      String target,
      List<String> classes,
      double[] coefficients,
      double[] intercepts,
      String offset) {
    this.schema = schema;
    this.loss = loss;
    this.target = target;
    this.classes = List.copyOf(classes);
    this.coefficients = coefficients;
    this.intercepts = intercepts;
    this.offset = offset;
  }

  /** Returns the loss that the model was fitted with. */
  public Loss loss() {
    return loss;
  }

  /** Returns the name of the target's column, which is empty if it had none. */
  public String targetName() {
    return target;
  }

  /** Returns the labels of negative and of positive scores, a multinomial's classes, or none. */
  public List<String> classes() {
    return classes;
  }

  /** Returns a copy of w. A multinomial model has that of one class after another. */
  public double[] coefficients() {
    return coefficients.clone();
  }

  /** Returns b, which in a multinomial model is that of the first class. */
  public double intercept() {
    return intercepts[0];
  }

  /** Returns b of each class of a multinomial model, and otherwise the one b. */
  public double[] intercepts() {
    return intercepts.clone();
  }

  /**
   * Returns the name of the column that is added to each score, which is empty if there is none.
   */
  public String offsetName() {
    return offset;
  }

  /** Returns a name for each coefficient, which in a multinomial model is {@code class:feature}. */
  public List<String> coefficientNames() {
    return intercepts.length == 1
        ? featureNames()
        : classes.stream()
            .flatMap(label -> featureNames().stream().map(name -> label + ":" + name))
            .toList();
  }

  /** Returns a name for each feature, in which a category is {@code column=category}. */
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
    return predict(features, new double[0]);
  }

  /** Does the same with each row's offset, which a model that was fitted with one needs. */
  public Predictions predict(MatrixData features, double[] offsets) {
    if (features.columns() != schema.features()) {
      throw new InvalidInputException(
          "the model takes " + schema.features() + " features, not " + features.columns());
    }
    if (offsets.length != (offset.isEmpty() ? 0 : features.rows())) {
      throw new InvalidInputException(
          offset.isEmpty()
              ? "the model takes no offsets"
              : "the model needs an offset for each row");
    }
    int[] rows = IntStream.range(0, features.rows()).toArray();
    return new Predictions(
        this, new NewRows(features, rows.length, rows, null, offsets), "the features");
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
