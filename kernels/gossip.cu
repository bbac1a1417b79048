// Rounds of Chebyshev gossip. Each agent is a column, so a warp reads a neighbour's entries at once.
#include "common.cuh"

// The message a * u + b * v, or u alone if v is null.
template <typename T>
struct Message {
  T a;
  In<T> u;
  T b;
  In<T> v;

  // Some links' share of entry (i, agent) of message * L. A sum of the messages themselves would
  // have a rounding error that does not vanish as the agents come to agree.
  __device__ T pull(const int* neighbours, const T* links, int from, int to, int i,
                    int agent) const {
    const T own_u = u(i, agent);
    const T own_v = v.data ? v(i, agent) : T(0);
    T sum = 0;
    for (int k = from; k < to; k++) {
      const int other = neighbours[k];
      const T gap = u(i, other) - own_u;
      sum += links[k] * (v.data ? a * gap + b * (v(i, other) - own_v) : gap);
    }
    return sum;
  }

  // An agent with more than `longest` links is a hub, whose sum is ready in `hubs`.
  __device__ T product(const int* starts, const int* neighbours, const T* links, int longest,
                       const In<T>& hubs, int i, int agent) const {
    const int from = starts[agent];
    const int to = starts[agent + 1];
    return to - from > longest ? hubs(i, agent) : pull(neighbours, links, from, to, i, agent);
  }
};

template <typename T>
__global__ void pull_pieces(const int* pieces, const int* neighbours, const T* links, T a, In<T> u,
                            T b, In<T> v, Out<T> parts) {
  const Message<T> message{a, u, b, v};
  for_each_entry(parts, [&](int i, int p) {
    const Piece piece = piece_at(pieces, p);
    parts(i, p) = message.pull(neighbours, links, piece.from, piece.to, i, piece.row);
  });
}

template <typename T>
__global__ void first_round(const int* starts, const int* neighbours, const T* links, int longest,
                            In<T> hubs, T a, In<T> u, T b, In<T> v, Out<T> out) {
  const Message<T> message{a, u, b, v};
  for_each_entry(out, [&](int i, int j) {
    out(i, j) = message.product(starts, neighbours, links, longest, hubs, i, j);
  });
}

// A later round, product and recurrence together. `out` may be `previous`. The last round adds to
// it instead.
template <typename T>
__global__ void next_round(const int* starts, const int* neighbours, const T* links, int longest,
                           In<T> hubs, T weight, T carry, In<T> first, In<T> current,
                           In<T> previous, bool last, Out<T> out) {
  const Message<T> message{1, current, 0, {}};
  for_each_entry(out, [&](int i, int j) {
    const T product = message.product(starts, neighbours, links, longest, hubs, i, j);
    const T next = weight * (current(i, j) + first(i, j) - product) + carry * previous(i, j);
    out(i, j) = last ? out(i, j) + next : next;
  });
}
