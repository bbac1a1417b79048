package io.sparsolve.fit.internal.objective;

import java.util.Arrays;

/** Arithmetic on the first {@code n} entries of host vectors. */
public final class Vectors {
  private Vectors() {}

  public static double dot(double[] x, double[] y, int n) {
    return dot(x, y, 0, n);
  }

  /** Returns the product of x with the n entries of y from {@code first} on. */
  public static double dot(double[] x, double[] y, int first, int n) {
    // Four sums, so that one addition need not wait for the last.
    double a = 0, b = 0, c = 0, d = 0;
    int i = 0;
    for (; i + 3 < n; i += 4) {
      a += x[i] * y[first + i];
      b += x[i + 1] * y[first + i + 1];
      c += x[i + 2] * y[first + i + 2];
      d += x[i + 3] * y[first + i + 3];
    }
    for (; i < n; i++) {
      a += x[i] * y[first + i];
    }
    return a + b + c + d;
  }

  public static double dot(double[] x, double[] y) {
    return dot(x, y, x.length);
  }

  public static double norm(double[] x) {
    return Math.sqrt(dot(x, x));
  }

  public static double[] scaled(double a, double[] x) {
    double[] scaled = new double[x.length];
    add(a, x, scaled, x.length);
    return scaled;
  }

  /** Returns one of the runs of n entries that x consists of. */
  public static double[] part(double[] x, int index, int n) {
    return Arrays.copyOfRange(x, index * n, (index + 1) * n);
  }

  public static int[] support(double[] x) {
    int[] support = new int[nonzeros(x)];
    for (int j = 0, k = 0; k < support.length; j++) {
      if (x[j] != 0) {
        support[k++] = j;
      }
    }
    return support;
  }

  public static double sum(double[] x, int n) {
    double sum = 0;
    for (int i = 0; i < n; i++) {
      sum += x[i];
    }
    return sum;
  }

  /** y += a·x. */
  public static void add(double a, double[] x, double[] y, int n) {
    for (int i = 0; i < n; i++) {
      y[i] += a * x[i];
    }
  }

  public static int nonzeros(double[] x) {
    int count = 0;
    for (double entry : x) {
      count += entry == 0 ? 0 : 1;
    }
    return count;
  }

  public static double[] pick(double[] x, int[] positions) {
    double[] picked = new double[positions.length];
    for (int k = 0; k < picked.length; k++) {
      picked[k] = x[positions[k]];
    }
    return picked;
  }

  public static double[] filled(int n, double value) {
    double[] x = new double[n];
    Arrays.fill(x, value);
    return x;
  }

  public static int[] range(int n) {
    int[] positions = new int[n];
    for (int i = 0; i < n; i++) {
      positions[i] = i;
    }
    return positions;
  }
}
