package io.sparsolve.checks.internal;

import io.sparsolve.HostMatrix;
import io.sparsolve.Settings;
import io.sparsolve.gossip.Gossip;
import io.sparsolve.gossip.GossipMethod;
import io.sparsolve.gossip.GossipOptions;
import io.sparsolve.gossip.GossipProblem;
import io.sparsolve.gossip.GossipResult;
import io.sparsolve.gossip.Graph;
import io.sparsolve.gossip.internal.Chebyshev;
import io.sparsolve.gossip.internal.Network;
import io.sparsolve.gossip.internal.Spectrum;
import io.sparsolve.gossip.internal.Topology;
import io.sparsolve.internal.engine.Block;
import java.util.List;

/** The gossip kernels, and the methods built on them. */
final class GossipChecks implements CheckSuite {
  @Override
  public List<CrossCheck> checks() {
    return List.of(
        new CrossCheck("gossip.exchange", GossipChecks::exchange),
        new CrossCheck("gossip.primal-dual", trial -> solve(trial, GossipMethod.PRIMAL_DUAL, 1)),
        new CrossCheck("gossip.chebyshev", trial -> solve(trial, GossipMethod.CHEBYSHEV, 4)),
        new CrossCheck("gossip.accelerated", trial -> solve(trial, GossipMethod.ACCELERATED, 12)));
  }

  private static void exchange(Trial trial) {
    int[][] shapes = {{597, 7}, {1, 1}, {1, 9}, {3, 261}, {33, 2}, {0, 3}};
    for (int[] shape : shapes) {
      exchange(trial, Graph.erdosRenyi(shape[1], 6, 1), shape[0]);
    }
    exchange(trial, Graph.star(trial.isLarge() ? 100_003 : 261), 3);
    exchange(trial, Graph.complete(41), trial.isLarge() ? 7001 : 35);
  }

  private static void exchange(Trial trial, Graph links, int rows) {
    Topology graph = Topology.of(links);
    Chebyshev chebyshev =
        new Chebyshev(new Spectrum(graph.algebraicConnectivity(), graph.spectralRadius()));
    Network network = new Network(trial.workspace(), graph, chebyshev, rows);
    Block u = trial.gaussian(rows, links.nodes());
    Block v = trial.gaussian(rows, links.nodes());
    for (int rounds : new int[] {1, 2, 5}) {
      Block target = rounds == 2 ? trial.gaussian(rows, links.nodes()) : v;
      network.gossip(rounds, 0.7, u, -0.4, v, target).run();
      trial.agree(target);
    }
  }

  /** Takes too few steps for rounding to decide when an agent drops its momentum. */
  private static void solve(Trial trial, GossipMethod method, int rounds) {
    double[] labels = trial.random().ints(23, 0, 2).mapToDouble(bit -> 2 * bit - 1).toArray();
    HostMatrix features = HostMatrix.ofColumns(trial.random().doubles(23 * 5).toArray(), 23, 5);
    GossipProblem problem =
        GossipProblem.logistic(features, labels).withIntercept(true).withElasticNet(0.005, 0.01);
    GossipOptions options =
        GossipOptions.defaults()
            .withMethod(method)
            .withRounds(rounds)
            .withCheckInterval(3)
            .withSettings(Settings.defaults().withMaxIterations(4));
    GossipResult result =
        Gossip.solve(trial.workspace().engine(), Graph.grid(2, 3), problem, options);
    double tolerance = 1000 * trial.precision().epsilon();
    trial.agree("last iterates", result.lastIterates().toArray(), tolerance);
    trial.agree("averaged iterates", result.averagedIterates().toArray(), tolerance);
    trial.agree("suboptimality", result.suboptimality(0), tolerance);
    trial.agree("disagreement", result.disagreement(), 100 * tolerance);
  }
}
