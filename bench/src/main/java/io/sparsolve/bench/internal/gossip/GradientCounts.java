package io.sparsolve.bench.internal.gossip;

import io.sparsolve.HostMatrix;
import io.sparsolve.bench.internal.Bench;
import io.sparsolve.bench.internal.ResultTable;
import io.sparsolve.gossip.Gossip;
import io.sparsolve.gossip.GossipMethod;
import io.sparsolve.gossip.GossipOptions;
import io.sparsolve.gossip.Graph;
import io.sparsolve.gossip.internal.GossipSolver;
import io.sparsolve.gossip.internal.NetworkProblem;
import io.sparsolve.gossip.internal.SpikeProblem;
import io.sparsolve.gossip.internal.Topology;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Workspace;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/**
 * The gradients and rounds that bring the agents near the central solution of the paper's problem.
 */
final class GradientCounts {
  /** The steps after which to give up on coming within 10% and within 1%. */
  private static final Map<Integer, Integer> MOST_STEPS = Map.of(10, 10_000, 1, 2000);

  private GradientCounts() {}

  static void measure(Bench bench, SpikeProblem spikes, int agents) {
    Engine engine = Engine.of(bench.backends().getFirst());
    double[] central = Gossip.solve(engine, Graph.chain(1), spikes.problem()).solution();
    GossipOptions chebyshev = GossipOptions.defaults().withMethod(GossipMethod.CHEBYSHEV);
    Map<String, GossipOptions> methods = new LinkedHashMap<>();
    methods.put("Algorithm 1, step 0.9", chebyshev.withStep(0.9).withRounds(1));
    methods.put("Algorithm 2, step 0.9", chebyshev.withStep(0.9).withRounds(5));
    methods.put("Algorithm 2, automatic", chebyshev);
    methods.put("accelerated", GossipOptions.defaults().withMethod(GossipMethod.ACCELERATED));
    Map<String, Graph> graphs = new LinkedHashMap<>();
    graphs.put("a chain", Graph.chain(agents));
    graphs.put("a random graph of mean degree 3", Graph.erdosRenyi(agents, 3, bench.seed()));
    graphs.forEach(
        (graphName, graph) -> {
          ResultTable table = bench.table("Cost of nearing the central solution on " + graphName);
          methods.forEach(
              (name, options) -> {
                try (Workspace workspace = engine.scope()) {
                  NetworkProblem problem = NetworkProblem.of(spikes.problem());
                  count(
                      new GossipSolver(workspace, Topology.of(graph), problem, options),
                      central,
                      table.row(name));
                }
              });
          table.note(
              "Distance is the root mean square over the agents, relative to the solution's norm. Gradients are each agent's; set-up products come on top.");
        });
  }

  private static void count(GossipSolver solver, double[] central, ResultTable.Row row) {
    row.put("K", solver.roundsPerStep()).put("setup_products", solver.setupProducts());
    double[] measures = new double[solver.measures().size()];
    long steps = 0;
    for (int percent : new int[] {10, 1}) {
      int most = Objects.requireNonNull(MOST_STEPS.get(percent));
      while (steps < most && !(distance(solver.iterates(), central) <= percent / 100.0)) {
        // Looking costs more than a step, so counts are exact only to about 1%.
        for (long end = steps + 1 + steps / 100; steps < end; steps++) {
          solver.step(measures);
        }
      }
      boolean reached = steps < most;
      row.put("gradients_to_" + percent + "%", reached ? steps : "over " + most);
      row.put("rounds_to_" + percent + "%", reached ? steps * solver.roundsPerStep() : "");
    }
  }

  private static double distance(HostMatrix iterates, double[] central) {
    double[] entries = iterates.toArray();
    double error = 0;
    double size = 0;
    for (int k = 0; k < entries.length; k++) {
      double exact = central[k % central.length];
      error += (entries[k] - exact) * (entries[k] - exact);
      size += exact * exact;
    }
    return Math.sqrt(error / size);
  }
}
