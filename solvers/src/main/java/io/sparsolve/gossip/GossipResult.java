package io.sparsolve.gossip;

import io.sparsolve.HostMatrix;
import io.sparsolve.Result;

/** What the agents found, and what it cost them. */
public interface GossipResult extends Result {
  /**
   * Returns the mean of the agents' last iterates, without the intercept. If they converged and
   * share a penalty, one short proximal gradient step has made its zeros and constraints exact.
   */
  double[] solution();

  /** Returns the intercept that goes with {@link #solution()}, or 0 if there is none. */
  double intercept();

  /** Returns the whole network's objective at {@link #solution()}. */
  double objective();

  /** Returns each agent's last iterate as a column. An intercept is the last row. */
  HostMatrix lastIterates();

  /**
   * Returns the mean over all steps of each agent's iterate, to which the ergodic bound applies.
   */
  HostMatrix averagedIterates();

  /** Returns the gradients that each agent evaluated in the steps. */
  long gradients();

  /**
   * Returns the products, each as dear as a gradient, that an agent spent to find the step size.
   */
  long setupProducts();

  /** Returns K, the rounds of communication in one step. */
  int roundsPerStep();

  /** Returns the rounds of communication in all steps. */
  long communicationRounds();

  /** Returns the steps at which the traces were taken. */
  long[] tracedSteps();

  /**
   * Returns the trace of ε₁: the mean of fᵢ(xᵢ) + gᵢ(xᵢ), less the optimum, for which {@link
   * #objective()} serves if the run converged. It can be negative while the agents disagree.
   */
  double[] suboptimality(double optimum);

  /** Returns the trace of ε₂: the sum over links of their weight times ‖xᵢ − xⱼ‖². */
  double[] disagreement();

  /** Says that the run ended because the classes are separable, so the loss has no minimiser. */
  default boolean separable() {
    return false;
  }
}
