package io.sparsolve.internal.numerics;

/** The errors of floating-point operations, exactly. */
public final class Rounding {
  private Rounding() {}

  /** Returns a + b − sum exactly, where sum is their rounded sum (Knuth). */
  public static double ofSum(double a, double b, double sum) {
    double fromB = sum - a;
    return (a - (sum - fromB)) + (b - fromB);
  }
}
