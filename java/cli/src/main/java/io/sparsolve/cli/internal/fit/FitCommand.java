package io.sparsolve.cli.internal.fit;

import io.sparsolve.InvalidInputException;
import io.sparsolve.LinearOperator;
import io.sparsolve.Precision;
import io.sparsolve.Status;
import io.sparsolve.cli.internal.CommonOptions;
import io.sparsolve.cli.internal.Parser;
import io.sparsolve.cli.internal.Report;
import io.sparsolve.cli.internal.Run;
import io.sparsolve.cli.internal.Subcommand;
import io.sparsolve.cli.internal.Terminal;
import io.sparsolve.cli.internal.cluster.Cluster;
import io.sparsolve.cli.internal.cluster.ClusterOptions;
import io.sparsolve.data.Dataset;
import io.sparsolve.data.LinearModel;
import io.sparsolve.data.ModelFiles;
import io.sparsolve.data.TableFiles;
import io.sparsolve.data.TableOptions;
import io.sparsolve.data.internal.fit.FitDemo;
import io.sparsolve.fit.Fit;
import io.sparsolve.fit.FitMethod;
import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.FitResult;
import io.sparsolve.fit.FoldCriterion;
import io.sparsolve.fit.Loss;
import io.sparsolve.fit.PathOptions;
import io.sparsolve.fit.PathResult;
import io.sparsolve.fit.Penalty;
import io.sparsolve.internal.engine.Workload;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.output.OutputFile;
import io.sparsolve.workload.internal.Workloads;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code sparsolve fit}. */
@Command(description = "Fit a sparse linear or logistic model to a table.")
public final class FitCommand implements Subcommand {
  @Mixin private DataOptions data = new DataOptions();
  @Mixin private ModelFlags flags = new ModelFlags();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "MODEL.json",
      description = "Write the model, for predict.")
  private @Nullable Path output;

  @Option(
      names = "--path-output",
      paramLabel = "PATH.csv",
      description = "Write the coefficients at each weight of the path.")
  private @Nullable Path pathOutput;

  @Option(
      names = "--demo",
      description = "Fit generated data: 400 rows, and 8 true features among 1000.")
  private boolean demo;

  @Mixin private CommonOptions common = new CommonOptions();
  @Mixin private ClusterOptions spark = new ClusterOptions();

  @Override
  public int run(Terminal terminal) {
    if (demo && data.hasData()) {
      throw new InvalidInputException("give a DATA file or --demo, not both");
    }
    FitOptions options = flags.options(data);
    PathOptions path = flags.path(options);
    if (pathOutput != null && path == null) {
      throw new InvalidInputException("--path-output needs --cv or --path");
    }
    if (flags.namesColumns() && demo) {
      throw new InvalidInputException("--weights, --offset and --folds need a DATA file");
    }
    if (demo
        && path == null
        && options.sparsity() == Penalty.L1
        && data.l1().isEmpty()
        && data.l2().isEmpty()) {
      options = options.withPenalty(Penalty.L1, FitDemo.L1);
    }
    try (Run run = new Run(terminal, common, spark.localPaths(data.inputs()));
        Cluster cluster = spark.cluster()) {
      if (demo && cluster != null) {
        throw new InvalidInputException(
            "--demo is made on one machine; --master needs a DATA file");
      }
      OutputFile modelFile = output == null ? null : run.output(output);
      OutputFile pathFile = pathOutput == null ? null : run.output(pathOutput);
      Dataset dataset =
          demo ? FitDemo.data(data.loss().orElse(Loss.SQUARED), common.seed()) : load(run, cluster);
      run.keepDigitsOf(dataset);
      options = flags.complete(options, dataset);
      path = flags.complete(path, dataset);
      if (cluster != null && !cluster.isSmall()) {
        refuseToCopyAll(options, path);
      }
      FitResult result = solve(run, dataset, options, path, cluster);
      if (cluster != null) {
        cluster.describe(run);
      }
      if (result instanceof PathResult fits && path != null) {
        FitOptions chosen = fits.optionsAt(fits.chosen()).orElseThrow();
        if (path.penalty() != Penalty.L2
            && path.l1Ratio() == 1
            && chosen.weight(Penalty.L2) > options.weight(Penalty.L2)) {
          run.warn(
              "the features separate the classes, so a small ridge was added; --l2 sets another");
        }
        options = chosen;
        if (pathFile != null) {
          ModelFiles.writePath(pathFile.path(), dataset, fits);
        }
      }
      Map<String, Object> facts = facts(dataset, options, result);
      LinearModel model = dataset.model(result);
      if (modelFile != null) {
        ModelFiles.write(modelFile.path(), model, facts);
      }
      report(run, dataset, options, result, facts);
      if (result instanceof PathResult fits && path != null) {
        String name = options.subsetSize().isPresent() ? "sparsity" : Parser.label(path.penalty());
        reportPath(run, fits, path, name);
        run.plot(() -> FitFigures.ofPath(fits, name, model.coefficientNames()));
      } else {
        run.plot(() -> FitFigures.ofFit(result, model.coefficientNames(), run.trace()));
      }
      if (demo) {
        long found = FitDemo.found(model);
        String of =
            " of %s (every %sth)".formatted(FitDemo.FEATURES / FitDemo.SPACING, FitDemo.SPACING);
        run.report().put("true_features_found", found, found + of);
      }
      Coefficients.list(run.report(), model);
      return run.finish();
    }
  }

  /** With a cluster, the features stay there, and the result has only their shape. */
  private Dataset load(Run run, @Nullable Cluster cluster) {
    TableOptions table = flags.setAside(data.tableOptions(run::warn));
    if (cluster == null) {
      return TableFiles.read(data.source(), table);
    }
    if (flags.namesColumns()) {
      throw new InvalidInputException(
          "--weights, --offset and --folds cannot be combined with --master");
    }
    Cluster.Outline held = cluster.loadByRows(data.source());
    return TableFiles.outline(data.source(), held.shape(), held.labels(), held.zeroBased(), table);
  }

  /** Stops the fits that are certain to bring the whole of a cluster's matrix to the driver. */
  private static void refuseToCopyAll(FitOptions options, @Nullable PathOptions path) {
    if (options.method() == FitMethod.GRADIENT) {
      return;
    }
    if (options.method() != FitMethod.WORKING_SET) {
      throw new InvalidInputException(
          "--method "
              + Parser.label(options.method())
              + " needs the data on one machine; with --master, use working-set or gradient");
    }
    boolean pathSelects = path != null && path.penalty() != Penalty.L2;
    if (options.weight(options.sparsity()) == 0 && !pathSelects) {
      throw new InvalidInputException(
          "without a sparse penalty the driver would hold every column; add --l1, or use --method gradient");
    }
  }

  private static FitResult solve(
      Run run,
      Dataset dataset,
      FitOptions options,
      @Nullable PathOptions path,
      @Nullable Cluster cluster) {
    Workload work =
        cluster == null
            ? Workloads.fit(dataset.features(), options, path)
            : Workloads.clusterDriver(cluster.driverBytes());
    double[] y = dataset.targets();
    try {
      return run.solve(
          Precision.F64,
          work,
          backend -> {
            LinearOperator x =
                cluster == null ? backend.operator(dataset.features()) : cluster.operator(backend);
            return path == null
                ? Fit.solve(x, y, options, run.settings())
                : Fit.path(x, y, options, path, run.settings());
          });
    } catch (InvalidInputException e) {
      dataset.refuseNonFinite();
      throw new InvalidInputException(dataset.source() + ": " + e.getMessage(), e);
    }
  }

  /** Returns what both the report and the model file say of the fit. */
  private static Map<String, Object> facts(Dataset dataset, FitOptions options, FitResult result) {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("status", result.status());
    facts.put("rows", dataset.features().rows());
    if (dataset.droppedRows() > 0) {
      facts.put("dropped_rows", dataset.droppedRows());
    }
    facts.put(Parser.label(options.sparsity()), options.weight(options.sparsity()));
    if (options.sparsity() == Penalty.MCP || options.sparsity() == Penalty.SCAD) {
      facts.put("gamma", options.concavity());
    }
    options.subsetSize().ifPresent(size -> facts.put("sparsity", size));
    if (options.loss() == Loss.HUBER) {
      facts.put("delta", options.huberDelta());
    }
    facts.put("l2", options.weight(Penalty.L2));
    facts.put("standardised", options.standardising());
    facts.put("objective", result.objective());
    result.gap().ifPresent(gap -> facts.put("gap", gap));
    if (options.subsetSize().isPresent() || options.weight(Penalty.L0) > 0) {
      facts.put("proven_best", result.provenBest());
    }
    return facts;
  }

  private static void report(
      Run run, Dataset dataset, FitOptions options, FitResult result, Map<String, Object> facts) {
    Report report = run.report();
    result.hostLoop().ifPresent(loop -> report.put("host_loop", loop));
    if (!dataset.targetName().isEmpty()) {
      report.put("target", dataset.targetName());
    }
    report.put("loss", options.loss()).putJson("features", dataset.features().columns());
    facts.forEach(report::put);
    report.put("objective", result.objective(), Report.number(result.objective(), 10));
    result.gap().ifPresent(gap -> report.put("gap", gap, Report.number(gap, 2)));
    report.putJson("separable", result.separable());
    if (result.separable()) {
      run.warn(
          "the features separate the classes"
              + (result.status() == Status.CONVERGED ? " in some rows" : "")
              + ", so coefficients grow without bound and their sizes mean little; add --l2 or --l1");
    }
    // The indicators of a category always sum to the intercept's column, which is no news.
    List<String> dependent =
        Arrays.stream(result.dependent())
            .mapToObj(dataset.featureNames()::get)
            .filter(name -> !name.contains("="))
            .toList();
    if (!dependent.isEmpty()) {
      run.warn(
          "to within rounding, other features combine to "
              + Inputs.quoteAll(dependent)
              + ", which therefore add nothing to the fit");
    }
    if (result.status() == Status.STALLED && !result.separable() && result.gap().isEmpty()) {
      run.warn("the objective could not be shown to be least; --l2 or --l1 gives a duality gap");
    }
    if (result.rowsFitted() < dataset.features().rows()) {
      report.put("rows_fitted", result.rowsFitted());
      run.warn(
          "only a sample of the rows was fitted; the objective is that of all rows, and is not their minimum");
    }
  }

  private static void reportPath(Run run, PathResult fits, PathOptions path, String name) {
    boolean auc = path.criterion() == FoldCriterion.AUC;
    String key = "held_out_" + Parser.label(path.criterion());
    double[] weights = fits.weights();
    double[] losses =
        Arrays.stream(fits.heldOutLosses()).map(loss -> auc ? 1 - loss : loss).toArray();
    double[] errors = fits.standardErrors();
    List<Map<String, @Nullable Object>> points = new ArrayList<>();
    for (int k = 0; k < weights.length; k++) {
      Map<String, @Nullable Object> point = new LinkedHashMap<>();
      point.put("weight", weights[k]);
      point.put(
          "nonzeros", Arrays.stream(fits.coefficientsAt(k)).filter(entry -> entry != 0).count());
      if (losses.length > 0) {
        point.put(key, Double.isNaN(losses[k]) ? null : losses[k]);
        point.put("standard_error", Double.isNaN(errors[k]) ? null : errors[k]);
      }
      points.add(point);
    }
    int chosen = fits.chosen();

    run.report()
        .put(
            "path",
            points,
            weights.length
                + " weights of "
                + name
                + " from "
                + Report.number(weights[0], 3)
                + " to "
                + Report.number(weights[weights.length - 1], 3)
                + "; chose number "
                + (chosen + 1));
    if (losses.length > 0 && !Double.isNaN(losses[chosen])) {
      run.report()
          .putJson("folds", path.folds())
          .put(
              key,
              losses[chosen],
              Report.number(losses[chosen], 6)
                  + " (standard error "
                  + Report.number(errors[chosen], 2)
                  + ", "
                  + path.folds()
                  + " folds)");
      if (chosen == weights.length - 1) {
        run.warn(
            (name.equals("sparsity")
                    ? "the largest size did best; a larger --"
                    : "the smallest weight on the path did best; a smaller --")
                + name
                + " extends the path");
      }
    }
  }
}
