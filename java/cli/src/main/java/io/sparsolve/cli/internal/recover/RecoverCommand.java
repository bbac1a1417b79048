package io.sparsolve.cli.internal.recover;

import io.sparsolve.HostMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.LinearOperator;
import io.sparsolve.MatrixData;
import io.sparsolve.Precision;
import io.sparsolve.cli.internal.CommonOptions;
import io.sparsolve.cli.internal.Run;
import io.sparsolve.cli.internal.Subcommand;
import io.sparsolve.cli.internal.Terminal;
import io.sparsolve.cli.internal.TextOptions;
import io.sparsolve.cli.internal.cluster.Cluster;
import io.sparsolve.cli.internal.cluster.ClusterOptions;
import io.sparsolve.internal.engine.Workload;
import io.sparsolve.io.internal.format.MatrixOutput;
import io.sparsolve.io.internal.format.MatrixSource;
import io.sparsolve.ladmp.StoppingRule;
import io.sparsolve.recovery.Recovery;
import io.sparsolve.recovery.RecoveryMethod;
import io.sparsolve.recovery.RecoveryOptions;
import io.sparsolve.recovery.RecoveryResult;
import io.sparsolve.workload.internal.Workloads;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Recovers sparse signals from files, or from a generated problem. */
@Command(
    customSynopsis = {
      "sparsolve recover A C [-o X] [OPTIONS]",
      "       sparsolve recover --demo S [OPTIONS]"
    },
    description = {
      "Find the x with the fewest non-zeros that satisfies Ax = c.",
      "Files may be .npy, .npz, .mat, .mtx, .libsvm or text; data.mat:A names a variable.",
      "--tol is a relative residual, |Ax - c| / |c|.",
      ""
    })
public final class RecoverCommand implements Subcommand {
  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "A",
      description = "Dense or sparse matrix.")
  private @Nullable String matrix;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "C",
      description = "A vector, or a matrix with one right-hand side in each column.")
  private @Nullable String measurements;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "X",
      description = "Write x here, shaped like c. Without it, the first non-zeros are printed.")
  private @Nullable Path output;

  @Option(
      names = "--demo",
      paramLabel = "S",
      description = "Solve a Gaussian problem with S unknowns, S/2 rows and S/40 non-zeros.")
  private @Nullable Integer demoWidth;

  @Option(
      names = "--method",
      paramLabel = "M",
      description = "One of ${COMPLETION-CANDIDATES}. The default, auto, needs no parameter.")
  private RecoveryMethod method = RecoveryMethod.AUTO;

  @Option(
      names = "--sparsity",
      paramLabel = "K",
      description = "The most non-zeros in a column of x. iht and htp need it.")
  private @Nullable Integer sparsity;

  @Option(
      names = "--noise",
      paramLabel = "SIGMA",
      description = "Standard deviation of the noise in each entry of c.")
  private @Nullable Double noise;

  @Option(names = "--nonnegative", description = "Allow no negative entry in x.")
  private boolean nonNegative;

  @Option(
      names = "--stopping-rule",
      paramLabel = "gradient|change",
      description = "What ends the inner loop of --method ladmp (default: change).")
  private @Nullable StoppingRule stoppingRule;

  @Mixin private CommonOptions common = new CommonOptions();
  @Mixin private TextOptions text = new TextOptions();
  @Mixin private ClusterOptions spark = new ClusterOptions();

  @Override
  public int run(Terminal terminal) {
    RecoveryOptions options = options();
    List<MatrixSource> sources = sources();
    List<Path> inputs = spark.localPaths(sources.stream().map(MatrixSource::path).toList());
    try (Run run = new Run(terminal, common, inputs);
        Cluster cluster = spark.cluster()) {
      MatrixOutput file = output == null ? null : run.matrixOutput(output);
      Problem problem = problem(run, sources, cluster);
      RecoveryResult result = solve(run, problem, completed(options, problem), cluster);
      if (cluster != null) {
        cluster.describe(run);
      }
      if (file != null) {
        problem.write(result.solution(), file);
      }
      RecoverReport.describe(run.report(), problem, result, output);
      run.plot(() -> RecoverPlot.of(problem, result, run.trace()));
      return run.finish(result.doubt().orElse(null));
    }
  }

  private Problem problem(Run run, List<MatrixSource> sources, @Nullable Cluster cluster) {
    if (demoWidth != null) {
      Precision precision = common.backend().options(Precision.F64).precision();
      return Problem.demo(demoWidth, common.seed(), precision, cluster);
    }
    // A cluster gets the name as it was typed, since a Path would spoil the slashes of a URL.
    String name = Objects.requireNonNull(matrix);
    Supplier<MatrixData> remote =
        cluster == null ? null : () -> cluster.loadByColumns(name).shape();
    return Problem.read(run, sources.get(0), sources.get(1), text, remote);
  }

  private static RecoveryResult solve(
      Run run, Problem problem, RecoveryOptions options, @Nullable Cluster cluster) {
    Precision usual = cluster == null ? problem.usualPrecision() : cluster.precision();
    Workload work =
        cluster == null
            ? Workloads.recovery(problem.a(), problem.c().columns(), options)
            : Workloads.clusterDriver(cluster.driverBytes());
    try {
      return run.solve(
          usual,
          work,
          backend -> {
            LinearOperator a =
                cluster == null ? backend.operator(problem.a()) : cluster.operator(backend);
            return Recovery.solve(a, backend.matrix(problem.c()), options, run.settings());
          });
    } catch (InvalidInputException refusal) {
      // Searching A beforehand would cost every good run a pass over it.
      problem.refuseUnrepresentable(run.backend().precision());
      throw cluster == null
          ? refusal
          : new InvalidInputException(problem.aName() + ": " + refusal.getMessage(), refusal);
    }
  }

  private List<MatrixSource> sources() {
    if (demoWidth != null) {
      if (matrix != null) {
        throw new InvalidInputException("--demo makes its own problem; leave out '" + matrix + "'");
      }
      return List.of();
    }
    if (matrix == null || measurements == null) {
      throw new InvalidInputException(
          "recover needs the files A and C, or --demo S; see 'sparsolve recover --help'");
    }
    return List.of(MatrixSource.parse(matrix), MatrixSource.parse(measurements));
  }

  private RecoveryOptions options() {
    if (sparsity != null && noise != null) {
      throw new InvalidInputException("give --sparsity or --noise, not both");
    }
    if (sparsity == null && demoWidth == null && needsSparsity()) {
      throw new InvalidInputException("--method " + method + " needs --sparsity K");
    }
    RecoveryOptions options =
        RecoveryOptions.defaults().withMethod(method).withNonNegative(nonNegative);
    if (stoppingRule != null) {
      if (method != RecoveryMethod.LADMP) {
        throw new InvalidInputException("--stopping-rule applies only to --method ladmp");
      }
      options = options.withStoppingRule(stoppingRule);
    }
    if (sparsity != null) {
      return options.withSparsity(sparsity);
    }
    return noise == null ? options : options.withNoise(noise);
  }

  /** Checks the sparsity against the problem, and tells a demo's to the methods that need it. */
  private RecoveryOptions completed(RecoveryOptions options, Problem problem) {
    if (sparsity != null) {
      problem.checkSparsity(sparsity);
      return options;
    }
    HostMatrix signal = problem.signal();
    return signal != null && needsSparsity()
        ? options.withSparsity(Spikes.of(signal, 0).count())
        : options;
  }

  private boolean needsSparsity() {
    return method == RecoveryMethod.IHT || method == RecoveryMethod.HTP;
  }
}
