// gram = WW' and cross = YW' from sparse codes W, with no atomics on values. A counting sort lists
// each atom's uses in the order of the signals. Warps then sum equal stretches of that list, so a
// popular atom is shared out. A use is the place of a slot among all the codes.
#include "reduce.cuh"

// The signals are cut into as many chunks as the grid has blocks, each of one warp.
__device__ inline int chunk_start(int signals, unsigned chunk) {
  return static_cast<int>(static_cast<long long>(signals) * chunk / gridDim.x);
}

// Calls body(use, tally) for each use in this warp's chunk, a signal at a time. `tallies` has an
// entry for each chunk of each atom. A signal's atoms are distinct, so no two lanes meet.
template <typename Body>
__device__ inline void for_each_use(int signals, int slots, const int* counts, const int* atoms,
                                    int* tallies, Body body) {
  const int end = chunk_start(signals, blockIdx.x + 1);
  for (int j = chunk_start(signals, blockIdx.x); j < end; j++) {
    for (int slot = threadIdx.x; slot < counts[j]; slot += WARP) {
      const int use = j * slots + slot;
      body(use, tallies[static_cast<long long>(atoms[use]) * gridDim.x + blockIdx.x]);
    }
    __syncwarp();
  }
}

extern "C" __global__ void count_uses(int signals, int slots, int atom_count, const int* counts,
                                      const int* atoms, int* tallies) {
  for (long long atom = threadIdx.x; atom < atom_count; atom += WARP) {
    tallies[atom * gridDim.x + blockIdx.x] = 0;
  }
  __syncwarp();
  for_each_use(signals, slots, counts, atoms, tallies, [](int, int& tally) { tally++; });
}

// Replaces each entry by the sum of those before it, and returns the sum of all.
__device__ inline int scan(int* entries, int length) {
  int so_far = 0;
  for (int first = 0; first < length; first += blockDim.x) {
    const int k = first + threadIdx.x;
    int round;
    const int before = block_prefix_sum(k < length ? entries[k] : 0, round);
    if (k < length) entries[k] = so_far + before;
    so_far += round;
  }
  return so_far;
}

// A block takes an atom, and leaves the number of its uses in `starts`.
extern "C" __global__ void scan_chunks(int atom_count, int chunks, int* tallies, int* starts) {
  for (long long atom = blockIdx.x; atom < atom_count; atom += gridDim.x) {
    const int total = scan(tallies + atom * chunks, chunks);
    if (threadIdx.x == 0) starts[atom] = total;
  }
}

extern "C" __global__ void scan_atoms(int atom_count, int* starts) {
  const int total = scan(starts, atom_count);
  if (threadIdx.x == 0) starts[atom_count] = total;
}

extern "C" __global__ void list_uses(int signals, int slots, const int* counts, const int* atoms,
                                     const int* starts, int* tallies, int* uses) {
  for_each_use(signals, slots, counts, atoms, tallies,
               [&](int use, int& tally) { uses[starts[atoms[use]] + tally++] = use; });
}

__device__ inline long long stretch_length(const int* starts, int atom_count, int stretches) {
  return starts[atom_count] / stretches + 1;
}

// Returns the last atom whose uses start at or before a place in the list.
__device__ inline int atom_at(const int* starts, int atom_count, long long place) {
  int low = 0;
  for (int high = atom_count; high - low > 1;) {
    const int middle = low + (high - low) / 2;
    if (starts[middle] <= place) {
      low = middle;
    } else {
      high = middle;
    }
  }
  return low;
}

// A block of one warp takes a stretch. What it sums for an atom is column `stretch + atom` of
// `parts`, which no other pair shares: a column of cross, and below it one of gram.
template <typename T>
__global__ void sum_uses(In<T> signals, const int* counts, const int* atoms, In<T> values,
                         int atom_count, const int* starts, const int* uses, T* parts) {
  const int slots = values.rows;
  const long long length = stretch_length(starts, atom_count, gridDim.x);
  const long long end = smaller<long long>((blockIdx.x + 1) * length, starts[atom_count]);
  for (long long from = blockIdx.x * length, to; from < end; from = to) {
    const int atom = atom_at(starts, atom_count, from);
    to = smaller<long long>(end, starts[atom + 1]);
    T* cross = parts + (static_cast<long long>(blockIdx.x) + atom) * (signals.rows + atom_count);
    T* gram = cross + signals.rows;
    for (int i = threadIdx.x; i < signals.rows; i += WARP) {
      T sum = 0;
      for_every(from, 1, to, [&](int k) {
        const int j = uses[k] / slots;
        sum += values(uses[k] - j * slots, j) * signals(i, j);
      });
      cross[i] = sum;
    }
    for (int other = threadIdx.x; other < atom_count; other += WARP) gram[other] = 0;
    for (long long k = from; k < to; k++) {
      __syncwarp();
      const int j = uses[k] / slots;
      const T weight = values(uses[k] - j * slots, j);
      for (int slot = threadIdx.x; slot < counts[j]; slot += WARP) {
        gram[atoms[j * slots + slot]] += weight * values(slot, j);
      }
    }
  }
}

// Both triangles of gram come from the upper one, so that it is symmetric to the last bit.
template <typename T>
__global__ void add_stretches(int stretches, const int* starts, const T* parts, Out<T> gram,
                              Out<T> cross) {
  const int height = cross.rows + gram.rows;
  const long long length = stretch_length(starts, gram.rows, stretches);
  for_each_entry(Extent{height, gram.columns}, [&](int i, int atom) {
    const int other = i - cross.rows;
    if (other > atom) return;
    T sum = 0;
    if (starts[atom] < starts[atom + 1]) {
      for_every(starts[atom] / length, 1, (starts[atom + 1] - 1) / length + 1, [&](int stretch) {
        sum += parts[(static_cast<long long>(stretch) + atom) * height + i];
      });
    }
    if (other < 0) {
      cross(i, atom) = sum;
    } else {
      gram(other, atom) = sum;
      gram(atom, other) = sum;
    }
  });
}
