// Products with a matrix of one byte for each entry. PackedKernels describes the words.
#include "common.cuh"
#include "reduce.cuh"

constexpr int FINE = 1 << 15;
constexpr int LARGEST = 126 << 8;

__device__ inline float entry_of(int word, int k) {
  return static_cast<float>(static_cast<int>(static_cast<unsigned>(word) << (24 - 8 * k)));
}

template <typename T>
__global__ void pack(Strided<T> a, In<T> scales, int* words) {
  const long long bands = (a.rows + 3LL) / 4;
  // Neighbouring threads read neighbouring entries, since there is far more to read than to write.
  const bool along_rows = a.across == 1;
  for (long long n = thread_index(); n < bands * a.columns; n += thread_count()) {
    const long long band = along_rows ? n / a.columns : n % bands;
    const long long j = along_rows ? n % a.columns : n / bands;
    unsigned word = 0;
#pragma unroll
    for (int k = 0; k < 4; k++) {
      const long long i = band + k * bands;
      const T fine = i < a.rows ? rint(a(i, j) * scales[j] * T(FINE)) : T(0);
      const int wanted = static_cast<int>(smaller(larger(fine, T(-LARGEST)), T(LARGEST)));
      word >>= 8;
      word |= ((static_cast<unsigned>(wanted) << 16) - word + (1u << 23)) & 0xff000000u;
    }
    words[band * a.columns + j] = static_cast<int>(word);
  }
}

template <typename T>
__global__ void subtract_product(const int* words, T gain, In<T> x, In<T> base,
                                 Partials<T> partials, Out<T> z) {
  const int bands = static_cast<int>((z.rows + 3LL) / 4);
  reduce_columns<4>(
      x.rows, bands, partials, Sum(),
      [&](int j, int band, T* sums) {
        const int word = words[static_cast<long long>(band) * x.rows + j];
#pragma unroll
        for (int k = 0; k < 4; k++) sums[k] += entry_of(word, k) * x[j];
      },
      [&](int band, const T* sums) {
#pragma unroll
        for (int k = 0; k < 4; k++) {
          const long long i = band + static_cast<long long>(k) * bands;
          if (i < z.rows) z[i] = base[i] - gain * sums[k];
        }
      });
}

template <typename T>
__global__ void correlate(const int* words, T gain, In<T> z, Partials<T> partials, Out<T> g) {
  const int bands = static_cast<int>((z.rows + 3LL) / 4);
  reduce_rows<1>(
      g.rows, bands, partials,
      [&](int j, int band, T* sums) {
        const int word = words[static_cast<long long>(band) * g.rows + j];
#pragma unroll
        for (int k = 0; k < 4; k++) {
          const long long i = band + static_cast<long long>(k) * bands;
          if (i < z.rows) sums[0] += entry_of(word, k) * z[i];
        }
      },
      [&](int j, const T* sums) { g[j] = gain * sums[0]; });
}
