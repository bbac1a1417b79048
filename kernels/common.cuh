// Views of blocks, and loops over them. Parameter.java writes these structs byte by byte.
#ifndef SPARSOLVE_COMMON_CUH
#define SPARSOLVE_COMMON_CUH

constexpr int WARP = 32;
constexpr int THREADS = 256;  // Grid.THREADS
constexpr unsigned ALL_LANES = 0xffffffffu;

// A column-major block. Offsets are 64-bit, since a block may have more than 2^31 entries.
template <typename Entry>
struct View {
  Entry* data;
  int rows;
  int columns;
  long long stride;

  __device__ Entry& operator()(long long i, long long j) const { return data[i + j * stride]; }
  // Entry i of the first column.
  __device__ Entry& operator[](long long i) const { return data[i]; }
};

template <typename T>
using In = View<const T>;
template <typename T>
using Out = View<T>;

// A block in either order, to be read.
template <typename T>
struct Strided {
  const T* data;
  int rows;
  int columns;
  long long across;
  long long down;

  __device__ T operator()(long long i, long long j) const { return data[i * down + j * across]; }
};

// A shape for for_each_entry that is not that of a view.
struct Extent {
  int rows, columns;
};

// A stretch of a long row; see LongRows.java.
struct Piece {
  int row, from, to;
};

__device__ inline Piece piece_at(const int* pieces, long long index) {
  return {pieces[3 * index], pieces[3 * index + 1], pieces[3 * index + 2]};
}

// For grid-stride loops in one dimension; see Grids.items.
__device__ inline long long thread_index() {
  return static_cast<long long>(blockIdx.x) * blockDim.x + threadIdx.x;
}

__device__ inline long long thread_count() {
  return static_cast<long long>(gridDim.x) * blockDim.x;
}

// Calls body(i, j) once for each entry of `shape`, with neighbouring threads on neighbouring rows.
// Launch with Grids.entries. The counters are unsigned so that a step past 2^31 - 1 cannot wrap.
template <typename Shape, typename Body>
__device__ inline void for_each_entry(const Shape& shape, Body body) {
  const unsigned rows = shape.rows;
  const unsigned columns = shape.columns;
  const unsigned first_row = blockIdx.x * blockDim.x + threadIdx.x;
  const unsigned first_column = blockIdx.y * blockDim.y + threadIdx.y;
  for (unsigned j = first_column; j < columns; j += gridDim.y * blockDim.y) {
    for (unsigned i = first_row; i < rows; i += gridDim.x * blockDim.x) {
      body(static_cast<int>(i), static_cast<int>(j));
    }
  }
}

// Unlike fmax and fmin, these pass a NaN on.
template <typename T>
__device__ inline T larger(T a, T b) {
  return a > b || a != a ? a : b;
}

template <typename T>
__device__ inline T smaller(T a, T b) {
  return a < b || a != a ? a : b;
}

template <typename T>
__device__ inline T divide_or_zero(T a, T b) {
  return b == 0 ? T(0) : a / b;
}

#endif
