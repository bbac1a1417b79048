package io.sparsolve.image.internal;

import io.sparsolve.internal.numerics.Tridiagonal;
import java.util.Arrays;

/** The eigenvalues of a small symmetric matrix, by Householder reflections and bisection. */
final class SymmetricEigenvalues {
  private SymmetricEigenvalues() {}

  /** Overwrites {@code a}, which holds both triangles. */
  static double[] ascending(double[] a, int n) {
    double scale = Arrays.stream(a).map(Math::abs).max().orElse(0);
    double[] eigenvalues = new double[n];
    if (scale == 0) {
      return eigenvalues;
    }
    Arrays.setAll(a, k -> a[k] / scale);
    double[] diagonal = new double[n];
    double[] couplings = new double[n];
    for (int k = 0; k < n; k++) {
      diagonal[k] = a[k * n + k];
      couplings[k] = reflect(a, n, k);
    }
    // No entry exceeds 1, so no eigenvalue exceeds n.
    Arrays.setAll(
        eigenvalues, k -> scale * Tridiagonal.eigenvalue(diagonal, couplings, n, k, -n, n));
    return eigenvalues;
  }

  /** Clears column k below its first off-diagonal entry, and returns that entry's size. */
  private static double reflect(double[] a, int n, int k) {
    double[] v = Arrays.copyOfRange(a, k * n + k + 1, (k + 1) * n);
    double squares = dot(v, v, 0);
    if (squares < Double.MIN_NORMAL) {
      return 0;
    }
    v[0] += Math.copySign(Math.sqrt(squares), v[0]);
    double beta = 2 / dot(v, v, 0);
    double[] w = new double[v.length];
    int corner = (k + 1) * (n + 1);
    Arrays.setAll(w, j -> beta * dot(v, a, corner + j * n));
    double shift = beta * dot(v, w, 0) / 2;
    Arrays.setAll(w, j -> w[j] - shift * v[j]);
    for (int j = 0; j < v.length; j++) {
      for (int i = 0; i < v.length; i++) {
        a[corner + j * n + i] -= v[i] * w[j] + w[i] * v[j];
      }
    }
    return Math.sqrt(squares);
  }

  private static double dot(double[] v, double[] other, int from) {
    double sum = 0;
    for (int i = 0; i < v.length; i++) {
      sum += v[i] * other[from + i];
    }
    return sum;
  }
}
