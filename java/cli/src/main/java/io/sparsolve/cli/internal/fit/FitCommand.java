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
import io.sparsolve.data.ModelFiles;
import io.sparsolve.data.TableFiles;
import io.sparsolve.data.TableOptions;
import io.sparsolve.fit.Fit;
import io.sparsolve.fit.FitMethod;
import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.FitResult;
import io.sparsolve.fit.Loss;
import io.sparsolve.fit.PathOptions;
import io.sparsolve.fit.PathResult;
import io.sparsolve.fit.Penalty;
import io.sparsolve.internal.engine.Workload;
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
      Dataset dataset =
          demo ? FitDemo.data(data.loss().orElse(Loss.SQUARED), common.seed()) : load(run, cluster);
      run.keepDigitsOf(dataset);
      options = options.withLoss(dataset.loss());
      if (cluster != null && !cluster.isSmall()) {
        refuseToCopyAll(options, path);
      }
      FitResult result = solve(run, dataset, options, path, cluster);
      if (cluster != null) {
        cluster.describe(run);
      }
      if (result instanceof PathResult fits && path != null) {
        options = options.withPenalty(path.penalty(), fits.weights()[fits.chosen()]);
      }
      Map<String, Object> facts = facts(dataset, options, result);
      double[] w = result.coefficients();
      if (modelFile != null) {
        ModelFiles.write(modelFile.path(), dataset.model(result), facts);
      }
      report(run, dataset, options, result, facts);
      if (result instanceof PathResult fits && path != null) {
        reportPath(run, fits, path);
        run.plot(
            () -> FitFigures.ofPath(fits, Parser.label(path.penalty()), dataset.featureNames()));
      } else {
        run.plot(() -> FitFigures.ofFit(result, dataset.featureNames(), run.trace()));
      }
      if (demo) {
        FitDemo.judge(run.report(), w);
      }
      Coefficients.list(run.report(), dataset, w, result.intercept());
      return run.finish();
    }
  }

  /** With a cluster, the features stay there, and the result has only their shape. */
  private Dataset load(Run run, @Nullable Cluster cluster) {
    TableOptions table = data.tableOptions(run::warn);
    if (cluster == null) {
      return TableFiles.read(data.source(), table);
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
    facts.put("l2", options.weight(Penalty.L2));
    facts.put("standardised", options.standardising());
    facts.put("objective", result.objective());
    result.gap().ifPresent(gap -> facts.put("gap", gap));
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
    if (result.rowsFitted() < dataset.features().rows()) {
      report.put("rows_fitted", result.rowsFitted());
      run.warn(
          "only a sample of the rows was fitted; the objective is that of all rows, and is not their minimum");
    }
  }

  private static void reportPath(Run run, PathResult fits, PathOptions path) {
    double[] weights = fits.weights();
    double[] losses = fits.heldOutLosses();
    double[] errors = fits.standardErrors();
    List<Map<String, @Nullable Object>> points = new ArrayList<>();
    for (int k = 0; k < weights.length; k++) {
      Map<String, @Nullable Object> point = new LinkedHashMap<>();
      point.put("weight", weights[k]);
      point.put(
          "nonzeros", Arrays.stream(fits.coefficientsAt(k)).filter(entry -> entry != 0).count());
      if (losses.length > 0) {
        point.put("held_out_loss", Double.isNaN(losses[k]) ? null : losses[k]);
        point.put("standard_error", Double.isNaN(errors[k]) ? null : errors[k]);
      }
      points.add(point);
    }
    int chosen = fits.chosen();
    String name = Parser.label(path.penalty());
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
              "held_out_loss",
              losses[chosen],
              Report.number(losses[chosen], 6)
                  + " (standard error "
                  + Report.number(errors[chosen], 2)
                  + ", "
                  + path.folds()
                  + " folds)");
      if (chosen == weights.length - 1) {
        run.warn(
            "the smallest weight on the path did best; a smaller --" + name + " extends the path");
      }
    }
  }
}
