package io.sparsolve.internal.numerics;

/** Eigenvalues of a symmetric tridiagonal matrix T, by bisection on Sturm's count. */
public final class Tridiagonal {
  private static final int HALVINGS = 64;

  private Tridiagonal() {}

  /**
   * Returns the eigenvalue of the given rank, counted from the smallest, which must lie between the
   * bounds. Entry k of {@code links} joins rows k and k + 1.
   */
  public static double eigenvalue(
      double[] diagonal, double[] links, int order, int rank, double low, double high) {
    for (int halving = 0; halving < HALVINGS; halving++) {
      double middle = (low + high) / 2;
      if (countBelow(diagonal, links, order, middle) > rank) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }

  /** Counts the negative pivots of T − shift·I, which are as many as the eigenvalues below. */
  private static int countBelow(double[] diagonal, double[] links, int order, double shift) {
    int count = 0;
    double pivot = 1;
    for (int i = 0; i < order; i++) {
      double link = i == 0 ? 0 : links[i - 1];
      pivot = diagonal[i] - shift - link * link / pivot;
      if (pivot <= 0) {
        pivot = Math.min(pivot, -Double.MIN_NORMAL);
        count++;
      }
    }
    return count;
  }
}
