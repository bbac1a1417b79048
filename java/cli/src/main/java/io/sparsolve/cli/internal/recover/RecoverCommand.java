package io.sparsolve.cli.internal.recover;

import io.sparsolve.ComplexMatrix;
import io.sparsolve.HostMatrix;
import io.sparsolve.InvalidInputException;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Recovers sparse signals from files, or from a generated problem. */
@Command(
    customSynopsis = {
      "sparsolve recover A C [-o X] [OPTIONS]",
      "       sparsolve recover C --transform T --measured MASK [-o X] [OPTIONS]",
      "       sparsolve recover C --blur KERNEL [-o X] [OPTIONS]",
      "       sparsolve recover --demo S [OPTIONS]"
    },
    description = {
      "Find the x with the fewest non-zeros that satisfies Ax = c.",
      "Files may be .npy, .npz, .mat, .mtx, .libsvm, text or images; data.mat:A names a variable.",
      "--tol is a relative residual, |Ax - c| / |c|.",
      ""
    })
public final class RecoverCommand implements Subcommand {
  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "A",
      description = "Dense or sparse matrix, real or complex.")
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

  @Mixin private SensorOptions sensor = new SensorOptions();
  @Mixin private SignalOptions signal = new SignalOptions();
  @Mixin private CommonOptions common = new CommonOptions();
  @Mixin private TextOptions text = new TextOptions();
  @Mixin private ClusterOptions spark = new ClusterOptions();

  @Override
  public int run(Terminal terminal) {
    RecoveryOptions given = signal.applyTo(options());
    List<MatrixSource> sources = sources();
    List<Path> inputs =
        spark.localPaths(
            Stream.concat(sources.stream(), signal.sources().stream())
                .map(MatrixSource::path)
                .toList());
    try (Run run = new Run(terminal, common, inputs);
        Cluster cluster = spark.cluster()) {
      SignalOutput file = output == null ? null : new SignalOutput(run, output);
      ArrayFiles files = new ArrayFiles(run, text);
      Problem problem = problem(files, sources, cluster);
      RecoveryOptions options = signal.read(completed(given, problem), files, problem.length());
      if (file != null) {
        file.requireSuits(problem, options);
      }
      RecoveryResult result = solve(run, problem, options, cluster);
      if (cluster != null) {
        cluster.describe(run);
      }
      if (file != null) {
        file.write(problem, options, result);
      }
      RecoverReport.describe(run.report(), problem, options, result, output);
      run.plot(() -> RecoverPlot.of(problem, options, result, run.trace()));
      return run.finish(result.doubt().orElse(null));
    }
  }

  private Problem problem(ArrayFiles files, List<MatrixSource> sources, @Nullable Cluster cluster) {
    if (demoWidth != null) {
      Precision precision = common.backend().options(Precision.F64).precision();
      return Problem.demo(demoWidth, common.seed(), precision, cluster);
    }
    MatrixSource first = sources.get(0);
    boolean isOperator = sensor.source() != null;
    // A cluster gets the name as it was typed, since a Path would spoil the slashes of a URL.
    String name = Objects.requireNonNull(matrix);
    Supplier<MatrixData> remote =
        cluster == null ? null : () -> cluster.loadByColumns(name).shape();
    Problem problem =
        isOperator
            ? Problem.read(files, sensor.read(files, first), first, sources.get(1))
            : Problem.read(files, first, sources.get(1), remote);
    if (cluster != null && (isOperator || problem.imaginary() != null)) {
      throw new InvalidInputException(
          "--master needs a real matrix A and a real " + problem.cName());
    }
    return problem;
  }

  private static RecoveryResult solve(
      Run run, Problem problem, RecoveryOptions options, @Nullable Cluster cluster) {
    Precision usual = cluster == null ? problem.usualPrecision() : cluster.precision();
    Workload work =
        cluster == null
            ? Workloads.recovery(problem.sensor(), problem.c(), options)
            : Workloads.clusterDriver(cluster.driverBytes());
    HostMatrix c = problem.c();
    HostMatrix imaginary = problem.imaginary();
    try {
      return run.solve(
          usual,
          work,
          backend ->
              cluster != null
                  ? Recovery.solve(
                      cluster.operator(backend), backend.matrix(c), options, run.settings())
                  : imaginary == null
                      ? Recovery.solve(backend, problem.sensor(), c, options, run.settings())
                      : Recovery.solve(
                          backend,
                          problem.sensor(),
                          new ComplexMatrix(c, imaginary),
                          options,
                          run.settings()));
    } catch (InvalidInputException refusal) {
      // Searching A beforehand would cost every good run a pass over it.
      problem.refuseUnrepresentable(run.backend().precision());
      if (cluster == null && problem.matrix() != null) {
        throw refusal;
      }
      String files =
          cluster == null ? problem.cName() + " with " + problem.aName() : problem.aName();
      throw new InvalidInputException(files + ": " + refusal.getMessage(), refusal);
    }
  }

  /** Returns A, or the mask or kernel that stands for it, and then C. */
  private List<MatrixSource> sources() {
    MatrixSource named = sensor.source();
    if (demoWidth != null) {
      if (matrix != null || named != null) {
        throw new InvalidInputException(
            "--demo makes its own problem; leave out '" + (matrix != null ? matrix : named) + "'");
      }
      return List.of();
    }
    if (named != null) {
      if (matrix == null || measurements != null) {
        throw new InvalidInputException(
            "--transform and --blur take the place of A, so give only the file C");
      }
      return List.of(named, MatrixSource.parse(matrix));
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
    HostMatrix planted = problem.signal();
    return planted != null && needsSparsity()
        ? options.withSparsity(Spikes.of(planted, 0).count())
        : options;
  }

  private boolean needsSparsity() {
    return method == RecoveryMethod.IHT || method == RecoveryMethod.HTP;
  }
}
