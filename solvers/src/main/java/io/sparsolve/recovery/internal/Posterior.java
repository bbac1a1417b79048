package io.sparsolve.recovery.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * What one model of the signal makes of c.
 *
 * @param mean the mean of x, on unit columns
 * @param spread the expected squared distance of x from its mean, in the caller's units of x
 * @param surprise −2 ln p(c) − t·(1 + ln 2π), the scale of {@link Goal#score}; lower is better
 * @param noise the variance of the noise
 * @param cases the alternatives that the mean averages
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed once made.
record Posterior(
    String method, double[] mean, double spread, double surprise, double noise, List<Case> cases) {
  /** With this probability, x is about this far from this centre. */
  record Case(double weight, SparseFit centre, double spread) {}

  /** The surprises are approximate, so a difference in them is believed only in part. */
  private static final double TEMPERATURE = 3;

  /** A model with one case. */
  Posterior(String method, double[] mean, double spread, double surprise, double noise) {
    this(
        method,
        mean,
        spread,
        surprise,
        noise,
        List.of(new Case(1, SparseFit.ofDense(mean), spread)));
  }

  /** Sums variances on unit columns into a spread. */
  static double spreadOf(Sensing sensing, double[] variances) {
    double sum = 0;
    for (int j = 0; j < variances.length; j++) {
      sum += variances[j] * sensing.unit(j) * sensing.unit(j);
    }
    return sum;
  }

  /** Averages the models by their evidence. Their disagreement adds to the spread. */
  static Posterior blend(Sensing sensing, List<Posterior> models) {
    Posterior best = Collections.min(models, Comparator.comparingDouble(Posterior::surprise));
    double[] weights =
        models.stream()
            .mapToDouble(model -> Math.exp((best.surprise - model.surprise) / (2 * TEMPERATURE)))
            .map(weight -> weight < 0.02 ? 0 : weight)
            .toArray();
    double total = Arrays.stream(weights).sum();
    double[] mean = new double[best.mean.length];
    for (int m = 0; m < weights.length; m++) {
      for (int j = 0; j < mean.length; j++) {
        mean[j] += weights[m] / total * models.get(m).mean[j];
      }
    }
    double spread = 0;
    List<Case> cases = new ArrayList<>();
    for (int m = 0; m < weights.length; m++) {
      spread += weights[m] / total * models.get(m).loss(sensing, mean);
      for (Case one : weights[m] > 0 ? models.get(m).cases : List.<Case>of()) {
        cases.add(new Case(one.weight * weights[m] / total, one.centre, one.spread));
      }
    }
    return new Posterior(best.method, mean, spread, best.surprise, best.noise, cases);
  }

  boolean isFinite() {
    return Double.isFinite(spread + surprise + Arrays.stream(mean).sum());
  }

  /** Returns the expected squared error of an answer. */
  double loss(Sensing sensing, double[] x) {
    double sum = spread;
    for (int j = 0; j < x.length; j++) {
      double gap = (x[j] - mean[j]) * sensing.unit(j);
      sum += gap * gap;
    }
    return sum;
  }

  /**
   * Returns the geometric mean of an answer's squared error. Where a spike may have a neighbour's
   * place, the error is usually small and now and then large, and its expectation is neither.
   */
  double typicalLoss(Sensing sensing, double[] x) {
    double whole = 0;
    for (int j = 0; j < x.length; j++) {
      whole += Math.pow(x[j] * sensing.unit(j), 2);
    }
    double logarithm = 0;
    for (Case one : cases) {
      double distance = whole;
      for (int k = 0; k < one.centre.size(); k++) {
        int j = one.centre.support()[k];
        double value = one.centre.values()[k];
        distance += value * (value - 2 * x[j]) * sensing.unit(j) * sensing.unit(j);
      }
      logarithm += one.weight * Math.log(Math.max(distance, Math.ulp(whole)) + one.spread);
    }
    return Math.exp(logarithm);
  }

  /** Returns the typical error of an answer, relative to that of x = 0. */
  double typicalError(Sensing sensing, double[] x) {
    return relative(typicalLoss(sensing, x), typicalLoss(sensing, new double[x.length]));
  }

  /** Returns the root mean square of that error. */
  double risk(Sensing sensing, double[] x) {
    return relative(loss(sensing, x), loss(sensing, new double[x.length]));
  }

  private static double relative(double loss, double ofZero) {
    return ofZero > 0 ? Math.sqrt(loss / ofZero) : 1;
  }
}
