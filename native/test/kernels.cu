// Kernels for the self-test. Those that take `fault` are correct when it is 0.
#include "threads.cuh"

struct Affine {
  char tag;
  double scale;
  float shift;
};

template <typename T>
__global__ void __launch_bounds__(THREADS / sizeof(T) * 4) affine(long long n, Affine f, const T* __restrict__ x, T* y) {
  for (long long i = blockIdx.x * blockDim.x + threadIdx.x; i < n; i += gridDim.x * blockDim.x) {
    y[i] = T(f.scale) * __ldg(x + i) + f.shift + f.tag;
  }
}

template <typename T>
__device__ T warp_sum(T value) {
  for (int offset = warpSize / 2; offset > 0; offset /= 2) value += __shfl_down_sync(0xffffffffu, value, offset);
  return value;
}

template <typename T>
__global__ void block_sum(const T* x, T* total, int fault) {
  __shared__ T partial[THREADS / 32], result;
  T sum = warp_sum(x[blockIdx.x * THREADS + threadIdx.x]);
  if (threadIdx.x % 32 == 0) partial[threadIdx.x / 32] = sum;
  if (fault != 1) __syncthreads();
  if (threadIdx.x < 32) {
    sum = warp_sum(threadIdx.x < THREADS / 32 ? partial[threadIdx.x] : T(0));
    if (threadIdx.x == 0) result = sum;
  }
  if (fault != 2) __syncthreads();
  if (threadIdx.x == 77) atomicAdd(total, result);
}

extern "C" __global__ void coordinates(int* out) {
  int thread = threadIdx.x + blockDim.x * (threadIdx.y + blockDim.y * threadIdx.z);
  int block = blockIdx.x + gridDim.x * (blockIdx.y + gridDim.y * blockIdx.z);
  int index = block * blockDim.x * blockDim.y * blockDim.z + thread;
  out[index] = index;
}

extern "C" __global__ void reverse(int* x) {
  extern __shared__ __align__(16) unsigned char bytes[];
  int* staged = reinterpret_cast<int*>(bytes);
  staged[threadIdx.x] = x[threadIdx.x];
  __syncthreads();
  x[threadIdx.x] = staged[blockDim.x - 1 - threadIdx.x];
}

extern "C" {

__global__ void exchange(int* out) {
  const unsigned all = 0xffffffffu;
  int lane = threadIdx.x;
  int results[] = {__shfl_sync(all, lane, 3, 8),
                   __shfl_up_sync(all, lane, 2),
                   __shfl_up_sync(all, lane, 2, 4),
                   __shfl_down_sync(all, lane, 30),
                   __shfl_xor_sync(all, lane, 5),
                   __popc(__ballot_sync(all, lane % 3 == 0)),
                   __any_sync(all, lane == 31) + 2 * __all_sync(all, lane != 31),
                   __syncthreads_count(lane < 5),
                   __syncthreads_or(lane == 0) + 2 * __syncthreads_and(lane > 0),
                   lane < 16 ? __shfl_sync(0xffffu, lane, 15) : __shfl_sync(0xffff0000u, lane, 16)};
  if (lane == 9) memcpy(out, results, sizeof results);
}

__global__ void mathematics(double* out) {
  sincospi(1.5, out, out + 1);
  out[2] = rsqrt(0.25) + cbrt(8.0f) + log1p(0.0);
  out[3] = __ffs(8) + 100 * __clz(1) + 10000 * (__float_as_uint(1.0f) >> 23);
}

__global__ void take_turns(int* next, int* turns) { turns[blockIdx.x * blockDim.x + threadIdx.x] = atomicAdd(next, 1); }

__global__ void last_block_sums(int* parts, int* ticket, int* total, int fault) {
  parts[blockIdx.x] = blockIdx.x;
  if (fault != 1) __threadfence();
  if (atomicAdd(ticket, 1) != gridDim.x - 1) return;
  if (fault != 2) __threadfence();
  for (int block = 0; block < gridDim.x; block++) *total += parts[block];
}

__global__ void misbehave(int* x, int fault) {
  __shared__ int cells[64];
  int* through_pointer = cells + x[0];
  int t = threadIdx.x;
  if (fault == 0 && t == 0) x[1] = cells[5], cells[5] = 1;
  if (fault == 1 && t < 40) __syncthreads();
  if (fault == 2) {
    if (t < 40) __syncthreads();
    else __syncthreads();
  }
  if (fault == 3 && t < 20) x[1] = __shfl_down_sync(0xffffffffu, t, 1);
  if (fault == 4) {
    if (t < 20) __syncwarp();
    __syncthreads();
  }
  if (fault == 5) cells[t + 1] = t;
  if (fault == 6) through_pointer[t + 1] = t;
  if (fault == 7) x[1] = t / x[0];
  if (fault == 8) *reinterpret_cast<double*>(x + 1) = 0;
  if (fault == 9) {
    cells[t] = 0;
    atomicAdd(cells + 63 - t, 1);
  }
  if (fault == 10 || fault == 11) {
    cells[t] = t;
    if (fault == 10) __syncwarp();
    x[1] = cells[t ^ 1];
  }
}

}  // extern "C"
