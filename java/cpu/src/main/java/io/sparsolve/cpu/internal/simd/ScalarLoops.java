package io.sparsolve.cpu.internal.simd;

import io.sparsolve.host.internal.Memory;

/** {@link Loops} without the Vector API. It avoids fma, which some processors only emulate. */
record ScalarLoops(boolean single) implements Loops {
  @Override
  public double dot(long x, long y, int n) {
    double even = 0;
    double odd = 0;
    for (int i = 0; i < n - 1; i += 2) {
      even += get(x, i) * get(y, i);
      odd += get(x, i + 1) * get(y, i + 1);
    }
    return even + odd + (n % 2 == 0 ? 0 : get(x, n - 1) * get(y, n - 1));
  }

  @Override
  public double distanceSquared(long x, long y, int n) {
    double sum = 0;
    for (int i = 0; i < n; i++) {
      double difference = get(x, i) - get(y, i);
      sum += difference * difference;
    }
    return sum;
  }

  @Override
  public void dot4(long[] a, long x, int n, double[] out) {
    double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
    for (int i = 0; i < n; i++) {
      double v = get(x, i);
      s0 += get(a[0], i) * v;
      s1 += get(a[1], i) * v;
      s2 += get(a[2], i) * v;
      s3 += get(a[3], i) * v;
    }
    out[0] = s0;
    out[1] = s1;
    out[2] = s2;
    out[3] = s3;
  }

  @Override
  public void axpy4(double[] weights, long[] a, long y, int n) {
    for (int i = 0; i < n; i++) {
      double first = weights[0] * get(a[0], i) + weights[1] * get(a[1], i);
      set(y, i, get(y, i) + first + weights[2] * get(a[2], i) + weights[3] * get(a[3], i));
    }
  }

  @Override
  public void sum(double[] weights, long[] a, int count, long out, int n) {
    for (int i = 0; i < n; i++) {
      double sum = 0;
      for (int k = 0; k < count; k++) {
        sum += weights[k] * get(a[k], i);
      }
      set(out, i, sum);
    }
  }

  @Override
  public void combine(double a, long x, double b, long y, long out, int n) {
    for (int i = 0; i < n; i++) {
      set(out, i, a * get(x, i) + b * get(y, i));
    }
  }

  @Override
  public void scale(double a, long x, long out, int n) {
    for (int i = 0; i < n; i++) {
      set(out, i, a * get(x, i));
    }
  }

  @Override
  public void multiply(long x, long y, long out, int n) {
    for (int i = 0; i < n; i++) {
      set(out, i, get(x, i) * get(y, i));
    }
  }

  @Override
  public void threshold(long x, double low, double high, double shift, long out, int n) {
    for (int i = 0; i < n; i++) {
      double v = get(x, i);
      set(out, i, v >= low && v <= high ? 0 : v - Math.copySign(shift, v));
    }
  }

  private double get(long address, int index) {
    return Memory.get(single, address, index);
  }

  private void set(long address, int index, double value) {
    Memory.set(single, address, index, value);
  }
}
