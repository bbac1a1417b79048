package io.sparsolve.fit.internal.objective;

import java.util.Arrays;

/** A model in the units of the data, with its non-zero coefficients listed. */
@SuppressWarnings("ArrayRecordComponent") // Never compared or handed out.
public record FittedPoint(
    int width,
    int[] features,
    double[] values,
    double[] intercepts,
    Certificate certificate,
    boolean separable,
    int[] dependent,
    boolean provenBest) {
  /**
   * Completes the penalised coefficients w, at which the loss must be.
   *
   * @param centring for each score, what centring the columns took off its products
   */
  public static FittedPoint of(
      double[] w, MeanLoss loss, double[] centring, Certificate certificate, boolean separable) {
    double[] intercepts = loss.resolve(w);
    Vectors.add(-1, centring, intercepts, centring.length);
    // Only the differences between the classes' intercepts matter.
    double mean =
        intercepts.length == 1 ? 0 : Vectors.sum(intercepts, intercepts.length) / intercepts.length;
    Arrays.setAll(intercepts, k -> intercepts[k] - mean);
    int[] features = Vectors.support(w);
    Certificate customary =
        new Certificate(
            certificate.objective() + loss.infimum(), certificate.gap(), certificate.error());
    return new FittedPoint(
        w.length,
        features,
        Vectors.pick(w, features),
        intercepts,
        customary,
        separable,
        new int[0],
        false);
  }

  public FittedPoint withDependent(int[] left) {
    return new FittedPoint(
        width, features, values, intercepts, certificate, separable, left, provenBest);
  }

  /**
   * Adds a subset's charge to its fit. The gap of that fit is the whole gap only if it is proven
   * best.
   */
  public FittedPoint asBestSubset(double charge, boolean proven) {
    Certificate whole =
        new Certificate(
            certificate.objective() + charge,
            proven ? certificate.gap() : Double.NaN,
            certificate.error());
    return new FittedPoint(
        width, features, values, intercepts, whole, separable, dependent, proven);
  }

  public double[] coefficients() {
    double[] w = new double[width];
    for (int k = 0; k < features.length; k++) {
      w[features[k]] = values[k];
    }
    return w;
  }
}
