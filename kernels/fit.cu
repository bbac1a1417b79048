// Block and mini-batch steps of a linear model; see FitKernels.
#include "loss.cuh"
#include "reduce.cuh"

// The threads that share threadIdx.y work along one row.
template <typename T>
__global__ void multiply_row_range(const int* starts, const int* indices, const T* values, In<T> x,
                                   Out<T> out) {
  for (long long top = blockIdx.x * blockDim.y; top < out.rows; top += gridDim.x * blockDim.y) {
    const long long i = top + threadIdx.y;
    T sum = 0;
    if (i < out.rows) {
      const unsigned end = starts[i + 1];
      for (unsigned k = starts[i] + threadIdx.x; k < end; k += blockDim.x) {
        sum += values[k] * x[indices[k]];
      }
    }
    sum = block_reduce(sum, Sum());
    if (threadIdx.x == 0 && i < out.rows) out[i] = sum;
  }
}

template <typename T>
__global__ void loss_derivatives(int loss, T parameter, In<T> products, In<T> intercept, In<T> y,
                                 In<T> anchors, T weight, Out<T> out) {
  for (long long i = thread_index(); i < out.rows; i += thread_count()) {
    const T slope = row_loss(loss, parameter, products[i] + intercept[0], y[i]).slope;
    out[i] = weight * (anchors.data ? slope - anchors[i] : slope);
  }
}

template <typename T>
__global__ void descend(const int* features, In<T> table, In<T> u, In<T> gradient, T rate, T ridge,
                        Out<T> proposal, Out<T> steps) {
  for (long long i = thread_index(); i < u.rows; i += thread_count()) {
    const int j = features[i];
    const T t = rate * table(j, 0);
    const T spread = table(j, 1);
    const T shrink = 1 / (1 + t * spread * ridge);
    proposal[i] = shrink * (u[i] - t * (gradient[i] + spread * table(j, 2)));
    steps[i] = shrink * t * spread;
  }
}
