// Filters and real transforms of signals and images. ImageKernels.java has the formulas.
#include "common.cuh"

template <typename T>
__device__ inline T or_zero(const In<T>& x, int i, int j) {
  return i >= 0 && i < x.rows && j >= 0 && j < x.columns ? x(i, j) : T(0);
}

__device__ inline int wrapped(int i, int period) {
  const int rest = i % period;
  return rest < 0 ? rest + period : rest;
}

template <typename T>
__global__ void convolve(In<T> taps, int top, int left, bool adjoint, In<T> x, Out<T> out) {
  const int sign = adjoint ? 1 : -1;
  for_each_entry(out, [&](int i, int j) {
    T sum = 0;
    for (int b = 0; b < taps.columns; b++) {
      for (int a = 0; a < taps.rows; a++) {
        sum += taps(a, b) * or_zero(x, i + sign * (a - top), j + sign * (b - left));
      }
    }
    out(i, j) = sum;
  });
}

template <typename T>
__global__ void stamp(In<T> taps, int top, int left, int height, const int* places, Out<T> out) {
  for_each_entry(out, [&](int i, int k) {
    const int at = places[k];
    out(i, k) = or_zero(taps, top + i % height - at % height, left + i / height - at / height);
  });
}

template <typename T>
__global__ void wavelet(In<T> filter, bool across, bool adjoint, In<T> x, Out<T> out) {
  const int n = across ? x.columns : x.rows;
  const int m = n / 2;
  const int taps = filter.rows;
  const auto high = [&](int t) { return t % 2 == 0 ? filter[taps - 1 - t] : -filter[taps - 1 - t]; };
  for_each_entry(out, [&](int i, int j) {
    const auto line = [&](int k) { return across ? x(i, k) : x(k, j); };
    const int own = across ? j : i;
    T sum = 0;
    if (n % 2 == 1 && own == (adjoint ? n - 1 : m)) {
      sum = line(adjoint ? m : n - 1);
    } else if (adjoint) {
      const int lead = own + taps / 2 - 1;
      for (int t = lead % 2; t < taps; t += 2) {
        const int k = wrapped((lead - t) / 2, m);
        sum += filter[t] * line(k) + high(t) * line(n - m + k);
      }
    } else {
      const int k = own < m ? own : own - (n - m);
      for (int t = 0; t < taps; t++) {
        sum += (own < m ? filter[t] : high(t)) * line(wrapped(2 * k + t + 1 - taps / 2, 2 * m));
      }
    }
    out(i, j) = sum;
  });
}

// A thread transforms up to 8 entries that lie `gap` apart, so x may be out. Zeros stand for the
// entries beyond the radix, and leave the first results as they are.
template <typename T>
__global__ void hadamard_pass(int radix, int gap, T scale, In<T> x, Out<T> out) {
  for_each_entry(Extent{x.rows / radix, 1}, [&](int group, int) {
    const int first = group / gap * gap * radix + group % gap;
    T z[8];
#pragma unroll
    for (int t = 0; t < 8; t++) z[t] = t < radix ? scale * x[first + t * gap] : T(0);
#pragma unroll
    for (int bit = 1; bit < 8; bit *= 2) {
#pragma unroll
      for (int t = 0; t < 8; t++) {
        if ((t & bit) == 0) {
          const T other = z[t | bit];
          z[t | bit] = z[t] - other;
          z[t] += other;
        }
      }
    }
#pragma unroll
    for (int t = 0; t < 8; t++) {
      if (t < radix) out[first + t * gap] = z[t];
    }
  });
}
