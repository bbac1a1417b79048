// Orthogonal matching pursuit, one block for each signal. The decisions are those of Pursuit.java.
// In place of the Cholesky factor R of the chosen atoms a block keeps V = R^-1, so that every step
// is a parallel product and none a serial triangular solve. All blocks read the one Gram matrix,
// which stays in L2.
#include "reduce.cuh"

enum End { REACHED, FULL, NO_GAIN, NOT_FINITE };

constexpr int STEPS_PER_SLOT = 8;
constexpr int REFINEMENTS = 2;
constexpr double RISE = 1.1;
constexpr int NO_ATOM = 0x7fffffff;

enum Phase { GROWING, RESTORING_SIGNS, UNDOING, DONE };

// Where a block has got to, which it keeps from one launch to the next. CudaOmpKernels makes room.
template <typename T>
struct Bookmark {
  long long signal_index;
  bool begun, measured, pruned;
  Phase phase;
  End end;
  int size, size_to_rebuild, step;
  T energy, lowest_energy, smallest_pivot, latest_z, noise;
};

static_assert(sizeof(Bookmark<double>) <= 80, "CudaOmpKernels.BOOKMARK_BYTES");

// The scalars are the same in all threads. Each method ends with its writes visible to the block.
template <typename T>
struct Pursuit : Bookmark<T> {
  using Mark = Bookmark<T>;
  using Mark::energy, Mark::lowest_energy, Mark::smallest_pivot, Mark::latest_z, Mark::noise;
  using Mark::measured, Mark::pruned, Mark::phase, Mark::end;
  using Mark::size, Mark::size_to_rebuild, Mark::step;

  In<T> atoms, gram;
  const T* signal;
  const T* products;
  T *correlations, *pivots, *residual, *inverse, *weights, *feasible, *input, *middle;
  int* support;
  bool non_negative;
  int limit;
  T least_divisor, least_pivot, floor, rounding, tracked_down_to;

  // CudaOmpKernels sizes the memory to match.
  __device__ void carve(T* memory, int slots) {
    correlations = memory;
    pivots = correlations + atoms.columns;
    residual = pivots + atoms.columns;
    weights = residual + atoms.rows;
    feasible = weights + slots;
    input = feasible + slots;
    middle = input + slots;
    support = reinterpret_cast<int*>(middle + slots);
    inverse = middle + 2 * slots;
  }

  __device__ T* column(int k) const { return inverse + static_cast<long long>(k) * (k + 1) / 2; }

  // middle = V' input.
  __device__ void apply_transpose() {
    for (int k = threadIdx.x; k < size; k += blockDim.x) {
      T sum = 0;
      for (int i = 0; i <= k; i++) sum += column(k)[i] * input[i];
      middle[k] = sum;
    }
    __syncthreads();
  }

  // Entry i of V middle.
  __device__ T applied(int i) const {
    T sum = 0;
    for (int k = i; k < size; k++) sum += column(k)[i] * middle[k];
    return sum;
  }

  // Accounts for the latest atom in the correlations and pivots, and returns the best atom.
  __device__ int sweep() {
    __syncthreads();
    T best_score = 0;
    int best = NO_ATOM;
    for (int j = threadIdx.x; j < atoms.columns; j += blockDim.x) {
      T c, pivot = 1;
      if (size == 0) {
        c = products[j];
      } else {
        const T* latest = column(size - 1);
        T u = 0;
#pragma unroll 4
        for (int i = 0; i < size; i++) u += __ldg(&gram(j, support[i])) * latest[i];
        c = correlations[j] - latest_z * u;
        pivot = j == support[size - 1] ? T(0) : pivots[j] - u * u;
      }
      correlations[j] = c;
      pivots[j] = pivot;
      const T score = c * c / larger(pivot, least_divisor);
      if (score > best_score && pivot > least_pivot && (c > 0 || !non_negative)) {
        best_score = score;
        best = j;
      }
    }
    const T top = block_reduce(best_score, Largest());
    best = block_reduce(best_score == top ? best : NO_ATOM, Smallest());
    __syncthreads();
    return best;
  }

  __device__ void append(int atom) {
    const T pivot = larger(pivots[atom], least_pivot);
    const T scale = 1 / sqrt(pivot);
    latest_z = correlations[atom] * scale;
    for (int i = threadIdx.x; i < size; i += blockDim.x) input[i] = gram(support[i], atom);
    __syncthreads();
    apply_transpose();
    for (int i = threadIdx.x; i <= size; i += blockDim.x) {
      const T entry = i < size ? -applied(i) * scale : scale;
      column(size)[i] = entry;
      weights[i] = (i < size ? weights[i] : T(0)) + latest_z * entry;
    }
    if (threadIdx.x == 0) support[size] = atom;
    size++;
    energy -= latest_z * latest_z;
    smallest_pivot = smaller(smallest_pivot, pivot);
    __syncthreads();
  }

  // The next calls of advance() append the first `count` atoms of the support afresh.
  __device__ void rebuild(int count) {
    size = 0;
    size_to_rebuild = count;
    energy = 1;
    smallest_pivot = 1;
  }

  __device__ void measure() {
    T squares = 0;
    for (int i = threadIdx.x; i < atoms.rows; i += blockDim.x) {
      T r = signal[i];
      for (int k = 0; k < size; k++) r -= weights[k] * atoms(i, support[k]);
      residual[i] = r;
      squares += r * r;
    }
    energy = block_reduce(squares, Sum());
    __syncthreads();
  }

  __device__ void refine() {
    for (int round = 0; round < REFINEMENTS; round++) {
      measure();
      for (int k = threadIdx.x / WARP; k < size; k += blockDim.x / WARP) {
        T sum = 0;
        for (int i = threadIdx.x % WARP; i < atoms.rows; i += WARP) {
          sum += atoms(i, support[k]) * residual[i];
        }
        sum = warp_reduce(sum, Sum());
        if (threadIdx.x % WARP == 0) input[k] = sum;
      }
      __syncthreads();
      apply_transpose();
      for (int i = threadIdx.x; i < size; i += blockDim.x) weights[i] += applied(i);
      __syncthreads();
    }
    measure();
    T squares = 0;
    for (int k = 0; k < size; k++) squares += weights[k] * weights[k];
    noise = larger(floor * floor, rounding * rounding * squares);
  }

  // Returns the first atom whose weight reaches 0 on the way from the feasible weights, or -1.
  __device__ int blocking_atom(T& share) const {
    int blocking = -1;
    share = 1;
    for (int i = 0; i < size; i++) {
      if (weights[i] > 0) continue;
      const T room = feasible[i] > 0 ? feasible[i] / (feasible[i] - weights[i]) : T(0);
      if (room <= share) {
        blocking = i;
        share = room;
      }
    }
    return blocking;
  }

  // Dropping atoms is rare, so one thread closes the gaps.
  __device__ void restore_signs() {
    T share;
    const int blocking = blocking_atom(share);
    if (blocking < 0) {
      phase = GROWING;
      return;
    }
    __syncthreads();
    for (int i = 0, kept = 0; threadIdx.x == 0 && i < size; i++) {
      if (i == blocking) continue;
      support[kept] = support[i];
      feasible[kept++] = feasible[i] + share * (weights[i] - feasible[i]);
    }
    __syncthreads();
    rebuild(size - 1);
  }

  __device__ bool is_needed(int i) const {
    return weights[i] * weights[i] * smallest_pivot > noise;
  }

  __device__ bool prune() {
    int needed = 0;
    for (int i = 0; i < size; i++) needed += is_needed(i);
    if (needed == size) return false;
    __syncthreads();
    for (int i = 0, kept = 0; threadIdx.x == 0 && i < size; i++) {
      if (is_needed(i)) support[kept++] = support[i];
    }
    __syncthreads();
    rebuild(needed);
    return true;
  }

  // A pursuit that ends with needless atoms drops them and goes on, once.
  __device__ void finish(End how) {
    end = how;
    step = 0;
    phase = !pruned && measured && prune() ? GROWING : DONE;
    pruned = true;
  }

  __device__ void grow(T target, T least_gain) {
    measured = energy * smallest_pivot <= tracked_down_to;
    if (measured) refine();
    if (step > 0 && !non_negative && !(energy <= T(RISE) * lowest_energy)) {
      phase = UNDOING;
      return rebuild(size - 1);
    }
    lowest_energy = step == 0 ? energy : smaller(lowest_energy, energy);
    if (energy <= larger(target, noise)) return finish(REACHED);
    if (size == limit || step == STEPS_PER_SLOT * limit) return finish(FULL);
    const int atom = sweep();
    if (atom == NO_ATOM) return finish(NO_GAIN);
    const T c = correlations[atom];
    if (c * c <= larger(least_gain, noise) * pivots[atom]) return finish(NO_GAIN);
    for (int i = threadIdx.x; non_negative && i <= size; i += blockDim.x) {
      feasible[i] = i < size ? weights[i] : T(0);
    }
    append(atom);
    step++;
    if (non_negative) phase = RESTORING_SIGNS;
  }

  // Does no more than one atom's worth of work, and returns about how many reads that took a thread.
  __device__ long long advance(T target, T least_gain) {
    const long long reads = 3 * (atoms.columns + (measured ? 5LL * atoms.rows : 0)) / blockDim.x;
    const long long cost = (size + 4) * (reads + 4 * (1 + size / blockDim.x));
    if (size < size_to_rebuild) {
      sweep();
      append(support[size]);
    } else if (phase == RESTORING_SIGNS) {
      restore_signs();
    } else if (phase == UNDOING) {
      refine();
      finish(NO_GAIN);
    } else {
      grow(target, least_gain);
    }
    return cost;
  }
};

// `units` are the signals scaled to norm 1, and `residuals` holds their norms on entry. A block
// works in shared memory, or in its own `spill_entries` of `spill` if that is not null. It
// stops once it has spent `budget`, between signals or, if spilled, anywhere, and sets `unfinished`.
template <typename T>
__global__ void pursue(In<T> atoms, const T* atom_norms, In<T> gram, In<T> units, In<T> products,
                       T target_norm, T gain_norm, bool non_negative, T least_divisor,
                       T least_pivot, T floor, T rounding, T tracked_down_to, T* spill,
                       long long spill_entries, int* counts, int* chosen, Out<T> values,
                       Out<T> residuals, int* ends, long long budget, bool resumed,
                       Bookmark<T>* bookmarks, int* unfinished) {
  extern __shared__ __align__(16) unsigned char bytes[];
  const int slots = values.rows;
  Pursuit<T> p;
  Bookmark<T>& mark = p;
  mark = resumed ? bookmarks[blockIdx.x] : Bookmark<T>{blockIdx.x};
  p.atoms = atoms;
  p.gram = gram;
  p.non_negative = non_negative;
  p.least_divisor = least_divisor;
  p.limit = smaller(slots, atoms.rows);
  p.least_pivot = least_pivot;
  p.floor = floor;
  p.rounding = rounding;
  p.tracked_down_to = tracked_down_to;
  p.carve(spill ? spill + blockIdx.x * spill_entries : reinterpret_cast<T*>(bytes), p.limit);

  for (; p.signal_index < units.columns && budget > 0; p.signal_index += gridDim.x) {
    const long long j = p.signal_index;
    const T norm = residuals(0, j);
    p.signal = &units(0, j);
    p.products = &products(0, j);
    if (!p.begun) {
      mark = {j, true};
      p.noise = floor * floor;
      p.rebuild(0);
      p.end = !isfinite(norm) ? NOT_FINITE : norm <= target_norm ? REACHED : NO_GAIN;
      p.phase = p.end == NO_GAIN && norm > gain_norm ? GROWING : DONE;
    }
    const T target = target_norm / norm;
    const T gain = gain_norm / norm;
    while (p.phase != DONE && (budget > 0 || !spill)) {
      budget -= p.advance(target * target, gain * gain);
    }
    if (p.phase != DONE) break;
    p.begun = false;
    for (int s = threadIdx.x; s < slots; s += blockDim.x) {
      const bool used = s < p.size && (p.weights[s] > 0 || !non_negative);
      chosen[j * slots + s] = s < p.size ? p.support[s] : 0;
      values(s, j) = used ? p.weights[s] * norm / atom_norms[p.support[s]] : T(0);
    }
    __syncthreads();
    if (threadIdx.x == 0) {
      counts[j] = p.size;
      ends[j] = p.end;
      residuals(0, j) = p.end == NOT_FINITE ? norm - norm : T(norm * sqrt(p.energy));
    }
  }
  __syncthreads();
  if (threadIdx.x == 0) {
    bookmarks[blockIdx.x] = mark;
    if (p.signal_index < units.columns) *unfinished = 1;
  }
}

// `out` is zero on entry.
template <typename T>
__global__ void scatter_codes(const int* counts, const int* chosen, In<T> values, Out<T> out) {
  for_each_entry(values, [&](int s, int j) {
    if (s < counts[j]) out(chosen[static_cast<long long>(j) * values.rows + s], j) = values(s, j);
  });
}
