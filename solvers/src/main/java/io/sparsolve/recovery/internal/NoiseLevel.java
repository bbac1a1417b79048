package io.sparsolve.recovery.internal;

/** The variance of the noise, as message passing learns it. A stated noise is its floor. */
final class NoiseLevel {
  /** A level that falls faster than x improves would freeze the first guess. */
  private static final double FASTEST = 2;

  private final double floor;
  private double variance;

  NoiseLevel(Goal goal) {
    floor = goal.leastNoise();
    variance = Math.max(floor, 0.01 / goal.sensing().rows());
  }

  double variance() {
    return variance;
  }

  /**
   * Moves to a squared residual over its degrees of freedom, and returns the logarithmic change.
   */
  double learn(double squares, double freedom) {
    double last = variance;
    double wanted = freedom > 0 && squares >= 0 ? squares / freedom : last;
    variance = Math.max(floor, Math.min(Math.max(wanted, last / FASTEST), last * FASTEST));
    return Math.log(variance / last);
  }
}
