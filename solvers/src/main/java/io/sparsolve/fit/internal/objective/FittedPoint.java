package io.sparsolve.fit.internal.objective;

/** A model in the units of the data, with its non-zero coefficients listed. */
@SuppressWarnings("ArrayRecordComponent") // Never compared or handed out.
public record FittedPoint(
    int width,
    int[] features,
    double[] values,
    double intercept,
    Certificate certificate,
    boolean separable) {
  public static FittedPoint of(
      double[] w, double intercept, Certificate certificate, boolean separable) {
    int[] features = new int[Vectors.nonzeros(w)];
    for (int j = 0, k = 0; k < features.length; j++) {
      if (w[j] != 0) {
        features[k++] = j;
      }
    }
    return new FittedPoint(
        w.length, features, Vectors.pick(w, features), intercept, certificate, separable);
  }

  public double[] coefficients() {
    double[] w = new double[width];
    for (int k = 0; k < features.length; k++) {
      w[features[k]] = values[k];
    }
    return w;
  }
}
