// Backups of a Markov decision process; see BellmanKernels. A run of `lanes` lanes shares a state,
// so that the entries of a row are read side by side. Launch with Grids.items(states * lanes).
#include "reduce.cuh"

// The measures are all kept as maxima, so the first is minus the lowest change.
constexpr int MEASURES = 4;

template <typename T>
struct Extremes {
  T of[MEASURES];

  __device__ Extremes() {
    for (int n = 0; n < MEASURES; n++) of[n] = -T(__int_as_float(0x7f800000));
  }

  __device__ void include(T value, T next, T gain) {
    of[0] = larger(of[0], value - next);
    of[1] = larger(of[1], next - value);
    of[2] = larger(of[2], larger(value, -value));
    of[3] = larger(of[3], gain);
  }

  // Every thread of the grid must call this.
  __device__ void store(Partials<T> partials, Out<T> measures) {
#pragma unroll
    for (int n = 0; n < MEASURES; n++) {
      of[n] = block_reduce(of[n], Largest());
      if (threadIdx.x == 0) partials.values[n * gridDim.x + blockIdx.x] = of[n];
    }
    if (!arrives_last(partials.tickets, gridDim.x)) return;
#pragma unroll
    for (int n = 0; n < MEASURES; n++) {
      for (unsigned part = threadIdx.x; part < gridDim.x; part += blockDim.x) {
        const T value = partials.values[n * gridDim.x + part];
        of[n] = larger(of[n], value);
      }
      of[n] = block_reduce(of[n], Largest());
      if (threadIdx.x == 0) measures[n] = n == 0 ? -of[n] : of[n];
    }
  }
};

// Rows of transitions, to be multiplied by `values`. The product of a row with more than `longest`
// entries is ready in `sums`.
template <typename T>
struct Rows {
  int lanes;
  const int* successors;
  In<T> probabilities, values;
  int longest;
  const T* sums;

  // Every lane of the warp must call this; one with nothing to do passes an empty row.
  __device__ T expectation(long long row, int from, int to) const {
    const bool ready = to - from > longest;
    const unsigned end = ready ? from : to;
    T sum = 0;
    for (unsigned k = from + threadIdx.x % lanes; k < end; k += lanes) {
      sum += probabilities[k] * values[successors[k]];
    }
    sum = warp_reduce(sum, Sum(), lanes);
    return ready ? sums[row] : sum;
  }
};

// A warp takes a piece. The rows of a chain may end before their room does, at `ends`.
template <typename T>
__global__ void expect_pieces(const int* pieces, const int* ends, const int* successors,
                              In<T> probabilities, In<T> values, Out<T> parts) {
  const Rows<T> rows{WARP, successors, probabilities, values, 0x7fffffff, nullptr};
  for (long long p = thread_index() / WARP; p < parts.columns; p += thread_count() / WARP) {
    const Piece piece = piece_at(pieces, p);
    const T sum =
        rows.expectation(0, piece.from, ends ? smaller(piece.to, ends[piece.row]) : piece.to);
    if (threadIdx.x % WARP == 0) parts(0, p) = sum;
  }
}

template <typename T>
struct Best {
  int choice;
  T total, former_total;
};

// Weighs the choices choice(0), ..., choice(count - 1). The shuffles need the whole warp, so it
// stays together for its run of lanes with the most choices.
template <typename T, typename Choice>
__device__ inline Best<T> best_of(int count, Choice choice, int former, const int* starts,
                                  const Rows<T>& rows, const In<T>& costs, T discount) {
  Best<T> best{0, 0, 0};
  const int rounds = warp_reduce(count, Largest());
  for (int round = 0; round < rounds; round++) {
    const bool live = round < count;
    const int j = live ? choice(round) : 0;
    const T expected = rows.expectation(j, starts[j], starts[live ? j + 1 : j]);
    if (!live) continue;
    const T total = costs[j] + discount * expected;
    if (j == former) best.former_total = total;
    if (round == 0 || total < best.total || total != total) {
      best.total = total;
      best.choice = j;
    }
  }
  return best;
}

// The best choice in each piece of a state that has very many.
template <typename T>
__global__ void weigh_pieces(int lanes, const int* pieces, const int* row_starts,
                             const int* successors, In<T> probabilities, int longest, const T* sums,
                             In<T> costs, T discount, In<T> values, Out<T> totals, int* choices) {
  const Rows<T> rows{lanes, successors, probabilities, values, longest, sums};
  for (long long pass = 0; pass < totals.rows; pass += thread_count() / lanes) {
    const long long p = pass + thread_index() / lanes;
    const Piece piece = p < totals.rows ? piece_at(pieces, p) : Piece{};
    const Best<T> best = best_of(
        piece.to - piece.from, [&](int round) { return piece.from + round; }, -1, row_starts, rows,
        costs, discount);
    if (p < totals.rows && threadIdx.x % lanes == 0) {
      totals[p] = best.total;
      choices[p] = best.choice;
    }
  }
}

// A block takes such a state, and finds the first of its pieces with the least total.
template <typename T>
__global__ void pick_winners(int count, const int* firsts, const int* pieces, In<T> totals,
                             const int* choices, int* winners) {
  for (int state = blockIdx.x; state < count; state += gridDim.x) {
    int own = firsts[state];
    T least = totals[own];
    for_every(own + threadIdx.x, blockDim.x, firsts[state + 1], [&](int p) {
      const T total = totals[p];
      if (total < least || total != total) {
        least = total;
        own = p;
      }
    });
    const T overall = block_reduce(least, Smallest());
    own = block_reduce(least == overall || least != least ? own : 0x7fffffff, Smallest());
    if (threadIdx.x == 0) winners[piece_at(pieces, own).row] = choices[own];
  }
}

// A state with more than `most_choices` has its winner ready. A chosen row with more than
// `longest_copy` entries is left to copy_pieces.
template <typename T>
__global__ void backup(int lanes, const int* starts, const int* row_starts, const int* successors,
                       In<T> probabilities, int longest, const T* sums, int most_choices,
                       const int* winners, int longest_copy, In<T> costs, T discount, T drift,
                       In<T> values, int* chosen, const int* chain_starts, int* chain_ends,
                       int* chain_successors, Out<T> chain_probabilities, Out<T> chain_costs,
                       Out<T> next, Partials<T> partials, Out<T> measures) {
  const Rows<T> rows{lanes, successors, probabilities, values, longest, sums};
  Extremes<T> extremes;
  const int lane = threadIdx.x % lanes;
  for (long long pass = 0; pass < values.rows; pass += thread_count() / lanes) {
    const long long i = pass + thread_index() / lanes;
    const bool active = i < values.rows;
    const int first = active ? starts[i] : 0;
    const int count = active ? starts[i + 1] - first : 0;
    const int former = active ? chosen[i] : -1;
    const bool crowded = count > most_choices;
    const Best<T> best = best_of(
        crowded ? (former < 0 ? 1 : 2) : count,
        [&](int round) { return !crowded ? first + round : round == 0 ? winners[i] : former; },
        former, row_starts, rows, costs, discount);
    // All lanes have read chosen[i] before one of them writes it.
    __syncwarp();
    if (!active) continue;
    const int from = row_starts[best.choice];
    const int length = row_starts[best.choice + 1] - from;
    if (best.choice != former && length <= longest_copy) {
      for (long long k = lane; k < length; k += lanes) {
        chain_successors[chain_starts[i] + k] = successors[from + k];
        chain_probabilities[chain_starts[i] + k] = probabilities[from + k];
      }
    }
    if (lane == 0) {
      chosen[i] = best.choice;
      chain_ends[i] = chain_starts[i] + length;
      chain_costs[i] = costs[best.choice];
      next[i] = best.total - drift;
      extremes.include(values[i], best.total - drift,
                       former < 0 ? T(0) : best.former_total - best.total);
    }
  }
  extremes.store(partials, measures);
}

// A warp fills a piece of a chain's long row from the chosen row.
template <typename T>
__global__ void copy_pieces(int count, const int* pieces, const int* row_starts,
                            const int* successors, In<T> probabilities, const int* chosen,
                            const int* chain_starts, const int* chain_ends, int* chain_successors,
                            Out<T> chain_probabilities) {
  for (long long p = thread_index() / WARP; p < count; p += thread_count() / WARP) {
    const Piece piece = piece_at(pieces, p);
    const int end = smaller(piece.to, chain_ends[piece.row]);
    if (end <= piece.from) continue;
    const long long shift = row_starts[chosen[piece.row]] - chain_starts[piece.row];
    for (long long k = piece.from + threadIdx.x % WARP; k < end; k += WARP) {
      chain_successors[k] = successors[k + shift];
      chain_probabilities[k] = probabilities[k + shift];
    }
  }
}

template <typename T>
__global__ void sweep(int lanes, const int* starts, const int* ends, const int* successors,
                      In<T> probabilities, int longest, const T* sums, In<T> costs, T discount,
                      T drift, In<T> values, Out<T> next, Partials<T> partials, Out<T> measures) {
  const Rows<T> rows{lanes, successors, probabilities, values, longest, sums};
  Extremes<T> extremes;
  for (long long pass = 0; pass < values.rows; pass += thread_count() / lanes) {
    const long long i = pass + thread_index() / lanes;
    const bool active = i < values.rows;
    const T expected = rows.expectation(i, active ? starts[i] : 0, active ? ends[i] : 0);
    if (active && threadIdx.x % lanes == 0) {
      const T updated = costs[i] + discount * expected - drift;
      next[i] = updated;
      extremes.include(values[i], updated, T(0));
    }
  }
  if (measures.data) extremes.store(partials, measures);
}
