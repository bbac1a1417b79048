package io.sparsolve.bench.internal.gossip;

import io.sparsolve.Backend;
import io.sparsolve.HostMatrix;
import io.sparsolve.Settings;
import io.sparsolve.bench.internal.Bench;
import io.sparsolve.bench.internal.ResultTable;
import io.sparsolve.bench.internal.Timed;
import io.sparsolve.bench.internal.Timing;
import io.sparsolve.cli.internal.Report;
import io.sparsolve.gossip.Gossip;
import io.sparsolve.gossip.GossipMethod;
import io.sparsolve.gossip.GossipOptions;
import io.sparsolve.gossip.GossipResult;
import io.sparsolve.gossip.Graph;
import io.sparsolve.gossip.internal.Chebyshev;
import io.sparsolve.gossip.internal.GossipSolver;
import io.sparsolve.gossip.internal.NetworkProblem;
import io.sparsolve.gossip.internal.SpikeProblem;
import io.sparsolve.gossip.internal.Topology;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.io.MatrixFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A step of Algorithm 2 on the paper's chain, beside the same step in NumPy and SciPy. */
final class StepTime {
  private static final int PAPER_ROUNDS = 5;
  private static final double FRACTION = 0.9;

  /** The interval that a run settles to after its first 400 steps. */
  private static final int CHECK_INTERVAL = 50;

  private StepTime() {}

  /** Measures the paper's K, and the K that is chosen if none is given. */
  static void measure(Bench bench, SpikeProblem spikes, int agents) throws IOException {
    GossipOptions chosen =
        GossipOptions.defaults().withMethod(GossipMethod.CHEBYSHEV).withStep(FRACTION);
    Graph chain = Graph.chain(agents);
    compare(bench, spikes, chain, chosen.withRounds(PAPER_ROUNDS), bench.quick() ? 50 : 1000);
    compare(bench, spikes, chain, chosen, bench.quick() ? 10 : 100);
  }

  private static void compare(
      Bench bench, SpikeProblem spikes, Graph chain, GossipOptions method, int steps)
      throws IOException {
    GossipOptions options =
        method
            .withCheckInterval(CHECK_INTERVAL)
            .withSettings(Settings.defaults().withTolerance(0).withMaxIterations(steps));
    Map<String, Object> request = request(bench, spikes, chain, options);
    request.put("steps", steps);
    ResultTable table =
        bench.table(
            "One step on a chain of %s agents, K = %s"
                .formatted(chain.nodes(), request.get("rounds")));
    for (Backend backend : bench.backends()) {
      List<Double> seconds = new ArrayList<>();
      Timed<GossipResult> timed =
          bench.time(
              () -> {
                GossipResult result = Gossip.solve(backend, chain, spikes.problem(), options);
                seconds.add(result.solveSeconds() - result.setupSeconds());
                return result;
              });
      int warmUps = seconds.size() - timed.timing().seconds().size();
      Timing step = new Timing(seconds.subList(warmUps, seconds.size())).per(steps);
      double[] objectives = timed.value().suboptimality(0);
      table
          .ours("sparsolve " + backend.name(), step)
          .answer("step", timed.value().lastIterates())
          .put("local_objective", Report.number(objectives[objectives.length - 1], 10));
      if (backend.equals(bench.backends().getFirst())) {
        table.relativeTo("times_ours", step);
      }
    }
    for (String peer : List.of("numpy", "numpy-1-thread")) {
      bench
          .peer("gossip.py", peer, request)
          .ifPresent(
              reply ->
                  table
                      .peer(peer, reply.timing().per(steps))
                      .put("local_objective", Report.number(reply.number("local_objective"), 10)));
    }
    table.note(
        "Times are those of %s steps, divided, without either side's set-up. Only ours include the averaged iterate, and a convergence check every %s steps."
            .formatted(steps, CHECK_INTERVAL));
  }

  /** Hands the peer the problem and our parameters, so that it takes the very same steps. */
  private static Map<String, Object> request(
      Bench bench, SpikeProblem spikes, Graph chain, GossipOptions options) {
    Path features = bench.scratch().resolve("spike_features.npy");
    Path targets = bench.scratch().resolve("spike_targets.npy");
    MatrixFiles.write(features, spikes.features());
    MatrixFiles.writeVector(targets, HostMatrix.ofVector(spikes.targets()));
    Map<String, Object> request = new HashMap<>();
    request.putAll(Map.of("features", features, "targets", targets, "l1", spikes.l1()));
    request.putAll(Map.of("agents", chain.nodes(), "fraction", FRACTION));
    request.put("lower", (1 - Chebyshev.MARGIN) * chain.algebraicConnectivity());
    request.put("upper", (1 + Chebyshev.MARGIN) * chain.spectralRadius());
    try (Workspace workspace = Engine.of(bench.backends().getFirst()).scope()) {
      GossipSolver solver =
          new GossipSolver(
              workspace, Topology.of(chain), NetworkProblem.of(spikes.problem()), options);
      request.putAll(Map.of("alpha", solver.stepSize(), "rounds", solver.roundsPerStep()));
    }
    return request;
  }
}
