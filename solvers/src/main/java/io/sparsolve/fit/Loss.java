package io.sparsolve.fit;

/** How a score z = xᵀw + b is charged for missing its target y. */
public enum Loss {
  /** ½(y − z)², for regression. */
  SQUARED,
  /** log(1 + exp(−y·z)), for two classes, with y = ±1. */
  LOGISTIC,
  /** ½(y − z)² while |y − z| ≤ δ, and linear beyond, for regression with outliers. */
  HUBER,
  /** exp(z) − y·z, for counts y ≥ 0 with the mean exp(z). */
  POISSON,
  /** log Σ exp(zₖ) − z_y, for the classes y = 0, 1, 2 …, each with its own w and b. */
  MULTINOMIAL;

  /** Says whether the targets are classes. */
  public boolean classifies() {
    return this == LOGISTIC || this == MULTINOMIAL;
  }
}
