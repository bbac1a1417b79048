package io.sparsolve.cli.internal.gossip;

import io.sparsolve.Status;
import io.sparsolve.gossip.GossipResult;
import io.sparsolve.plot.internal.Chart;
import io.sparsolve.plot.internal.Figure;
import java.util.Arrays;

/** The paper's two panels: average suboptimality and total disagreement, against gradients. */
final class GossipFigure {
  private GossipFigure() {}

  static Figure of(GossipResult result) {
    double[] gradients = Arrays.stream(result.tracedSteps()).asDoubleStream().toArray();
    String label = result.method() + ", K = " + result.roundsPerStep();
    String axis = "gradients per agent";
    // The difference is negative wherever disagreement lets the agents fit their own data better.
    double[] suboptimality =
        Arrays.stream(result.suboptimality(result.objective())).map(Math::abs).toArray();
    String against = result.status() == Status.CONVERGED ? "optimum" : "last objective";
    return Figure.of(
        new Chart("Average suboptimality", axis, "|mean local objective - " + against + "|")
            .logY()
            .line(label, gradients, suboptimality),
        new Chart("Total disagreement", axis, "squared distances between neighbours")
            .logY()
            .line(label, gradients, result.disagreement()));
  }
}
