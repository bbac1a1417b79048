// The second half of a sum over long rows that were cut into pieces; see LongRows.java.
#include "reduce.cuh"

// Adds up the columns of `parts` that belong to each long row, into that row's column of `sums`.
template <typename T>
__global__ void add_pieces(int count, const int* firsts, const int* pieces, In<T> parts,
                           Out<T> sums) {
  for (int row = blockIdx.y; row < count; row += gridDim.y) {
    for (long long top = blockIdx.x * blockDim.x; top < sums.rows; top += gridDim.x * blockDim.x) {
      const long long i = top + threadIdx.x;
      T sum = 0;
      if (i < sums.rows) {
        for_every(firsts[row] + threadIdx.y, blockDim.y, firsts[row + 1],
                  [&](int piece) { sum += parts(i, piece); });
      }
      sum = sum_over_y(sum);
      if (threadIdx.y == 0 && i < sums.rows) sums(i, piece_at(pieces, firsts[row]).row) = sum;
    }
  }
}
