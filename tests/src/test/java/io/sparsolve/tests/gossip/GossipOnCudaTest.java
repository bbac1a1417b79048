package io.sparsolve.tests.gossip;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparsolve.Backend;
import io.sparsolve.Precision;
import io.sparsolve.gossip.Gossip;
import io.sparsolve.gossip.GossipMethod;
import io.sparsolve.gossip.GossipOptions;
import io.sparsolve.gossip.GossipProblem;
import io.sparsolve.gossip.Graph;
import io.sparsolve.tests.cuda.StandIn;
import io.sparsolve.tests.cuda.TestCuda;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GossipOnCudaTest {
  /** Twenty more steps between the same two checks may add nothing but launches. */
  @ParameterizedTest
  @CsvSource({"CHEBYSHEV, 5, 1", "ACCELERATED, 8, 2"})
  void stepsReplayGraphsAndNeverLeaveTheDeviceIdle(GossipMethod method, int rounds, int gossips) {
    StandIn standIn = TestCuda.standIn();
    GossipProblem problem = new PlantedLasso(1).problem();
    List<Map<String, Long>> counts = new ArrayList<>();
    for (int steps : new int[] {3, 23}) {
      GossipOptions options =
          Fixtures.steps(steps).withMethod(method).withRounds(rounds).withCheckInterval(1000);
      try (Backend backend = TestCuda.open(Precision.F64)) {
        standIn.reset();
        assertThat(Gossip.solve(backend, Graph.ring(4), problem, options).tracedSteps())
            .containsExactly(1, steps);
        counts.add(
            Stream.of(
                    "cuStreamSynchronize",
                    "allocations",
                    "bytes_to_host",
                    "bytes_to_device",
                    "graph_nodes",
                    "graph_launches")
                .collect(Collectors.toMap(name -> name, standIn::counter)));
      }
    }
    Map<String, Long> expected = new HashMap<>(counts.getFirst());
    expected.merge("graph_launches", 20L * gossips, Long::sum);
    // A round is one launch.
    expected.merge("graph_nodes", 20L * rounds, Long::sum);

    assertThat(counts.getLast()).isEqualTo(expected);
  }
}
