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
}
