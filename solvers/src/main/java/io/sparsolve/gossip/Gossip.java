package io.sparsolve.gossip;

import io.sparsolve.Backend;
import io.sparsolve.Matrix;
import io.sparsolve.Settings;
import io.sparsolve.gossip.internal.Averaging;
import io.sparsolve.gossip.internal.GossipSolver;
import io.sparsolve.gossip.internal.NetworkProblem;
import io.sparsolve.gossip.internal.Topology;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Engine;

/**
 * Optimisation and averaging by agents that keep their data private and exchange vectors with their
 * neighbours. The whole network is simulated on one backend.
 *
 * {@snippet :
 * GossipProblem lasso = GossipProblem.leastSquares(features, targets).withElasticNet(0.05, 0);
 * try (Backend backend = Backend.auto()) {
 *   double[] x = Gossip.solve(backend, Graph.ring(20), lasso).solution();
 * }
 * }
 */
public final class Gossip {
  private Gossip() {}

  /** Solves a problem with the default options. */
  public static GossipResult solve(Backend backend, Graph graph, GossipProblem problem) {
    return solve(backend, graph, problem, GossipOptions.defaults());
  }

  /**
   * Solves a problem. The run converges once the agents' disagreement and the network's
   * stationarity residual are both within the relative tolerance: by default 1e-8, or 1e-4 in
   * single precision.
   */
  public static GossipResult solve(
      Backend backend, Graph graph, GossipProblem problem, GossipOptions options) {
    return GossipSolver.solve(
        Engine.of(backend), Topology.of(graph), NetworkProblem.of(problem), options);
  }

  /** Solves a problem with these settings in place of the options' own. */
  public static GossipResult solve(
      Backend backend,
      Graph graph,
      GossipProblem problem,
      GossipOptions options,
      Settings settings) {
    return solve(backend, graph, problem, options.withSettings(settings));
  }

  /** Averages vectors, one column for each agent, with the default settings. */
  public static AveragingResult average(Graph graph, Matrix values) {
    return average(graph, values, Settings.defaults());
  }

  /**
   * Averages vectors, one column for each agent. The run converges once the agents' distance from
   * their mean is within the tolerance, relative to the size of the values: by default 1e-12, or
   * 1e-5 in single precision.
   */
  public static AveragingResult average(Graph graph, Matrix values, Settings settings) {
    return Averaging.run(Topology.of(graph), Block.of(values), settings);
  }
}
