package io.sparsolve.data;

import io.sparsolve.fit.Loss;
import io.sparsolve.io.ReadOptions;
import io.sparsolve.io.internal.format.MatrixSource;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which columns of a file are what, and what to do about missing values. Instances are immutable.
 */
public final class TableOptions {
  private ReadOptions text = ReadOptions.defaults();
  private @Nullable String target;
  private @Nullable String targetFile;
  private List<String> ignored = List.of();
  private List<String> categorical = List.of();
  private List<String> numberColumns = List.of();
  private List<String> labelColumns = List.of();
  private @Nullable String weights;
  private @Nullable String offset;
  private boolean dropMissing;
  private @Nullable Loss loss;
  private boolean intercept = true;
  private Consumer<String> warnings = TableOptions::log;

  private TableOptions() {}

  /** Returns the options that take a table's last column as the target and the rest as features. */
  public static TableOptions defaults() {
    return new TableOptions();
  }

  /** Settles what the layout of a file leaves ambiguous. */
  public TableOptions withText(ReadOptions text) {
    return with(copy -> copy.text = text);
  }

  /** Names the target. Here and below, a column is given by its name or its position from 1. */
  public TableOptions withTarget(String column) {
    return with(copy -> copy.target = column);
  }

  /** Takes the targets from another file, such as {@code y.csv} or {@code data.mat:y}. */
  public TableOptions withTargetFile(String source) {
    return with(copy -> copy.targetFile = source);
  }

  /** Leaves columns out. */
  public TableOptions withIgnored(List<String> columns) {
    return with(copy -> copy.ignored = List.copyOf(columns));
  }

  /** Takes columns as categories, whatever they hold. */
  public TableOptions withCategorical(List<String> columns) {
    return with(copy -> copy.categorical = List.copyOf(columns));
  }

  /** Sets one more column aside from the features, for {@link Dataset#numbers}. */
  public TableOptions withNumberColumn(String column) {
    return with(copy -> copy.numberColumns = appended(numberColumns, column));
  }

  /** Takes a column as the rows' weights, for {@link Dataset#complete}. */
  public TableOptions withWeights(String column) {
    return withNumberColumn(column).with(copy -> copy.weights = column);
  }

  /** Takes a column as an offset, which is added to each score in fitting and in predicting. */
  public TableOptions withOffset(String column) {
    return withNumberColumn(column).with(copy -> copy.offset = column);
  }

  /** Sets one more column aside from the features, for {@link Dataset#labels}. */
  public TableOptions withLabelColumn(String column) {
    return with(copy -> copy.labelColumns = appended(labelColumns, column));
  }

  /** Leaves out the rows with missing values, which are otherwise refused. */
  public TableOptions withDropMissing(boolean dropMissing) {
    return with(copy -> copy.dropMissing = dropMissing);
  }

  /**
   * States the loss. Otherwise it is logistic for a target of two words, and squared for numbers.
   */
  public TableOptions withLoss(Loss loss) {
    return with(copy -> copy.loss = loss);
  }

  /**
   * Says whether the model will have an intercept, which stands for the first of two categories.
   */
  public TableOptions withIntercept(boolean intercept) {
    return with(copy -> copy.intercept = intercept);
  }

  /** Receives each assumption that was made in reading. By default they are logged. */
  public TableOptions withWarnings(Consumer<String> warnings) {
    return with(copy -> copy.warnings = warnings);
  }

  ReadOptions text() {
    return text;
  }

  @Nullable String target() {
    return target;
  }

  List<String> ignored() {
    return ignored;
  }

  List<String> categorical() {
    return categorical;
  }

  List<String> numberColumns() {
    return numberColumns;
  }

  List<String> labelColumns() {
    return labelColumns;
  }

  @Nullable String weights() {
    return weights;
  }

  @Nullable String offset() {
    return offset;
  }

  boolean dropMissing() {
    return dropMissing;
  }

  @Nullable Loss loss() {
    return loss;
  }

  boolean intercept() {
    return intercept;
  }

  Consumer<String> warnings() {
    return warnings;
  }

  @Nullable MatrixSource targetFile() {
    return targetFile == null ? null : MatrixSource.parse(targetFile);
  }

  /** Says whether the stated loss takes the targets as classes. */
  boolean wantsClasses() {
    return loss != null && loss.classifies();
  }

  private TableOptions with(Consumer<TableOptions> change) {
    TableOptions copy = new TableOptions();
    copy.text = text;
    copy.target = target;
    copy.targetFile = targetFile;
    copy.ignored = ignored;
    copy.categorical = categorical;
    copy.numberColumns = numberColumns;
    copy.labelColumns = labelColumns;
    copy.dropMissing = dropMissing;
    copy.loss = loss;
    copy.intercept = intercept;
    copy.warnings = warnings;
    copy.weights = weights;
    copy.offset = offset;
    change.accept(copy);
    return copy;
  }

  private static List<String> appended(List<String> columns, String column) {
    return Stream.concat(columns.stream(), Stream.of(column)).toList();
  }

  private static void log(String warning) {
    System.getLogger("io.sparsolve").log(System.Logger.Level.WARNING, warning);
  }
}
