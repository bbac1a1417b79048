package io.sparsolve.cli.internal.mdp;

import io.sparsolve.InvalidInputException;
import io.sparsolve.Precision;
import io.sparsolve.Status;
import io.sparsolve.cli.internal.CommonOptions;
import io.sparsolve.cli.internal.Report;
import io.sparsolve.cli.internal.Run;
import io.sparsolve.cli.internal.Subcommand;
import io.sparsolve.cli.internal.Terminal;
import io.sparsolve.cli.internal.TextOptions;
import io.sparsolve.data.NamedProcess;
import io.sparsolve.data.ProcessFiles;
import io.sparsolve.data.internal.mdp.Examples;
import io.sparsolve.internal.engine.Workload;
import io.sparsolve.io.internal.input.FileNames;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.output.OutputFile;
import io.sparsolve.mdp.Mdp;
import io.sparsolve.mdp.MdpMethod;
import io.sparsolve.mdp.MdpOptions;
import io.sparsolve.mdp.MdpResult;
import io.sparsolve.mdp.internal.MdpSolver;
import io.sparsolve.plot.internal.Figure;
import io.sparsolve.workload.internal.Workloads;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Finds an optimal policy of a Markov decision process. */
@Command(
    description = {
      "Finds an optimal policy of a Markov decision process, and its values with an error bound.",
      "--tol is the bound to reach, in the units of the costs (default: 1e-9, or for the sampled methods a hundredth of the range that the values could span)."
    })
public final class MdpCommand implements Subcommand {
  private static final double DEMO_DISCOUNT = 0.95;

  /** A default run whose bound is above this share of a typical value gets a warning. */
  private static final double COARSE = 1e-6;

  @Parameters(
      arity = "0..1",
      paramLabel = "TRANSITIONS.csv",
      description =
          "A table with the columns state, action, next_state, probability, and cost (minimised) or reward (maximised); the arrays P and R in .npz or .mat; or Gymnasium's table in JSON.")
  private @Nullable Path input;

  @Option(
      names = "--axes",
      paramLabel = "ORDER",
      description =
          "action-first, action-second or action-last, in an array P (default: detected).")
  private ProcessFiles.Axes axes = ProcessFiles.Axes.AUTO;

  @Option(
      names = "--discount",
      paramLabel = "G",
      description = "The weight of the next period: from 0 to 1 (default with --horizon: 1).")
  private @Nullable Double discount;

  @Option(names = "--horizon", paramLabel = "N", description = "End after N stages.")
  private @Nullable Integer horizon;

  @Option(
      names = "--method",
      paramLabel = "M",
      description =
          "mpi (modified policy iteration, the default), vi (value iteration), sampled (variance-reduced) or plain-sampled.")
  private MdpMethod method = MdpMethod.AUTO;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "POLICY.csv",
      description = "Write state, action and value for every state.")
  private @Nullable Path output;

  @Option(
      names = {"--normalise", "--normalize"},
      description = "Divide each action's probabilities by their sum, whatever it is.")
  private boolean normalise;

  @Option(
      names = "--failure-probability",
      paramLabel = "P",
      description = "The chance that a sampled method's bound may be wrong (default: 0.01).")
  private @Nullable Double failureProbability;

  @Option(
      names = "--demo",
      arity = "0..1",
      fallbackValue = "400",
      paramLabel = "STATES",
      description =
          "Solve a walk across a slippery grid of about this many cells (default: 400, with discount 0.95).")
  private @Nullable Integer demo;

  @Mixin private CommonOptions common = new CommonOptions();
  @Mixin private TextOptions text = new TextOptions();

  @Override
  public int run(Terminal terminal) {
    if ((input == null) == (demo == null)) {
      throw new InvalidInputException(
          "give either a file of transitions or --demo; see 'sparsolve mdp --help'");
    }
    double gamma = discount();
    MdpOptions options = options();
    MdpSolver.check(gamma, options);
    try (Run run = new Run(terminal, common, input == null ? List.of() : List.of(input))) {
      OutputFile file = output == null ? null : policyFile(run, output);
      NamedProcess named =
          input == null
              ? Examples.demo(Objects.requireNonNull(demo), common.seed())
              : ProcessFiles.read(input, text.readOptions(), normalise, axes);
      named.notes().forEach(run::warn);
      Workload work =
          isSampled() || (gamma == 1 && horizon == null)
              ? Workload.NONE
              : Workloads.decisions(named.transitions());
      MdpResult result =
          run.solve(
              Precision.F64,
              work,
              backend -> Mdp.solve(backend, named.process(), gamma, options, run.settings()));
      PolicyOutput policy = new PolicyOutput(named, result);
      describe(run.report(), named, gamma, result);
      if (isSampled() && demo != null && result.status() == Status.CONVERGED) {
        run.report()
            .put("error", distance(result, Mdp.solve(run.backend(), named.process(), gamma)));
      }
      if (file != null) {
        ProcessFiles.writePolicy(file.path(), named, result, horizon != null);
      } else if (common.json()) {
        run.report().putJson("policy", policy.json(horizon != null));
      } else {
        policy.list(run.report());
      }
      explainLimits(run, result);
      run.plot(() -> Figure.of(run.trace().convergence(), policy.chart()));
      return run.finish();
    }
  }

  private double discount() {
    if (discount == null && demo == null && horizon == null) {
      throw new InvalidInputException("--discount is needed, as in --discount 0.95");
    }
    return discount != null ? discount : horizon != null ? 1 : DEMO_DISCOUNT;
  }

  private MdpOptions options() {
    MdpOptions options = MdpOptions.defaults().withMethod(method);
    options = horizon == null ? options : options.withHorizon(horizon);
    if (failureProbability == null) {
      return options;
    }
    if (!isSampled()) {
      throw new InvalidInputException(
          "--failure-probability is for --method sampled and plain-sampled");
    }
    return options.withFailureProbability(failureProbability);
  }

  private boolean isSampled() {
    return method == MdpMethod.SAMPLED || method == MdpMethod.PLAIN_SAMPLED;
  }

  private static OutputFile policyFile(Run run, Path path) {
    if (Set.of("npy", "npz", "mat", "mtx", "json", "xlsx").contains(FileNames.extension(path))) {
      throw Inputs.invalid(path, "a policy is a table with names; write .csv or .tsv");
    }
    return run.output(path);
  }

  private void describe(Report report, NamedProcess named, double gamma, MdpResult result) {
    report.put("states", named.process().states()).put("transitions", named.transitions());
    report.put("discount", gamma, Double.toString(gamma));
    if (horizon != null) {
      report.put("horizon", horizon, horizon + " stages; -o and --json give them all");
    }
    report.put("goal", named.rewards() ? "maximise reward" : "minimise cost");
    report.put("error_bound", result.errorBound(), Report.number(result.errorBound(), 3));
    if (isSampled()) {
      report.put("failure_probability", options().failureProbability());
      report.put("samples", result.samples());
    }
    report.putJson("host_steps", result.hostSteps());
    if (result.hostSteps() > 0) {
      String work = isSampled() ? "sampling" : "direct solves";
      report.put("host_steps", result.hostSteps(), result.hostSteps() + " (" + work + ")");
    }
  }

  private void explainLimits(Run run, MdpResult result) {
    if (result.status() == Status.STALLED) {
      run.warn(
          isSampled()
              ? "this --tol needs more samples than can be counted; raise it, or use --method mpi"
              : "rounding keeps the bound above the tolerance; raise --tol or lower --discount");
    }
    if (result.status() != Status.CONVERGED
        || isSampled()
        || run.settings().tolerance().isPresent()) {
      return;
    }
    double[] sizes = Arrays.stream(result.values()).map(Math::abs).sorted().toArray();
    if (result.errorBound() > COARSE * Math.max(1, sizes[sizes.length / 10])) {
      run.warn(
          "values as large as "
              + Report.number(sizes[sizes.length - 1], 3)
              + " leave all values uncertain by "
              + Report.number(result.errorBound(), 3)
              + "; write inf for any cost that only stands for 'forbidden'");
    }
  }

  private static double distance(MdpResult first, MdpResult second) {
    return IntStream.range(0, first.values().length)
        .mapToDouble(state -> Math.abs(first.values()[state] - second.values()[state]))
        .max()
        .orElseThrow();
  }
}
