package io.sparsolve.fit.internal.objective;

/** What a fit is for, which decides how much work is spent on finding a better local minimum. */
public enum Effort {
  FOLD(0.01),
  PATH(0.05),
  SINGLE(1);

  private final double share;

  Effort(double share) {
    this.share = share;
  }

  /** Returns this fit's part of what a single fit may spend. */
  public double of(double budget) {
    return share * budget;
  }
}
