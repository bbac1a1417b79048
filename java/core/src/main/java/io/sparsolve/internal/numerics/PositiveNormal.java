package io.sparsolve.internal.numerics;

/**
 * A normal variable of mean z and variance 1, given that it is positive.
 *
 * @param mass Φ(z), or Φ(z)·exp(z²/2) for a negative z, where Φ alone would underflow
 */
public record PositiveNormal(double mass, double mean, double variance) {
  private static final double ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

  /** The series loses digits beyond this, and the continued fraction is slow within it. */
  private static final double TAIL = 1.5;

  public static PositiveNormal of(double z) {
    if (z < -TAIL) {
      double rest = fraction(-z);
      double mean = 1 / (rest - z);
      return new PositiveNormal(1 / (ROOT_TWO_PI * (mean - z)), mean, mean * (rest - mean));
    }
    double density = Math.exp(-z * z / 2) / ROOT_TWO_PI;
    double mass = z > TAIL ? 1 - density / (z + 1 / (z + fraction(z))) : 0.5 + density * series(z);
    double mean = z + density / mass;
    return new PositiveNormal(
        z < 0 ? mass / (density * ROOT_TWO_PI) : mass, mean, 1 - density / mass * mean);
  }

  /** 2/(y + 3/(y + 4/(y + …))), from Laplace's fraction for the Mills ratio. */
  private static double fraction(double y) {
    double rest = 0;
    for (int n = 8 + (int) (450 / (y * y)); n >= 2; n--) {
      rest = n / (y + rest);
    }
    return rest;
  }

  /** z + z³/3 + z⁵/(3·5) + …, which is (Φ(z) − ½)/φ(z). */
  private static double series(double z) {
    double sum = z;
    double term = z;
    for (int n = 3; Math.abs(term) > 1e-17 * Math.abs(sum); n += 2) {
      term *= z * z / n;
      sum += term;
    }
    return sum;
  }
}
