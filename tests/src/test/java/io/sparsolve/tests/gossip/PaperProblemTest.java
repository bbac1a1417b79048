package io.sparsolve.tests.gossip;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparsolve.Backend;
import io.sparsolve.HostMatrix;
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
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Gradients on the paper's own problem: 100 agents in a chain, with 1024 unknowns. */
class PaperProblemTest {
  private static final SpikeProblem SPIKES = SpikeProblem.ofPaper(0);
  private static final GossipOptions CHEBYSHEV =
      GossipOptions.defaults().withMethod(GossipMethod.CHEBYSHEV);

  @AutoClose private final Backend backend = Fixtures.cpu();
  private final double[] central =
      Gossip.solve(backend, Graph.chain(1), SPIKES.problem()).solution();

  @Test
  void fiveRoundsAtLeastHalveTheGradientsOfOne() {
    long five = gradientsToReach(0.1, CHEBYSHEV.withStep(0.9).withRounds(5), 3000);
    assertThat(five).isLessThan(3000);
    assertThat(gradientsToReach(0.1, CHEBYSHEV.withStep(0.9).withRounds(1), 2 * five))
        .isGreaterThanOrEqualTo(2 * five);
  }

  @Test
  void accelerationSavesAtLeastFourFifthsOfTheGradients() {
    long accelerated = gradientsToReach(0.01, GossipOptions.defaults(), 200);
    assertThat(accelerated).isLessThan(200);
    assertThat(gradientsToReach(0.01, CHEBYSHEV, 5 * accelerated))
        .isGreaterThanOrEqualTo(5 * accelerated);
  }

  /** Counts the set-up's products as gradients too, and gives up at {@code most}. */
  private long gradientsToReach(double distance, GossipOptions options, long most) {
    try (Workspace workspace = Engine.of(backend).scope()) {
      Topology chain = Topology.of(Graph.chain(SpikeProblem.AGENTS));
      GossipSolver solver =
          new GossipSolver(workspace, chain, NetworkProblem.of(SPIKES.problem()), options);
      double[] measures = new double[solver.measures().size()];
      long gradients = solver.setupProducts();
      while (gradients < most && !(distanceOf(solver.iterates()) <= distance)) {
        for (long end = gradients + 1 + gradients / 20; gradients < end; gradients++) {
          solver.step(measures);
        }
      }
      return gradients;
    }
  }

  private double distanceOf(HostMatrix iterates) {
    double[] x = iterates.toArray();
    double error =
        IntStream.range(0, x.length)
            .mapToDouble(k -> Math.pow(x[k] - central[k % central.length], 2))
            .sum();
    return Math.sqrt(error / iterates.columns() / Arrays.stream(central).map(v -> v * v).sum());
  }
}
