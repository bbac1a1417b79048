package io.sparsolve.recovery.internal;

import io.sparsolve.internal.engine.Workspace;

/**
 * How much work the default may spend on one right-hand side. The unit is one entry of A in a
 * product with a vector. It is counted, not timed, so that the answer is the same on any machine.
 */
final class Budget {
  /** About a second's work, which is spent on a small problem whether or not it looks needed. */
  private static final double FREE = 6e9;

  /** While the answer is in doubt, a stage may take this many products with A. */
  private static final double PASSES_IN_DOUBT = 2000;

  /** What a step costs however small its vectors are. */
  private static final double STEP = 5e5;

  /** A stage that cannot take this many steps is not begun. */
  private static final int LEAST_STEPS = 25;

  private final Sensing sensing;
  private final int problems;
  private final double share;

  /** The free work is shared by this many right-hand sides. */
  Budget(Sensing sensing, int problems) {
    this.sensing = sensing;
    this.problems = problems;
    share = FREE / problems;
  }

  static double ofPass(Sensing sensing) {
    return sensing.operator().cost() + 4.0 * (sensing.rows() + sensing.columns());
  }

  /** A matrix product does about eight multiplications in the time of one with a vector. */
  static double ofProducts(double multiplications) {
    return multiplications / 8;
  }

  /** Tells the backend of work that lies ahead, so that an automatic one can move to a GPU. */
  void announce(Workspace workspace, double work) {
    workspace.engine().forecast(problems * work / ofPass(sensing));
  }

  /** Returns the work for one {@link SupportWalk}. */
  double forWalk() {
    return share / 30;
  }

  /** Returns how many steps of this work a stage may take, which is 0 if it should not run. */
  long steps(double work, int most, boolean inDoubt) {
    double free = sensing.isLarge() ? 0 : share;
    double allowed = inDoubt ? Math.max(FREE, PASSES_IN_DOUBT * ofPass(sensing)) : free;
    double steps = allowed / (work + STEP + 400.0 * sensing.columns());
    return steps < (inDoubt ? LEAST_STEPS : most / 2) ? 0 : (long) Math.min(steps, most);
  }
}
