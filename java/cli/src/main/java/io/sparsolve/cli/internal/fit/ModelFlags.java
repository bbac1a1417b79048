package io.sparsolve.cli.internal.fit;

import io.sparsolve.InvalidInputException;
import io.sparsolve.data.Dataset;
import io.sparsolve.data.TableOptions;
import io.sparsolve.fit.FitMethod;
import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.FoldCriterion;
import io.sparsolve.fit.PathOptions;
import io.sparsolve.fit.Penalty;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code fit} that shape the penalty, the path and the method. A picocli mixin. */
final class ModelFlags {
  private static final Set<FitMethod> BY_BLOCKS =
      Set.of(
          FitMethod.CYCLIC,
          FitMethod.AITKEN,
          FitMethod.GAUSS_SOUTHWELL,
          FitMethod.PERMUTED,
          FitMethod.RANDOM);
  private static final Set<FitMethod> BY_BATCHES =
      Set.of(FitMethod.SGD, FitMethod.SVRG, FitMethod.SVRG_GEOMETRIC);

  @Option(
      names = "--l0",
      paramLabel = "A",
      description = "In place of --l1, add A for each non-zero.")
  private @Nullable Double l0;

  @Option(
      names = "--mcp",
      paramLabel = "A",
      description = "In place of --l1, add the minimax concave penalty.")
  private @Nullable Double mcp;

  @Option(
      names = "--scad",
      paramLabel = "A",
      description = "In place of --l1, add the SCAD penalty.")
  private @Nullable Double scad;

  @Option(
      names = "--gamma",
      paramLabel = "G",
      description = "Where MCP and SCAD level off, in units of A (default: 3 and 3.7).")
  private @Nullable Double gamma;

  @Option(
      names = "--sparsity",
      paramLabel = "K",
      description = "In place of --l1, find the best subset of K features; with --cv, of up to K.")
  private @Nullable Integer subsetSize;

  @Option(
      names = "--groups",
      arity = "0..1",
      split = ";",
      paramLabel = "A,B",
      description =
          "Make l1 the group lasso. Each list of columns is a group, as is each category.")
  private @Nullable List<String> groups;

  @Option(
      names = {"--unpenalised", "--unpenalized"},
      split = ",",
      paramLabel = "COLUMN",
      description = "Columns that no penalty acts on.")
  private List<String> unpenalised = new ArrayList<>();

  @Option(names = "--nonnegative", description = "Keep the coefficients at 0 or above.")
  private boolean nonNegative;

  @Option(names = "--weights", paramLabel = "COLUMN", description = "The rows' weights.")
  private @Nullable String weights;

  @Option(names = "--offset", paramLabel = "COLUMN", description = "Add it to each score.")
  private @Nullable String offset;

  @Option(names = "--folds", paramLabel = "COLUMN", description = "As --cv, with each row's fold.")
  private @Nullable String foldColumn;

  @Option(
      names = "--criterion",
      paramLabel = "C",
      description = "What --cv judges by: loss (default), error or auc.")
  private @Nullable FoldCriterion criterion;

  @Option(
      names = "--l1-ratio",
      paramLabel = "R",
      description = "Give l1 this share of each weight of a path, and l2 the rest.")
  private @Nullable Double l1Ratio;

  @Option(
      names = "--cv",
      paramLabel = "FOLDS",
      description = "Choose the penalty's weight by cross-validation along a path.")
  private @Nullable Integer folds;

  @Option(
      names = "--path",
      paramLabel = "N",
      description =
          "Fit a path of N weights (default with --cv: 50). It ends at the weight given, if any.")
  private @Nullable Integer length;

  @Option(
      names = "--penalty",
      paramLabel = "NAME",
      description =
          "What the path varies: l1, l2, l0, mcp or scad (default: the sparsity penalty given, or l1).")
  private @Nullable Penalty varied;

  @Option(
      names = "--one-se",
      description = "Choose the largest weight within one standard error of the best.")
  private boolean oneStandardError;

  @Option(
      names = "--method",
      paramLabel = "M",
      description =
          "working-set (default); cyclic, aitken, gauss-southwell, permuted, random; gradient, saa, sgd, svrg, svrg-geometric.")
  private FitMethod method = FitMethod.WORKING_SET;

  @Option(
      names = "--block-size",
      paramLabel = "N",
      description = "Features in a block of the coordinate orders (default: 1).")
  private @Nullable Integer blockSize;

  @Option(
      names = "--exact-steps",
      description = "Minimise over each block; do not take one gradient step.")
  private boolean exactSteps;

  @Option(
      names = "--batch-size",
      paramLabel = "N",
      description = "Rows in a mini-batch of sgd and svrg (default: the square root of all).")
  private @Nullable Integer batchSize;

  @Option(
      names = "--sample-size",
      paramLabel = "N",
      description = "Rows that saa fits (default: a tenth, and at least 1000).")
  private @Nullable Integer sampleSize;

  @Option(
      names = "--step-factor",
      paramLabel = "F",
      description = "Multiply the steps of gradient, sgd and svrg.")
  private @Nullable Double stepFactor;

  /** Returns all but the loss, which may depend on the data. */
  FitOptions options(DataOptions data) {
    FitOptions options = data.objective().withNonNegative(nonNegative);
    Map<Penalty, Double> given = new LinkedHashMap<>();
    data.l1().ifPresent(weight -> given.put(Penalty.L1, weight));
    DataOptions.weight("--l0", l0).ifPresent(weight -> given.put(Penalty.L0, weight));
    DataOptions.weight("--mcp", mcp).ifPresent(weight -> given.put(Penalty.MCP, weight));
    DataOptions.weight("--scad", scad).ifPresent(weight -> given.put(Penalty.SCAD, weight));
    if (varied != null && varied != Penalty.L2) {
      given.putIfAbsent(varied, 0.0);
    }
    require(given.size() <= 1, "give only one of the penalties l1, l0, mcp and scad");
    for (Map.Entry<Penalty, Double> penalty : given.entrySet()) {
      options = options.withPenalty(penalty.getKey(), penalty.getValue());
    }
    if (subsetSize != null) {
      require(
          given.keySet().stream().allMatch(Penalty.L0::equals) && l0 == null,
          "--sparsity cannot be combined with l1, l0, mcp or scad");
      options = options.withPenalty(Penalty.L0, 0).withSubsetSize(subsetSize);
    }
    if (gamma != null) {
      require(
          given.containsKey(Penalty.MCP) || given.containsKey(Penalty.SCAD),
          "--gamma belongs to mcp and scad");
      options = options.withConcavity(gamma);
    }
    return withMethod(options);
  }

  /** Returns the path, or null for a single fit. */
  @Nullable PathOptions path(FitOptions options) {
    boolean validates = folds != null || foldColumn != null;
    require(validates || !oneStandardError, "--one-se needs --cv");
    require(validates || criterion == null, "--criterion needs --cv");
    if (!validates && length == null) {
      require(l1Ratio == null, "--l1-ratio needs --cv or --path; for one fit, give --l1 and --l2");
      require(
          varied == null,
          "--penalty needs --cv or --path; for one fit, give a weight, as in --mcp 0.1");
      return null;
    }
    require(
        method == FitMethod.WORKING_SET,
        "--cv and --path use the working-set method; leave out --method");
    PathOptions path = PathOptions.along(varied == null ? options.sparsity() : varied);
    path = length == null ? path : path.withLength(length);
    path = l1Ratio == null ? path : path.withL1Ratio(l1Ratio);
    path = criterion == null ? path : path.withCriterion(criterion);
    return (folds == null ? path : path.withFolds(folds)).withOneStandardError(oneStandardError);
  }

  /** Sets aside the columns that are not features. */
  TableOptions setAside(TableOptions table) {
    TableOptions own = weights == null ? table : table.withWeights(weights);
    own = offset == null ? own : own.withOffset(offset);
    return foldColumn == null ? own : own.withLabelColumn(foldColumn);
  }

  boolean namesColumns() {
    return weights != null || offset != null || foldColumn != null;
  }

  /** Adds what depends on the data. */
  FitOptions complete(FitOptions options, Dataset data) {
    FitOptions own = data.complete(options);
    own = unpenalised.isEmpty() ? own : own.withUnpenalised(data.featuresOf(unpenalised));
    return groups == null
        ? own
        : own.withGroups(
            data.groups(
                groups.stream()
                    .filter(list -> !list.isEmpty())
                    .map(list -> List.of(list.split(",")))
                    .toList()));
  }

  @Nullable PathOptions complete(@Nullable PathOptions path, Dataset data) {
    if (path == null || foldColumn == null) {
      return path;
    }
    PathOptions own = path.withFoldOfRow(data.labels(foldColumn).codes());
    require(
        folds == null || folds == own.folds(),
        "--cv %s does not match the %s folds of --folds".formatted(folds, own.folds()));
    return own;
  }

  private FitOptions withMethod(FitOptions objective) {
    require(
        BY_BLOCKS.contains(method) || (blockSize == null && !exactSteps),
        "--block-size and --exact-steps belong to cyclic, aitken, gauss-southwell, permuted and random");
    require(
        BY_BATCHES.contains(method) || batchSize == null, "--batch-size belongs to sgd and svrg");
    require(method == FitMethod.SAA || sampleSize == null, "--sample-size belongs to saa");
    require(
        BY_BATCHES.contains(method) || method == FitMethod.GRADIENT || stepFactor == null,
        "--step-factor belongs to gradient, sgd and svrg");
    FitOptions options = objective.withMethod(method).withExactSteps(exactSteps);
    Integer size = blockSize != null ? blockSize : batchSize != null ? batchSize : sampleSize;
    options = size == null ? options : options.withSize(size);
    return stepFactor == null ? options : options.withStepFactor(stepFactor);
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new InvalidInputException(otherwise);
    }
  }
}
