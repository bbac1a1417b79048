package io.sparsolve.fit.internal.objective;

/** A column's centre, and its root mean square distance from there: what standardising needs. */
public record Moments(double centre, double spread) {
  /** Works without cancellation, overflow or underflow. The centre is the mean, or else 0. */
  public static Moments of(double[] values, boolean centred) {
    double centre = centred ? mean(values) : 0;
    double largest = Double.MIN_NORMAL;
    for (double value : values) {
      largest = Math.max(largest, Math.abs(value - centre));
    }
    double squares = 0;
    for (double value : values) {
      double relative = (value - centre) / largest;
      squares += relative * relative;
    }
    return new Moments(centre, largest * Math.sqrt(squares / values.length));
  }

  /** Sums differences from the first value, so that a constant column is centred exactly. */
  static double mean(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += (value - values[0]) / values.length;
    }
    return values[0] + sum;
  }

  /** Does the same for rows that count by their shares, which sum to 1. */
  static Moments of(double[] values, double[] shares, boolean centred) {
    double centre = 0;
    // The second round removes the rounding of the first, so that a constant column vanishes.
    for (int round = 0; centred && round < 2; round++) {
      double sum = 0;
      for (int i = 0; i < values.length; i++) {
        sum += shares[i] * (values[i] - centre);
      }
      centre += sum;
    }
    double squares = 0;
    for (int i = 0; i < values.length; i++) {
      squares += shares[i] * (values[i] - centre) * (values[i] - centre);
    }
    return new Moments(centre, Math.sqrt(squares));
  }
}
