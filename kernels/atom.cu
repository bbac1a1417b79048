// Updates of a dictionary; see AtomKernels.
#include "code.cuh"

// Sets an atom to the unit vector along `direction`, unless that is zero. Scaling first keeps the
// squares in range. Every row of threads computes the norm, and the first one writes.
template <typename T>
__device__ inline void point_along(const T* direction, Out<T> dictionary, int atom) {
  T largest = 0;
  for (int i = threadIdx.x; i < dictionary.rows; i += blockDim.x) {
    largest = larger(largest, static_cast<T>(fabs(direction[i])));
  }
  largest = block_reduce(largest, Largest());
  if (largest == 0) return;
  T squares = 0;
  for (int i = threadIdx.x; i < dictionary.rows; i += blockDim.x) {
    squares += (direction[i] / largest) * (direction[i] / largest);
  }
  const T norm = largest * sqrt(block_reduce(squares, Sum()));
  for (int i = threadIdx.x; threadIdx.y == 0 && i < dictionary.rows; i += blockDim.x) {
    dictionary(i, atom) = direction[i] / norm;
  }
}

// Each atom depends on the ones before it, so one block takes a narrow panel of them, with x down
// the rows and y across the earlier atoms. `work` holds cross - D * gram for the dictionary as it was
// before the panel. Once an atom has moved, its column there holds the move.
template <typename T>
__device__ inline void sweep(Out<T> gram, T damping, Out<T> work, T* direction, Out<T> atoms) {
  for (int j = 0; j < atoms.columns; j++) {
    for (int top = 0; top < atoms.rows; top += blockDim.x) {
      const int i = top + threadIdx.x;
      T moved = 0;
      for (int k = threadIdx.y; i < atoms.rows && k < j; k += blockDim.y) {
        moved += gram(k, j) * work(i, k);
      }
      moved = sum_over_y(moved);
      if (threadIdx.y == 0 && i < atoms.rows) {
        direction[i] = work(i, j) + damping * gram(j, j) * atoms(i, j) - moved;
        work(i, j) = atoms(i, j);
      }
    }
    __syncthreads();
    point_along(direction, atoms, j);
    for (int i = threadIdx.x; threadIdx.y == 0 && i < atoms.rows; i += blockDim.x) {
      work(i, j) = atoms(i, j) - work(i, j);
    }
    __syncthreads();
  }
}

// Copies a block to `room`, which moves past it.
template <typename T>
__device__ inline Out<T> stage(Out<T> from, T*& room) {
  const Out<T> to{room, from.rows, from.columns, from.rows};
  for_each_entry(from, [&](int i, int j) { to(i, j) = from(i, j); });
  room += from.rows * from.columns;
  return to;
}

// Every step waits for the one before, so a panel that fits is swept in shared memory.
template <typename T>
__global__ void sweep_panel(bool fits, Out<T> gram, T damping, Out<T> work, T* direction,
                            Out<T> atoms) {
  if (!fits) return sweep(gram, damping, work, direction, atoms);
  extern __shared__ __align__(16) unsigned char bytes[];
  T* room = reinterpret_cast<T*>(bytes);
  const Out<T> near_gram = stage(gram, room);
  const Out<T> near_work = stage(work, room);
  const Out<T> near_atoms = stage(atoms, room);
  __syncthreads();
  sweep(near_gram, damping, near_work, room, near_atoms);
  for_each_entry(atoms, [&](int i, int j) { atoms(i, j) = near_atoms(i, j); });
}

// The rest is K-SVD's update of one atom. `slots` says where each signal holds it, or is -1.
template <typename T>
__global__ void find_atom(int atom, const int* counts, const int* atoms, In<T> values, int* slots) {
  for (long long j = thread_index(); j < values.columns; j += thread_count()) {
    slots[j] = slot_of(counts, atoms, values.rows, j, atom);
  }
}

template <typename T>
__global__ void add_atom(T sign, In<T> atom, const int* slots, In<T> values, Out<T> residuals) {
  for_each_entry(residuals, [&](int i, int j) {
    if (slots[j] >= 0) residuals(i, j) += sign * atom[i] * values(slots[j], j);
  });
}

template <typename T>
__global__ void sum_direction(In<T> residuals, const int* slots, In<T> values, Partials<T> partials,
                              T* direction) {
  reduce_rows<1>(
      residuals.rows, residuals.columns, partials,
      [&](int i, int j, T* sums) {
        if (slots[j] >= 0) sums[0] += residuals(i, j) * values(slots[j], j);
      },
      [&](int i, const T* sums) { direction[i] = sums[0]; });
}

template <typename T>
__global__ void point_atom(const T* direction, Out<T> atom) {
  point_along(direction, atom, 0);
}

template <typename T>
__global__ void fit_coefficients(In<T> residuals, In<T> atom, const int* slots,
                                 Partials<T> partials, Out<T> values) {
  reduce_columns<1>(
      residuals.rows, residuals.columns, partials, Sum(),
      [&](int i, int j, T* sums) {
        if (slots[j] >= 0) sums[0] += residuals(i, j) * atom[i];
      },
      [&](int j, const T* sums) {
        if (slots[j] >= 0) values(slots[j], j) = sums[0];
      });
}
