package io.sparsolve.fit.internal.objective;

import io.sparsolve.InvalidInputException;
import io.sparsolve.fit.FitOptions;
import io.sparsolve.internal.loss.LogisticLoss;
import io.sparsolve.internal.loss.RowLoss;
import io.sparsolve.internal.loss.SquaredLoss;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The mean loss over the training rows as a function of the products Xw alone: the intercept is
 * always the best one for them. Its derivatives therefore sum to zero, which makes them a feasible
 * dual point and makes the centring of features irrelevant to gradients.
 */
public final class MeanLoss {
  /** The odds against a row's own class are then under one in a hundred thousand. */
  private static final double SATURATED_MARGIN = 12;

  private final RowLoss row;
  private final double[] targets;

  /** Taken off the targets, so that a large mean does not swamp the residuals. */
  private final double centre;

  /** Each row's share of the mean: equal for the training rows, and 0 for those held out. */
  private final double[] shares;

  private final boolean hasIntercept;
  private final double[] scores;
  private final double[] slopes;
  private final double[] derivatives;
  private final double fraction;
  private final double nullValue;
  private double intercept;
  private double value;

  /** Starts at w = 0. */
  public MeanLoss(FitOptions options, double[] y, BitSet heldOut) {
    row = rowLoss(options);
    hasIntercept = options.intercept();
    centre = hasIntercept && row.isOfResidual() ? Moments.mean(y) : 0;
    targets = Arrays.stream(y).map(target -> target - centre).toArray();
    int training = y.length - heldOut.cardinality();
    fraction = (double) training / y.length;
    shares =
        IntStream.range(0, y.length)
            .mapToDouble(i -> heldOut.get(i) ? 0 : 1.0 / training)
            .toArray();
    scores = new double[y.length];
    slopes = new double[y.length];
    derivatives = new double[y.length];
    moveTo(new double[y.length]);
    nullValue = value;
    if (!Double.isFinite(value)) {
      throw new InvalidInputException("the targets are too large to be squared; rescale them");
    }
  }

  public static RowLoss rowLoss(FitOptions options) {
    return switch (options.loss()) {
      case SQUARED -> new SquaredLoss();
      case LOGISTIC -> new LogisticLoss();
    };
  }

  /** Refuses targets that the loss cannot take, or for which no intercept is best. */
  public static void requireFittable(RowLoss row, double[] y, boolean intercept) {
    for (int i = 0; i < y.length; i++) {
      String need = row.objection(y[i]) == null ? "" : "; " + row.need();
      if (!Double.isFinite(y[i]) || !need.isEmpty()) {
        throw new InvalidInputException(
            "target " + (i + 1) + " (counting from 1) is " + y[i] + need);
      }
    }
    if (intercept
        && row.margin(0, y[0]) == 0
        && Arrays.stream(y).allMatch(target -> target == y[0])) {
      throw new InvalidInputException(
          "all " + y.length + " rows to be fitted are of one class, so no intercept is best");
    }
  }

  /** Sets the intercept, the value and the derivatives for the given products. */
  public void moveTo(double[] products) {
    intercept = Double.isFinite(intercept) ? intercept : 0;
    Arrays.setAll(scores, i -> products[i] + intercept);
    settle();
    value = 0;
    for (int i = 0; i < scores.length; i++) {
      derivatives[i] = shares[i] * slopes[i];
      value += shares[i] * row.value(scores[i], targets[i]);
    }
  }

  /** Returns the loss's part of the dual objective at {@code scale} times the derivatives. */
  public double dual(double scale) {
    double total = 0;
    for (int i = 0; i < slopes.length; i++) {
      total -= shares[i] * row.conjugate(scale * slopes[i], targets[i]);
    }
    return total;
  }

  /** Writes each row's second derivative, moved towards its bound by a share from 0 to 1. */
  public void curvatures(double damping, double[] out) {
    for (int i = 0; i < slopes.length; i++) {
      double curvature = Math.max(row.curvature(slopes[i], targets[i]), Math.ulp(1.0));
      out[i] = shares[i] * (curvature + damping * (row.curvatureBound() - curvature));
    }
  }

  /** Returns the mean loss of the rows that are held out. */
  public double heldOutLoss() {
    return IntStream.range(0, shares.length)
        .filter(i -> shares[i] == 0)
        .mapToDouble(i -> row.value(scores[i], targets[i]))
        .average()
        .orElse(Double.NaN);
  }

  /** Says whether scaling the scores up would lower every training row's loss. */
  public boolean separatesAll() {
    return margins().allMatch(margin -> margin > 0);
  }

  /** Says whether some training row's class is predicted with all but certainty. */
  public boolean isSaturated() {
    return margins().anyMatch(margin -> margin > SATURATED_MARGIN);
  }

  public RowLoss row() {
    return row;
  }

  public double value() {
    return value;
  }

  /** Returns the value at w = 0, which is the scale of all tolerances. It is never 0. */
  public double scale() {
    return Math.max(nullValue, Double.MIN_NORMAL);
  }

  public double intercept() {
    return centre + intercept;
  }

  /** Returns the derivative by each row's product. Do not change the array. */
  public double[] derivatives() {
    return derivatives;
  }

  /** Returns a bound on the curvature along a feature whose variance over all rows is 1. */
  public double unitCurvature() {
    return row.curvatureBound() / fraction;
  }

  public boolean isQuadratic() {
    return row.isQuadratic();
  }

  private DoubleStream margins() {
    return IntStream.range(0, shares.length)
        .filter(i -> shares[i] > 0)
        .mapToDouble(i -> row.margin(scores[i], targets[i]));
  }

  /** Shifts the scores to the best intercept by bracketed Newton steps, and sets the slopes. */
  private void settle() {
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
      if (!hasIntercept || Double.isNaN(slope) || slope == 0 || round == 200) {
        break;
      }
      double step = -slope / curvature;
      if (Math.abs(step) < 1e-8 && !row.isOfResidual() || row.isQuadratic() && round > 0) {
        // A step this short is linear. Taken on the slopes, it also removes the scores' rounding.
        for (int i = 0; i < slopes.length; i++) {
          slopes[i] += step * row.curvature(slopes[i], targets[i]);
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
    intercept += shift;
    for (int i = 0; i < scores.length; i++) {
      scores[i] += shift;
    }
  }
}
