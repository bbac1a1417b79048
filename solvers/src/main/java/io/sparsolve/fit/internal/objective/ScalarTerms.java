package io.sparsolve.fit.internal.objective;

import io.sparsolve.internal.loss.RowLoss;
import java.util.Arrays;

/** The terms of a loss with one score for each row. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record ScalarTerms(RowLoss row, double[] targets) implements RowTerms {
  @Override
  public int width() {
    return 1;
  }

  @Override
  public double evaluate(double[] scores, double[] shares, double[] slopes) {
    for (int i = 0; i < scores.length; i++) {
      slopes[i] = shares[i] == 0 ? 0 : row.slope(scores[i], targets[i]);
    }
    return mean(scores, shares);
  }

  double mean(double[] scores, double[] shares) {
    double mean = 0;
    for (int i = 0; i < scores.length; i++) {
      mean += shares[i] == 0 ? 0 : shares[i] * row.value(scores[i], targets[i]);
    }
    return mean;
  }

  @Override
  public double value(double[] scores, int i) {
    return row.value(scores[i], targets[i]);
  }

  @Override
  public double conjugate(double[] slopes, double scale, int i) {
    return row.conjugate(scale * slopes[i], targets[i]);
  }

  @Override
  public double margin(double[] scores, int i) {
    return row.margin(scores[i], targets[i]);
  }

  @Override
  public Curvature curvature(
      double[] scores, double[] slopes, double[] shares, double damping, FreeColumns free) {
    double[] diagonal = new double[scores.length];
    for (int i = 0; i < diagonal.length; i++) {
      if (shares[i] > 0) {
        double own = row.curvature(slopes[i], targets[i]);
        double added =
            damping == 0 ? 0 : damping * (row.safeCurvature(scores[i], targets[i]) - own);
        diagonal[i] = shares[i] * Math.max(own + added, Curvature.LEAST);
      }
    }
    return new Curvature(diagonal, null, shares, free);
  }

  @Override
  public double curvatureBound() {
    double bound = row.curvatureBound();
    return Double.isFinite(bound)
        ? bound
        : Arrays.stream(targets).map(y -> row.safeCurvature(0, y)).max().orElseThrow();
  }

  /**
   * Shifts the scores to the best intercept by bracketed Newton steps, sets the slopes, and returns
   * the shift.
   */
  double settle(double[] scores, double[] shares, double[] slopes) {
    double low = Double.NEGATIVE_INFINITY;
    double high = Double.POSITIVE_INFINITY;
    double reach = row.isQuadratic() ? high : 2;
    double shift = 0;
    for (int round = 0; ; round++) {
      double slope = 0;
      double mass = 0;
      double curvature = 0;
      for (int i = 0; i < slopes.length; i++) {
        slopes[i] = shares[i] == 0 ? 0 : row.slope(scores[i] + shift, targets[i]);
        slope += shares[i] * slopes[i];
        mass += shares[i] * Math.abs(slopes[i]);
        curvature += shares[i] * row.curvature(slopes[i], targets[i]);
      }
      if (Double.isNaN(slope) || slope == 0 || round == 400) {
        break;
      }
      double step = -slope / curvature;
      if (row.isQuadratic() ? round > 0 : (Math.abs(step) < 1e-8 && !row.hasStraightParts())) {
        // A step this short is linear. Taken on the slopes, it also removes the scores' rounding.
        for (int i = 0; i < slopes.length; i++) {
          slopes[i] += shares[i] == 0 ? 0 : step * row.curvature(slopes[i], targets[i]);
        }
        shift += step;
        break;
      }
      if (Math.abs(slope) < 1e-15 * mass || shift + step == shift) {
        break;
      }
      low = slope < 0 ? shift : low;
      high = slope > 0 ? shift : high;
      double next = shift + (Math.abs(step) < reach ? step : Math.copySign(reach, -slope));
      // Far up an exponential Newton's steps crawl, so the later rounds only widen or bisect.
      next = round < 20 ? next : shift + Math.copySign(reach, -slope);
      shift = next > low && next < high ? next : (low + high) / 2;
      reach *= 2;
    }

    for (int i = 0; i < scores.length; i++) {
      scores[i] += shift;
    }
    return shift;
  }
}
