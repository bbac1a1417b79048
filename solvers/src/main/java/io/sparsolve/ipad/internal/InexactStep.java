package io.sparsolve.ipad.internal;

import io.sparsolve.internal.engine.Block;
import org.jspecify.annotations.Nullable;

/** IPAD's inexact step of one block. It never raises the objective. */
public final class InexactStep {
  private InexactStep() {}

  /**
   * Algorithm 2. Criterion 1 makes ũ nearly stationary, which for a non-convex f need not make it
   * lower, so the decrease of Lemma 1 is checked as well. Failing that, the step is prox-linear.
   *
   * @param scheme null for proximal gradient steps, which come free with the error
   */
  public static <P> Move take(
      Subproblem<P> problem, Criterion criterion, @Nullable InnerSolver<P> scheme) {
    Subproblem.Buffers<P> buffers = problem.buffers();
    double unit = problem.curvature();
    double eta = unit * criterion.eta();
    double tau = Palm.firstTau(problem) + eta;
    Block forward = buffers.forward();
    Block trialForward = buffers.trialForward();
    problem.copy(buffers.current(), buffers.inner());
    for (int step = 0; step < criterion.maxInnerSteps(); step++) {
      if (scheme != null) {
        scheme.advance(eta, step, buffers.inner());
      }
      if (scheme != null || step == 0) {
        problem.forward(buffers.inner(), eta, tau, forward);
      } else {
        // u ← ũ, whose v is known.
        Block spare = forward;
        forward = trialForward;
        trialForward = spare;
      }
      // ũ = prox(v(u))                                                            (11)
      problem.prox(forward, tau, buffers.trial());
      // e = (τ − η)(ũ − u) + ∇H(u) − ∇H(ũ) = τ(v(ũ) − v(u))                       (13)
      problem.forward(buffers.trial(), eta, tau, trialForward);
      double error = tau * problem.distance(trialForward, forward);
      Move move = problem.moveTo(buffers.trial());
      boolean met = error <= unit * criterion.errorBound() * Math.sqrt(move.distanceSquared());
      if ((met || step == criterion.maxInnerSteps() - 1)
          && problem.decrease(buffers.trial())
              >= unit * criterion.leastDecrease() * move.distanceSquared()) {
        problem.copy(buffers.trial(), buffers.current());
        return move.after(step + 1);
      }
    }
    return Palm.step(problem).after(criterion.maxInnerSteps() + 1);
  }
}
