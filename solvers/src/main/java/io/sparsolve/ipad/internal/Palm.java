package io.sparsolve.ipad.internal;

/** The prox-linear step of PALM (Bolte, Sabach and Teboulle). It never raises the objective. */
public final class Palm {
  /** PALM needs τ strictly above the Lipschitz constant, which is itself only estimated. */
  private static final double MARGIN = 1.05;

  private static final int MOST_HALVINGS = 60;

  private Palm() {}

  /** x ← prox(x − ∇H(x)/τ), with τ doubled for as long as that would raise the objective. */
  public static <P> Move step(Subproblem<P> problem) {
    Subproblem.Buffers<P> buffers = problem.buffers();
    double firstTau = firstTau(problem);
    double tau = firstTau;
    for (int halvings = 0; halvings <= MOST_HALVINGS; halvings++, tau *= 2) {
      problem.forward(buffers.current(), 0, tau, buffers.forward());
      problem.prox(buffers.forward(), tau, buffers.trial());
      if (problem.decrease(buffers.trial()) >= 0) {
        Move move = problem.moveTo(buffers.trial());
        problem.copy(buffers.trial(), buffers.current());

        problem.raiseLipschitz(tau / firstTau);
        return move.stretched(tau / firstTau);
      }
    }
    return new Move(Double.NaN, Double.NaN, 1);
  }

  /** Where H does not depend on the block, any step will do. */
  static double firstTau(Subproblem<?> problem) {
    double lipschitz = problem.lipschitz();
    return lipschitz == 0 ? 1 : MARGIN * lipschitz;
  }
}
