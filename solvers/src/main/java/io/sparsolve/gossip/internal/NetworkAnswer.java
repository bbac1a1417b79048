package io.sparsolve.gossip.internal;

import io.sparsolve.HostMatrix;
import io.sparsolve.gossip.GossipResult;
import io.sparsolve.internal.driver.DrivenResult;
import io.sparsolve.internal.driver.Outcome;
import java.util.Arrays;

/**
 * What every {@link GossipResult} really is.
 *
 * @param answer the solution's entries, followed by the intercept if there is one
 * @param separable whether the run ended because the loss has no minimiser
 */
public record NetworkAnswer(
    Outcome outcome,
    HostMatrix answer,
    int features,
    double objective,
    HostMatrix lastIterates,
    HostMatrix averagedIterates,
    long setupProducts,
    int roundsPerStep,
    ErrorTrace trace,
    boolean separable)
    implements GossipResult, DrivenResult {
  @Override
  public double[] solution() {
    return Arrays.copyOf(answer.toArray(), features);
  }

  @Override
  public double intercept() {
    return answer.rows() > features ? answer.get(features, 0) : 0;
  }

  @Override
  public long gradients() {
    return iterations();
  }

  @Override
  public long communicationRounds() {
    return iterations() * roundsPerStep;
  }

  @Override
  public long[] tracedSteps() {
    return trace.steps();
  }

  @Override
  public double[] suboptimality(double optimum) {
    return trace.suboptimality(optimum);
  }

  @Override
  public double[] disagreement() {
    return trace.disagreement();
  }
}
