package io.sparsolve.cli.internal.gossip;

import io.sparsolve.InvalidInputException;
import io.sparsolve.Precision;
import io.sparsolve.Status;
import io.sparsolve.cli.internal.CommonOptions;
import io.sparsolve.cli.internal.Parser;
import io.sparsolve.cli.internal.Report;
import io.sparsolve.cli.internal.Run;
import io.sparsolve.cli.internal.Subcommand;
import io.sparsolve.cli.internal.Terminal;
import io.sparsolve.cli.internal.fit.Coefficients;
import io.sparsolve.cli.internal.fit.DataOptions;
import io.sparsolve.data.Dataset;
import io.sparsolve.data.GraphFiles;
import io.sparsolve.data.ModelFiles;
import io.sparsolve.data.NamedGraph;
import io.sparsolve.data.TableFiles;
import io.sparsolve.data.TableOptions;
import io.sparsolve.fit.Loss;
import io.sparsolve.gossip.Gossip;
import io.sparsolve.gossip.GossipMethod;
import io.sparsolve.gossip.GossipOptions;
import io.sparsolve.gossip.GossipProblem;
import io.sparsolve.gossip.GossipResult;
import io.sparsolve.gossip.Graph;
import io.sparsolve.gossip.internal.SpikeProblem;
import io.sparsolve.gossip.internal.Topology;
import io.sparsolve.io.internal.output.OutputFile;
import io.sparsolve.workload.internal.Workloads;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code sparsolve gossip}: fits the model of {@code fit} by agents on a graph. */
@Command(description = "Fit a linear model by agents that talk only to their neighbours.")
public final class GossipCommand implements Subcommand {
  @Mixin private DataOptions data = new DataOptions();

  @Option(
      names = "--graph",
      paramLabel = "GRAPH",
      description =
          "chain:N, ring:N, grid:RxC, star:N, complete:N, er:N[:DEGREE], or a file of edges.")
  private @Nullable String graph;

  @Option(
      names = "--graph-form",
      paramLabel = "FORM",
      description = "edges or matrix: what a text file of the graph holds (default: detected).")
  private GraphFiles.Form graphForm = GraphFiles.Form.AUTO;

  @Option(
      names = "--agent",
      paramLabel = "COLUMN",
      description = "The column that names each row's agent (default: deal the rows evenly).")
  private @Nullable String agent;

  @Option(
      names = "--method",
      paramLabel = "METHOD",
      description =
          "auto, primal-dual, chebyshev or accelerated (default: accelerated, or chebyshev if"
              + " --rounds is too few for it).")
  private GossipMethod method = GossipMethod.AUTO;

  @Option(
      names = "--rounds",
      paramLabel = "K",
      description = "Rounds of communication in each step (default: from the graph's spectrum).")
  private @Nullable Integer rounds;

  @Option(
      names = "--step",
      paramLabel = "FRACTION",
      description = "The primal step as a fraction of 1/L, below 1 (default: chosen).")
  private @Nullable Double step;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "MODEL.json",
      description = "Write the model, for predict.")
  private @Nullable Path output;

  @Option(
      names = "--demo",
      description = "Recover 10 spikes among 1024 unknowns, by default on a chain of 100 agents.")
  private boolean demo;

  @Mixin private CommonOptions common = new CommonOptions();

  @Override
  public int run(Terminal terminal) {
    GraphSource source = graphSource();
    GossipOptions options = options();
    List<Path> inputs = Stream.concat(data.inputs().stream(), source.inputs().stream()).toList();
    try (Run run = new Run(terminal, common, inputs)) {
      OutputFile modelFile = output == null ? null : run.output(output);
      NamedGraph network =
          source.load(common.seed(), graphForm, data.text().readOptions(), run::warn);
      SpikeProblem spikes = demo ? SpikeProblem.ofPaper(common.seed()) : null;
      Dataset dataset =
          spikes == null
              ? load(run)
              : Dataset.of("--demo", spikes.features(), spikes.targets(), Loss.SQUARED);
      dataset.refuseNonFinite();
      run.keepDigitsOf(dataset);
      double l1 = data.l1().orElse(spikes == null ? 0 : spikes.l1());
      double l2 = data.l2().orElse(0);
      GossipProblem problem = problem(run, dataset, network).withElasticNet(l1, l2);

      GossipResult result =
          run.solve(
              Precision.F64,
              Workloads.gossip(dataset.features(), network.graph().nodes()),
              backend ->
                  Gossip.solve(
                      backend, network.graph(), problem, options.withSettings(run.settings())));

      Map<String, Object> facts = new LinkedHashMap<>();
      facts.put("l1", l1);
      facts.put("l2", l2);
      facts.put("standardised", data.objective().standardising());
      facts.put("objective", result.objective());
      facts.put("status", result.status());
      double[] w = result.solution();
      if (modelFile != null) {
        ModelFiles.write(modelFile.path(), dataset.model(w, result.intercept()), facts);
      }
      report(run.report().putJson("l1", l1).putJson("l2", l2), network.graph(), result);
      if (spikes == null) {
        Coefficients.list(run.report(), dataset.model(w, result.intercept()));
      } else {
        reportSpikes(run.report(), spikes.signal(), w);
      }
      if (result.separable()) {
        run.warn("the classes are separable, so the loss has no minimiser; add --l1 or --l2");
      } else if (result.status() == Status.STALLED) {
        run.warn(
            "the agents' steps no longer near the minimum, as on nearly dependent features; add --l2, or use fit");
      }
      run.plot(() -> GossipFigure.of(result));
      return run.finish();
    }
  }

  private GraphSource graphSource() {
    if (demo && (data.hasData() || agent != null || data.loss().isPresent())) {
      throw new InvalidInputException("--demo makes its own data; drop DATA, --agent and --loss");
    }
    if (!demo && !data.hasData()) {
      throw new InvalidInputException("give a DATA file, or --demo");
    }
    if (!demo && graph == null) {
      throw new InvalidInputException("give --graph, such as ring:10 or a file of edges");
    }
    return new GraphSource(graph == null ? "chain:" + SpikeProblem.AGENTS : graph);
  }

  private GossipOptions options() {
    GossipOptions options = GossipOptions.defaults().withMethod(method);
    options = rounds == null ? options : options.withRounds(rounds);
    return step == null ? options : options.withStep(step);
  }

  private GossipProblem problem(Run run, Dataset dataset, NamedGraph network) {
    double[] targets = dataset.targets();
    GossipProblem problem =
        switch (dataset.loss()) {
          case SQUARED -> GossipProblem.leastSquares(dataset.features(), targets);
          case LOGISTIC -> GossipProblem.logistic(dataset.features(), targets);
          case HUBER ->
              GossipProblem.huber(dataset.features(), targets, data.objective().huberDelta());
          case POISSON, MULTINOMIAL ->
              throw new InvalidInputException(
                  "gossip does not take --loss " + Parser.label(dataset.loss()) + "; fit does");
        };
    int agents = network.graph().nodes();
    long holders = Math.min(agents, targets.length);
    if (agent != null) {
      int[] owners = network.owners(dataset.labels(agent));
      holders = Arrays.stream(owners).distinct().count();
      problem = problem.withOwners(owners);
    }
    if (holders < agents) {
      run.advise(
          "%s of the %s agents have no rows, and only pass messages on"
              .formatted(agents - holders, agents));
    }
    return problem
        .withIntercept(data.intercept() && !demo)
        .withStandardising(data.objective().standardising());
  }

  private Dataset load(Run run) {
    TableOptions table = data.tableOptions(run::warn);
    return TableFiles.read(data.source(), agent == null ? table : table.withLabelColumn(agent));
  }

  private static void report(Report report, Graph graph, GossipResult result) {
    report.put("objective", result.objective(), Report.number(result.objective(), 10));
    report.put("agents", graph.nodes()).put("edges", graph.edges());
    // With few rounds on a large graph the solver needs no exact spectrum, and none is paid for.
    Topology.of(graph)
        .knownSpectrum()
        .ifPresent(
            known -> report.put("lambda_2", known.second()).put("lambda_n", known.largest()));
    report.put("rounds", result.roundsPerStep(), result.roundsPerStep() + " a step");
    report.put("communication_rounds", result.communicationRounds());
    report.put("gradients", result.gradients(), result.gradients() + " by each agent");
    report.putJson("setup_products", result.setupProducts());
    double[] disagreement = result.disagreement();
    if (disagreement.length > 0) {
      report.put("disagreement", disagreement[disagreement.length - 1]);
    }
  }

  /** The paper's penalty is too light to zero the noise, so a spike counts from half its height. */
  private static void reportSpikes(Report report, double[] signal, double[] w) {
    int planted = 0;
    int found = 0;
    int spurious = 0;
    for (int j = 0; j < w.length; j++) {
      planted += signal[j] != 0 ? 1 : 0;
      found += signal[j] * w[j] > 0.5 ? 1 : 0;
      spurious += signal[j] == 0 && Math.abs(w[j]) > 0.5 ? 1 : 0;
    }
    report.put("spikes_found", found, found + " of " + planted).put("spikes_spurious", spurious);
  }
}
