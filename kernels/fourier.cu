// Passes of Stockham's FFT, and the steps around them. FourierKernels.java has the formulas.
#include "common.cuh"

template <typename T>
struct Complex {
  T re, im;

  __device__ Complex operator+(Complex b) const { return {re + b.re, im + b.im}; }
  __device__ Complex operator-(Complex b) const { return {re - b.re, im - b.im}; }
  __device__ Complex operator*(Complex b) const {
    return {re * b.re - im * b.im, re * b.im + im * b.re};
  }
};

template <typename T>
__device__ inline Complex<T> load(const In<T>& x, int i, int j, bool conjugate = false) {
  const T im = x(x.rows / 2 + i, j);
  return {x(i, j), conjugate ? -im : im};
}

template <typename T>
__device__ inline void store(Complex<T> z, const Out<T>& out, int i, int j) {
  out(i, j) = z.re;
  out(out.rows / 2 + i, j) = z.im;
}

// Transforms R numbers in registers, by halves if R is even. w[t * STEP] is the t-th root of R.
template <int R, int STEP, typename T>
__device__ inline void small_dft(const Complex<T>* w, Complex<T>* z) {
  if constexpr (R % 2 == 0) {
    Complex<T> sums[R / 2], differences[R / 2];
#pragma unroll
    for (int t = 0; t < R / 2; t++) {
      sums[t] = z[t] + z[t + R / 2];
      differences[t] = t == 0 ? z[t] - z[t + R / 2] : (z[t] - z[t + R / 2]) * w[t * STEP];
    }
    small_dft<R / 2, 2 * STEP>(w, sums);
    small_dft<R / 2, 2 * STEP>(w, differences);
#pragma unroll
    for (int t = 0; t < R / 2; t++) {
      z[2 * t] = sums[t];
      z[2 * t + 1] = differences[t];
    }
  } else if constexpr (R > 1) {
    Complex<T> sums[R];
#pragma unroll
    for (int k = 0; k < R; k++) {
      sums[k] = z[0];
#pragma unroll
      for (int t = 1; t < R; t++) sums[k] = sums[k] + z[t] * w[t * k % R * STEP];
    }
#pragma unroll
    for (int k = 0; k < R; k++) z[k] = sums[k];
  }
}

// A thread takes a butterfly, so that a warp reads R runs of neighbouring entries.
template <int R, typename T>
__device__ inline void butterflies(int stride, In<T> roots, bool inverse, In<T> x, Out<T> out) {
  const int gap = x.rows / 2 / R;
  Complex<T> w[R];
#pragma unroll
  for (int t = 0; t < R; t++) w[t] = load(roots, t * gap, 0, inverse);
  for_each_entry(Extent{gap, x.columns}, [&](int b, int j) {
    Complex<T> z[R];
#pragma unroll
    for (int t = 0; t < R; t++) z[t] = load(x, b + t * gap, j);
    small_dft<R, 1>(w, z);
    const int q = b % stride;
    const int base = b - q;
#pragma unroll
    for (int k = 0; k < R; k++) {
      const Complex<T> turned = k == 0 ? z[k] : z[k] * load(roots, k * base, 0, inverse);
      store(turned, out, R * base + q + k * stride, j);
    }
  });
}

// For the radices 2, 3, 4, 5 and 8.
template <typename T>
__global__ void small_pass(int radix, int stride, In<T> roots, bool inverse, In<T> x, Out<T> out) {
  if (radix == 2) butterflies<2>(stride, roots, inverse, x, out);
  if (radix == 3) butterflies<3>(stride, roots, inverse, x, out);
  if (radix == 4) butterflies<4>(stride, roots, inverse, x, out);
  if (radix == 5) butterflies<5>(stride, roots, inverse, x, out);
  if (radix == 8) butterflies<8>(stride, roots, inverse, x, out);
}

// A thread takes one output, which needs no array of registers.
template <typename T>
__global__ void any_pass(int radix, int stride, In<T> roots, bool inverse, In<T> x, Out<T> out) {
  const int n = x.rows / 2;
  const int gap = n / radix;
  for_each_entry(Extent{n, x.columns}, [&](int i, int j) {
    const int k = i / stride % radix;
    const int base = i / stride / radix * stride;
    Complex<T> sum{0, 0};
    int power = k * base;
    for (int from = base + i % stride; from < n; from += gap) {
      sum = sum + load(x, from, j) * load(roots, power, 0, inverse);
      power += k * gap;
      if (power >= n) power -= n;
    }
    store(sum, out, i, j);
  });
}

template <typename T>
__global__ void modulate(In<T> x, In<T> factors, bool conjugate, Out<T> out) {
  for_each_entry(Extent{out.rows / 2, out.columns}, [&](int i, int j) {
    const bool inside = i < factors.rows / 2;
    store(inside ? load(x, i, j) * load(factors, i, 0, conjugate) : Complex<T>{0, 0}, out, i, j);
  });
}

template <typename T>
__global__ void reorder(In<T> x, bool inverse, Out<T> out) {
  const int n = x.rows;
  for_each_entry(x, [&](int i, int j) {
    const int folded = i % 2 == 0 ? i / 2 : n - 1 - i / 2;
    const int place = n % 2 == 1 ? folded : folded % 2 * (n / 2) + folded / 2;
    out(inverse ? i : place, j) = x(inverse ? place : i, j);
  });
}
