// What agents compute on their own samples. Each agent, and each sample, is a column.
#include "loss.cuh"
#include "reduce.cuh"

// Writes each sample's loss, or its slope, at its owner's prediction.
template <typename T>
__global__ void sample_terms(int loss, T parameter, bool slope, In<T> features, In<T> targets,
                             const int* owners, In<T> x, Partials<T> partials, Out<T> terms) {
  reduce_columns<1>(
      features.rows, features.columns, partials, Sum(),
      [&](int i, int s, T* prediction) { prediction[0] += features(i, s) * x(i, owners[s]); },
      [&](int s, const T* prediction) {
        terms[s] = slope ? row_loss(loss, parameter, prediction[0], targets[s]).slope
                         : row_loss(loss, parameter, prediction[0], targets[s]).value;
      });
}

// A sample's term, times its features if there are any.
template <typename T>
__device__ inline T term_of(const In<T>& terms, const In<T>& features, int i, int s) {
  return features.data ? terms[s] * features(i, s) : terms[s];
}

// Sums each stretch of `length` samples that lies within one agent's, so that an agent with many
// is shared out over the card.
template <typename T>
__global__ void stretch_sums(int rows, int length, const int* owners, In<T> terms, In<T> features,
                             T* sums) {
  for_each_entry(Extent{rows, terms.rows / length}, [&](int i, int stretch) {
    const int first = stretch * length;
    if (owners[first] != owners[first + length - 1]) return;
    T sum = 0;
    for_every(first, 1, first + length, [&](int s) { sum += term_of(terms, features, i, s); });
    sums[static_cast<long long>(stretch) * rows + i] = sum;
  });
}

// Sums each agent's whole stretches and the samples on either side of them. The threads along x
// take entries of `out`, and those along y share an entry's terms.
template <typename T>
__global__ void agent_sums(T weight, int length, const int* starts, In<T> terms, In<T> features,
                           const T* sums, Out<T> out) {
  const long long entries = static_cast<long long>(out.rows) * out.columns;
  for (long long pass = 0; pass < entries; pass += thread_count()) {
    const long long entry = pass + thread_index();
    const int i = entry % out.rows;
    const long long agent = entry / out.rows;
    T sum = 0;
    if (entry < entries) {
      const unsigned from = starts[agent];
      const unsigned to = starts[agent + 1];
      const unsigned head = smaller((from + length - 1) / length * length, to);
      const unsigned tail = larger(to / length * length, head);
      const auto add = [&](int s) { sum += term_of(terms, features, i, s); };
      for_every(from + threadIdx.y, blockDim.y, head, add);
      for (unsigned k = head / length + threadIdx.y; k < tail / length; k += blockDim.y) {
        sum += sums[static_cast<long long>(k) * out.rows + i];
      }
      for_every(tail + threadIdx.y, blockDim.y, to, add);
    }
    if (blockDim.y > 1) sum = sum_over_y(sum);
    if (threadIdx.y == 0 && entry < entries) out(i, agent) = weight * sum;
  }
}

template <typename T>
__global__ void descend(T step, In<T> l1, In<T> l2, In<T> point, In<T> gradient, In<T> dual,
                        Out<T> x, Out<T> previous, Out<T> total) {
  for_each_entry(x, [&](int i, int j) {
    const T moved = point(i, j) - step * (gradient(i, j) + dual(i, j));
    const T level = step * l1[i];
    previous(i, j) = x(i, j);
    total(i, j) += x(i, j);
    x(i, j) = (moved - smaller(larger(moved, -level), level)) / (1 + step * l2[i]);
  });
}
