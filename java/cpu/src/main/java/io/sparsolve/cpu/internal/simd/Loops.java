package io.sparsolve.cpu.internal.simd;

/**
 * The innermost loops, over {@code n} contiguous entries of one precision at raw addresses. The
 * four-way forms share one vector among four streams, which is what reaches memory bandwidth.
 */
public interface Loops {
  double dot(long x, long y, int n);

  double distanceSquared(long x, long y, int n);

  /** out[k] = a[k]·x for k below 4. */
  void dot4(long[] a, long x, int n, double[] out);

  /** y += Σ weights[k]·a[k] for k below 4. */
  void axpy4(double[] weights, long[] a, long y, int n);

  /** out = Σ weights[k]·a[k] for k below {@code count}. */
  void sum(double[] weights, long[] a, int count, long out, int n);

  /** out = a·x + b·y. */
  void combine(double a, long x, double b, long y, long out, int n);

  void scale(double a, long x, long out, int n);

  void multiply(long x, long y, long out, int n);

  /** Zeroes the entries from {@code low} to {@code high}, and moves the rest towards 0 by shift. */
  void threshold(long x, double low, double high, double shift, long out, int n);
}
