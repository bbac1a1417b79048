// The dense products that save a pass over the matrix, or most of one. The rest are cuBLAS.
#include "reduce.cuh"

// The share of a row-major product that falls to one warp's 32 rows, for many listed columns. The
// lanes run along a row, where the entries are close, and lane r keeps the sum of row r.
template <typename T>
__device__ inline T along_rows(const Strided<T>& a, long long top, const int* columns,
                               const T* weights, int count) {
  const int lane = threadIdx.x % WARP;
  T own = 0;
  for (int r = 0; r < WARP && top + r < a.rows; r++) {
    T sum = 0;
    for (int k = lane; k < count; k += WARP) sum += a(top + r, columns[k]) * weights[k];
    sum = warp_reduce(sum, Sum());
    if (lane == r) own = sum;
  }
  return own;
}

// y = a x, with a thread for each row. A block lists the non-zeros among `width` entries of x at a
// time and reads only those columns. Blocks along y take turns, which spreads a clustered support.
template <typename T>
__global__ void multiply_sparse(Strided<T> a, int width, In<T> x, Partials<T> partials, Out<T> y) {
  __shared__ int columns[THREADS];
  __shared__ T weights[THREADS];
  for (long long top = blockIdx.x * THREADS; top < a.rows; top += gridDim.x * THREADS) {
    const long long i = top + threadIdx.x;
    T sum[1] = {};
    for (long long left = blockIdx.y * width; left < a.columns; left += gridDim.y * width) {
      const long long j = left + threadIdx.x;
      const T weight = static_cast<int>(threadIdx.x) < width && j < a.columns ? x[j] : T(0);
      int count;
      // Its barriers also keep the last round's readers ahead of this round's writers.
      const int place = block_prefix_sum(weight != 0 ? 1 : 0, count);
      if (weight != 0) {
        columns[place] = static_cast<int>(j);
        weights[place] = weight;
      }
      __syncthreads();
      if (a.down != 1 && count >= WARP) {
        sum[0] += along_rows(a, i - threadIdx.x % WARP, columns, weights, count);
      } else if (i < a.rows) {
        for (int k = 0; k < count; k++) sum[0] += a(i, columns[k]) * weights[k];
      }
    }
    if (combine_rows(sum, partials) && i < a.rows) y[i] = sum[0];
  }
}

// The squared norm of each column of a and, unless y is null, x = a'y.
template <typename T>
__global__ void column_products(In<T> a, In<T> y, Partials<T> partials, Out<T> x, Out<T> squares) {
  reduce_columns<2>(
      a.rows, a.columns, partials, Sum(),
      [&](int i, int j, T* sums) {
        const T entry = a(i, j);
        sums[0] += entry * entry;
        if (y.data) sums[1] += entry * y[i];
      },
      [&](int j, const T* sums) {
        squares[j] = sums[0];
        if (x.data) x[j] = sums[1];
      });
}

// The same for a row-major matrix, given as its column-major transpose.
template <typename T>
__global__ void row_products(In<T> a, In<T> y, Partials<T> partials, Out<T> x, Out<T> squares) {
  reduce_rows<2>(
      a.rows, a.columns, partials,
      [&](int i, int j, T* sums) {
        const T entry = a(i, j);
        sums[0] += entry * entry;
        if (y.data) sums[1] += entry * y[j];
      },
      [&](int i, const T* sums) {
        squares[i] = sums[0];
        if (x.data) x[i] = sums[1];
      });
}

template <typename T>
__global__ void scale_upper(T beta, Out<T> c) {
  for_each_entry(c, [&](int i, int j) {
    if (i <= j) c(i, j) = beta == 0 ? T(0) : beta * c(i, j);
  });
}

template <typename T>
__global__ void mirror_upper(Out<T> c) {
  for_each_entry(c, [&](int i, int j) {
    if (i > j) c(i, j) = c(j, i);
  });
}
