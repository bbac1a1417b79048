package io.sparsolve.data;

import io.sparsolve.HostMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.MatrixData;
import io.sparsolve.Precision;
import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.FitResult;
import io.sparsolve.fit.Loss;
import io.sparsolve.io.internal.format.NonFinite;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.output.Decimals;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Training data in host memory, from {@link TableFiles}. The arrays that it returns are not copies.
 */
public final class Dataset {
  private final String source;
  private final MatrixData features;
  private final Targets targets;
  private final Schema schema;
  private final int droppedRows;
  private final @Nullable String weights;
  private final @Nullable String offset;
  private final String offsetName;
  private final Map<String, double[]> numbers;
  private final Map<String, Categories> labels;

  Dataset(
      String source,
      MatrixData features,
      Targets targets,
      Schema schema,
      SideColumns side,
      int[] kept,
      int fileRows) {
    this.source = source;
    this.features = features;
    this.targets = targets;
    this.schema = schema;
    droppedRows = fileRows - kept.length;
    weights = side.weights();
    offset = side.offset();
    offsetName = side.offsetName();
    numbers = side.numbers(kept);
    labels = side.labels(kept);
  }

  /**
   * Wraps data that comes from no file. The features are called x1, x2 and so on.
   *
   * @param source what messages call the data
   * @param targets a number for each row, which for the logistic loss is one of two labels
   */
  public static Dataset of(String source, MatrixData features, double[] targets, Loss loss) {
    if (targets.length != features.rows()) {
      throw Inputs.invalid(source, targets.length + " targets for " + features.rows() + " rows");
    }
    TableOptions options = TableOptions.defaults().withLoss(loss);
    TargetColumn column = TargetColumn.of(source, "", targets, options, Decimals::of);
    RowFilter filter = new RowFilter(source, targets.length, false);
    column.addMissingTo(filter);
    int[] rows = filter.kept(options.warnings());
    Schema schema = Schema.positional(features.columns(), Schema.NO_BASE);
    return new Dataset(
        source, features, column.select(rows), schema, new SideColumns(), rows, rows.length);
  }

  /** Returns the file of the features, for messages. */
  public String source() {
    return source;
  }

  /** Returns a row for each sample. Those of a binary file may still hold NaN. */
  public MatrixData features() {
    return features;
  }

  /** Returns the features' names, in which a category is {@code column=category}. */
  public List<String> featureNames() {
    return schema.featureNames();
  }

  /** Returns the column that each feature came from, which the indicators of a category share. */
  public List<String> featureColumns() {
    return schema.inputs().stream()
        .flatMap(column -> Collections.nCopies(column.width(), column.name()).stream())
        .toList();
  }

  /**
   * Returns the numbers of a regression, −1 and 1 for two classes, or 0, 1, 2 … for a multinomial.
   */
  public double[] targets() {
    return targets.values();
  }

  /** Returns the name of the target's column, which is empty if it has none. */
  public String targetName() {
    return targets.name();
  }

  /**
   * Returns the labels in the order of their targets, as the file spells them, or none for a
   * regression.
   */
  public List<String> classes() {
    return targets.classes();
  }

  /** Returns the loss that was stated, or else the one that suits the targets. */
  public Loss loss() {
    return targets.loss();
  }

  /** Returns the number of rows that were left out for missing values. */
  public int droppedRows() {
    return droppedRows;
  }

  /** Returns a column that {@link TableOptions#withNumberColumn} set aside. */
  public double[] numbers(String column) {
    return setAside(numbers, column);
  }

  /** Returns a column that {@link TableOptions#withLabelColumn} set aside. */
  public Categories labels(String column) {
    return setAside(labels, column);
  }

  /** Returns the options with this data's loss, and with its weights and offset if it has them. */
  public FitOptions complete(FitOptions options) {
    FitOptions own = options.withLoss(loss());
    try {
      own = weights == null ? own : own.withRowWeights(numbers(weights));
      return offset == null ? own : own.withOffsets(numbers(offset));
    } catch (InvalidInputException e) {
      throw new InvalidInputException(source + ": " + e.getMessage(), e);
    }
  }

  /** Returns the features, counted from 0, that have these names or come from these columns. */
  public int[] featuresOf(List<String> names) {
    List<String> features = featureNames();
    List<String> columns = featureColumns();
    IntStream.Builder all = IntStream.builder();
    for (String name : names) {
      Predicate<String> matches =
          features.contains(name) || columns.contains(name)
              ? name::equals
              : name.strip()::equalsIgnoreCase;
      int[] found =
          IntStream.range(0, features.size())
              .filter(j -> matches.test(features.get(j)) || matches.test(columns.get(j)))
              .toArray();
      if (found.length == 0) {
        throw Inputs.invalid(
            source,
            "no feature is called "
                + Inputs.quote(name)
                + "; the features come from "
                + Inputs.quoteAll(columns.stream().distinct().toList()));
      }
      Arrays.stream(found).forEach(all);
    }
    return all.build().distinct().toArray();
  }

  /**
   * Numbers each feature's group, for {@link FitOptions#withGroups}. Each list of names is a group,
   * and so are the features of each other column.
   */
  public int[] groups(List<List<String>> named) {
    Map<String, Integer> numbers = new HashMap<>();
    int[] groups =
        featureColumns().stream()
            .mapToInt(column -> numbers.computeIfAbsent(column, _ -> named.size() + numbers.size()))
            .toArray();
    for (int group = 0; group < named.size(); group++) {
      for (int j : featuresOf(named.get(group))) {
        if (groups[j] < named.size()) {
          throw Inputs.invalid(source, Inputs.quote(featureNames().get(j)) + " is in two groups");
        }
        groups[j] = group;
      }
    }
    return groups;
  }

  /** Returns the model that a fit to this data found. */
  public LinearModel model(FitResult result) {
    return model(result.coefficients(), result.intercepts());
  }

  /** Returns the model with these coefficients, which are in the units of the features. */
  public LinearModel model(double[] coefficients, double intercept) {
    return model(coefficients, new double[] {intercept});
  }

  /**
   * Does the same with an intercept, and a run of coefficients, for each class of a multinomial.
   */
  public LinearModel model(double[] coefficients, double[] intercepts) {
    int scores = loss() == Loss.MULTINOMIAL ? classes().size() : 1;
    if (coefficients.length != scores * schema.features() || intercepts.length != scores) {
      throw Inputs.invalid(
          source, coefficients.length + " coefficients for " + schema.features() + " features");
    }
    return new LinearModel(
        schema,
        loss(),
        targetName(),
        classes(),
        coefficients.clone(),
        intercepts.clone(),
        offsetName);
  }

  /**
   * Names a column that varies so little beside its size, as timestamps do, that single precision
   * would lose most of its digits. Fit such data on a backend in double precision.
   */
  public Optional<String> tooFineForSingles() {
    if (!(features instanceof HostMatrix dense && dense.precision() == Precision.F32)) {
      int column = Spreads.firstNarrow(features);
      if (column >= 0) {
        return Optional.of(featureNames().get(column));
      }
    }
    return Spreads.firstNarrow(HostMatrix.ofVector(targets())) < 0
        ? Optional.empty()
        : Optional.of(targetName());
  }

  /** Refuses NaN or infinity among the features by row and column. This reads all of them. */
  public void refuseNonFinite() {
    NonFinite.refuse(source, features);
  }

  private <T> T setAside(Map<String, T> columns, String name) {
    T column = columns.get(name);
    if (column == null) {
      throw Inputs.invalid(source, "the options did not set aside a column " + Inputs.quote(name));
    }
    return column;
  }
}
