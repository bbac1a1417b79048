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

// Sums each agent's terms, times its samples' features if asked. A block takes some rows of
// one agent, and spreads the samples along y.
template <typename T>
__global__ void agent_sums(T weight, const int* starts, In<T> terms, bool times_features,
                           In<T> features, Out<T> out) {
  const unsigned rows = out.rows;
  const unsigned agents = out.columns;
  for (unsigned agent = blockIdx.y; agent < agents; agent += gridDim.y) {
    const unsigned end = starts[agent + 1];
    for (unsigned first = blockIdx.x * blockDim.x; first < rows; first += gridDim.x * blockDim.x) {
      const unsigned i = first + threadIdx.x;
      T sum = 0;
      for (unsigned s = starts[agent] + threadIdx.y; i < rows && s < end; s += blockDim.y) {
        sum += times_features ? terms[s] * features(i, s) : terms[s];
      }
      sum = sum_over_y(sum);
      if (threadIdx.y == 0 && i < rows) out(i, agent) = weight * sum;
    }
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
