package io.sparsolve.fit.internal.objective;

/**
 * Levenberg and Marquardt's rule for a loss with straight parts, where a Newton step sees no limit:
 * the curvature starts as a safe one, and nears the true one while whole steps succeed.
 */
public final class Damping {
  private static final double LEAST = 1e-12;

  private final boolean needed;
  private double share;

  public Damping(MeanLoss loss) {
    needed = loss.hasStraightParts();
    share = needed ? 1 : 0;
  }

  public double share() {
    return share;
  }

  public boolean isNegligible() {
    return share <= LEAST;
  }

  public void adapt(boolean wholeStep) {
    if (needed) {
      share = Math.clamp(wholeStep ? share / 10 : share * 5, LEAST, 1);
    }
  }
}
