package io.sparsolve.recovery.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;

/**
 * Ridge regression on all of A at any weight ρ, and two sums over A's squared singular values λ.
 */
interface Ridge {
  /** Factorises where that is cheaper than the products that would replace it. */
  static Ridge of(Task task, Workspace workspace) {
    return isFactored(task.sensing)
        ? new FactoredRidge(task, workspace)
        : new IterativeRidge(task, workspace);
  }

  static boolean isFactored(Sensing sensing) {
    return sensing.canGather(sensing.columns())
        && FactoredRidge.work(sensing) < IterativeRidge.work(sensing);
  }

  /** Returns the work of one solve, in the units of {@link Budget}. */
  static double work(Sensing sensing) {
    return isFactored(sensing) ? FactoredRidge.work(sensing) : IterativeRidge.work(sensing);
  }

  /** Sets the weight to ρ, or to a value near it that saves work, and returns it. */
  double setWeight(double rho);

  /** g = (AᵀA + ρI)⁻¹Aᵀe. */
  void solve(Block e, Block g);

  /** Returns Σ ρ/(λ + ρ) over the min(t, s) values. */
  double slack();

  /** Returns Σ ln(1 + λ/ρ). */
  double logGain();
}
