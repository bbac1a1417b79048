package io.sparsolve.cli.internal.fit;

import io.sparsolve.InvalidInputException;
import io.sparsolve.cli.internal.TextOptions;
import io.sparsolve.data.Dataset;
import io.sparsolve.data.TableOptions;
import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.Loss;
import io.sparsolve.fit.Penalty;
import io.sparsolve.io.internal.format.MatrixSource;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The data and the objective of a linear model. A picocli mixin. */
public final class DataOptions {
  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "DATA",
      description =
          "A table (CSV), a LIBSVM file, or a matrix (.npy and so on) with a row for each sample.")
  private @Nullable String data;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "TARGETS",
      description = "The targets, if DATA does not hold them.")
  private @Nullable String targets;

  @Option(
      names = "--target",
      paramLabel = "COLUMN",
      description = "The column to predict, by name or position (default: a table's last).")
  private @Nullable String target;

  @Option(
      names = "--ignore",
      paramLabel = "COLUMN",
      split = ",",
      description = "Columns to leave out.")
  private List<String> ignored = new ArrayList<>();

  @Option(
      names = "--categorical",
      paramLabel = "COLUMN",
      split = ",",
      description = "Columns whose numbers are categories. Columns of words always are.")
  private List<String> categorical = new ArrayList<>();

  @Option(
      names = "--drop-missing",
      description = "Leave out the rows with missing values, which are otherwise refused.")
  private boolean dropMissing;

  @Option(
      names = "--loss",
      paramLabel = "LOSS",
      description =
          "squared, logistic or huber; for fit also poisson or multinomial (default: squared, unless the target is two words).")
  private @Nullable Loss loss;

  @Option(
      names = "--delta",
      paramLabel = "D",
      description = "The miss beyond which huber is linear, in the target's units (default: 1).")
  private @Nullable Double delta;

  @Option(
      names = {"--standardise", "--standardize"},
      description = "Penalise each coefficient times its feature's standard deviation.")
  private boolean standardise;

  @Option(
      names = "--l1",
      paramLabel = "A",
      description = "Add A times the sum of |w| (default: 0).")
  private @Nullable Double l1;

  @Option(
      names = "--l2",
      paramLabel = "B",
      description = "Add B/2 times the sum of w^2 (default: 0).")
  private @Nullable Double l2;

  @Option(names = "--no-intercept", description = "Fix the intercept at 0.")
  private boolean noIntercept;

  @Mixin private TextOptions text = new TextOptions();

  /** Says whether DATA was given. It is optional for the parser, because of {@code --demo}. */
  public boolean hasData() {
    return data != null;
  }

  /** Returns the files that hold the data. */
  public List<Path> inputs() {
    return Stream.of(data, targets)
        .filter(Objects::nonNull)
        .map(source -> MatrixSource.parse(source).path())
        .toList();
  }

  /** Returns the loss if one was given. That of loaded data is {@link Dataset#loss}. */
  public Optional<Loss> loss() {
    return Optional.ofNullable(loss);
  }

  public OptionalDouble l1() {
    return weight("--l1", l1);
  }

  public OptionalDouble l2() {
    return weight("--l2", l2);
  }

  /**
   * Returns all of the objective that is known before the data is read, but the sparsity penalty.
   */
  public FitOptions objective() {
    if (delta != null && loss != Loss.HUBER) {
      throw new InvalidInputException("--delta belongs to --loss huber");
    }
    FitOptions options =
        FitOptions.defaults()
            .withIntercept(intercept())
            .withStandardising(standardise)
            .withPenalty(Penalty.L2, l2().orElse(0));
    return delta == null ? options : options.withHuberDelta(delta);
  }

  public boolean intercept() {
    return !noIntercept;
  }

  public TextOptions text() {
    return text;
  }

  /** Returns DATA. */
  public String source() {
    if (data == null) {
      throw new InvalidInputException("give a DATA file, or --demo");
    }
    return data;
  }

  public TableOptions tableOptions(Consumer<String> warnings) {
    TableOptions options =
        TableOptions.defaults()
            .withText(text.readOptions())
            .withIgnored(ignored)
            .withCategorical(categorical)
            .withDropMissing(dropMissing)
            .withIntercept(intercept())
            .withWarnings(warnings);
    options = target == null ? options : options.withTarget(target);
    options = targets == null ? options : options.withTargetFile(targets);
    return loss == null ? options : options.withLoss(loss);
  }

  static OptionalDouble weight(String option, @Nullable Double value) {
    if (value != null && !(value >= 0 && Double.isFinite(value))) {
      throw new InvalidInputException(option + " must be finite and at least 0, not " + value);
    }
    return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
  }
}
