package io.sparsolve.fit.internal.workingset;

import io.sparsolve.fit.internal.objective.Certificate;

/** Notices when neither the error nor the objective has fallen for some steps. */
public final class Stagnation {
  private final int patience;
  private final double roundoff;
  private double error = Double.POSITIVE_INFINITY;
  private double objective = Double.POSITIVE_INFINITY;
  private int idle;

  public Stagnation(int patience, double roundoff) {
    this.patience = patience;
    this.roundoff = roundoff;
  }

  public boolean isReached(Certificate now) {
    boolean better = now.error() < 0.9 * error || now.objective() < objective * (1 - 16 * roundoff);
    idle = better ? 0 : idle + 1;
    if (better) {
      error = Math.min(error, now.error());
      objective = Math.min(objective, now.objective());
    }
    return idle >= patience;
  }
}
