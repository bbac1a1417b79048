package io.sparsolve.gossip.internal;

import io.sparsolve.Precision;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Turns a look at the network into relative residuals.
 *
 * <p>A step gives each agent a subgradient of gᵢ at xᵢ⁺. The mean of those and of the gradients is
 * the mean of (pᵢ − xᵢ⁺)/α − νᵢ, whose length bounds the stationarity residual r. For a loss F it
 * is measured against √(2LF), the longest that a gradient can be where the loss is F. Since F − F*
 * ≤ r²/2μ, a tolerance t then puts the objective within t²·L/μ of the optimum, relatively, however
 * well the model fits.
 *
 * <p>As L/μ is unknown, and may be huge, the objective must also have changed by at most t,
 * relatively, over the last fifth of the run.
 */
final class ResidualRule {
  /** A residual within this factor of the rounding in one step may never fall further. */
  private static final double NOISE = 1000;

  private final LocalLosses losses;
  private final double stepSize;
  private final double curvature;
  private final double roundoff;

  /** An exact fit has F* = 0, which no relative accuracy can be asked of. */
  private final double leastObjective;

  private final NavigableMap<Long, Double> objectives = new TreeMap<>();
  private double startScale;
  private double best = Double.POSITIVE_INFINITY;
  private long bestStep;
  private boolean stalled;

  /**
   * Relative residuals: of the optimality condition, of agreement, of the objective, and of Σνᵢ =
   * 0.
   */
  record Residuals(double stationarity, double consensus, double change, double drift) {
    double largest() {
      return Math.max(Math.max(stationarity, consensus), change);
    }
  }

  ResidualRule(LocalLosses losses, double stepSize, Precision precision, double startObjective) {
    this.losses = losses;
    this.stepSize = stepSize;
    leastObjective = (precision == Precision.F64 ? 1e-6 : 1e-4) * startObjective;
    objectives.put(0L, startObjective);
    curvature = losses.meanCurvature();
    roundoff = precision.epsilon();
  }

  static double defaultTolerance(Precision precision) {
    return precision == Precision.F64 ? 1e-8 : 1e-4;
  }

  Residuals judge(long step, Observer.Look look) {
    // A step shorter than this is lost in rounding, so it proves nothing about the residual.
    double rounding = roundoff * look.size() / stepSize;
    double residual = look.moved() / stepSize + look.drift() + rounding;
    double scale = scale(look, residual);
    Residuals residuals =
        new Residuals(
            residual / scale,
            curvature * look.spread() / scale,
            change(step, look),
            look.drift() / scale);
    if (residuals.largest() < 0.9 * best) {
      best = residuals.largest();
      bestStep = step;
    }
    double noise = NOISE * (rounding + roundoff * look.gradient()) / scale;
    stalled = residuals.largest() <= noise && step > 2 * bestStep + 100;
    return residuals;
  }

  /** Returns what an error in this objective is relative to. */
  double size(double objective) {
    return Math.max(objective, leastObjective);
  }

  /** Says that the residuals are at the level of rounding, and have stopped falling. */
  boolean isStalled() {
    return stalled;
  }

  private double change(long step, Observer.Look look) {
    Map.Entry<Long, Double> earlier = objectives.floorEntry(step * 4 / 5);
    objectives.headMap(earlier.getKey()).clear();
    objectives.put(step, look.objective());
    double size = size(look.objective());
    return losses.startAtZero() && size > 0
        ? Math.abs(look.objective() - earlier.getValue()) / size
        : 0;
  }

  private double scale(Observer.Look look, double residual) {
    double scale;
    if (losses.startAtZero()) {
      scale = Math.sqrt(2 * curvature * Math.max(look.objective(), leastObjective));
    } else {
      startScale = startScale > 0 ? startScale : Math.max(look.gradient(), residual);
      scale = startScale;
    }
    return scale == 0 ? 1 : scale;
  }
}
