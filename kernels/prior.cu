// The entrywise step of message passing. See PriorKernels.
#include "common.cuh"
#include "reduce.cuh"

constexpr int PARTS = 5;
constexpr int VARIANCE = 2 * PARTS;
constexpr int EVIDENCE = 2 * PARTS + 1;
constexpr int FIGURES = 2 * PARTS + 2;

// A normal variable of mean z and variance 1, given that it is positive. For a negative z the mass
// is multiplied by exp(z*z/2), as it would otherwise underflow.
template <typename T>
__device__ inline void positive_normal(T z, T& mass, T& mean, T& variance) {
  const T root_two_pi = T(2.5066282746310002);
  if (z < T(-2)) {
    T rest = 0;
#pragma unroll 1
    for (int n = 8 + static_cast<int>(T(450) / (z * z)); n >= 2; n--) rest = T(n) / (rest - z);
    mean = T(1) / (rest - z);
    mass = T(1) / (root_two_pi * (mean - z));
    variance = mean * (rest - mean);
    return;
  }
  const T bell = exp(T(-0.5) * z * z);
  const T below = T(0.5) * erfc(z * T(-0.70710678118654752));
  const T hazard = bell / (root_two_pi * below);
  mass = z < 0 ? below / bell : below;
  mean = z + hazard;
  variance = T(1) - hazard * mean;
}

// What a part of variance v makes of one observation. Returns the logarithm of its mass.
template <typename T>
__device__ inline T observe(T seen, T noise, T v, bool non_negative, T& mean, T& variance) {
  const T gain = v / (noise + v);
  T mass = sqrt(noise / (noise + v));
  T exponent = T(-0.5) * seen * seen / (noise + v);
  mean = seen * gain;
  variance = noise * gain;
  if (non_negative && variance > 0) {
    const T deviation = sqrt(variance);
    T cut_mass, cut_mean, cut_variance;
    positive_normal(mean / deviation, cut_mass, cut_mean, cut_variance);
    if (mean < 0) exponent = T(-0.5) * seen * seen / noise;
    mass *= T(2) * cut_mass;
    mean = deviation * cut_mean;
    variance *= cut_variance;
  }
  return exponent + log(mass);
}

// A thread takes a group, which is one entry if there are no starts.
template <typename T>
__global__ void denoise(In<T> r, In<T> tau, In<T> widths, In<T> prior, const int* starts,
                        const int* members, In<T> rarity, bool non_negative, Partials<T> partials,
                        Out<T> mean, Out<T> variance, Out<T> figures) {
  reduce_columns<FIGURES>(
      starts ? rarity.rows : r.rows, r.columns, partials, Sum(),
      [&](int g, int j, T* sums) {
        const int begin = starts ? starts[g] : g;
        const int end = starts ? starts[g + 1] : g + 1;
        T shares[PARTS], means[PARTS], variances[PARTS];
        const auto part = [&](int i, int k) {
          return observe(r(i, j), tau(tau.rows == 1 ? 0 : i, j), widths[i] * prior(PARTS + k, j),
                         non_negative, means[k], variances[k]);
        };
#pragma unroll
        for (int k = 0; k < PARTS; k++) {
          shares[k] = log(prior(k, j) * (k == 0 && starts ? rarity[g] : T(1)));
          for (int m = begin; m < end; m++) shares[k] += part(starts ? members[m] : m, k);
        }
        T top = shares[0], total = 0;
#pragma unroll
        for (int k = 1; k < PARTS; k++) top = larger(top, shares[k]);
#pragma unroll
        for (int k = 0; k < PARTS; k++) {
          shares[k] = exp(shares[k] - top);
          total += shares[k];
        }
        sums[EVIDENCE] += top + log(total);
        for (int m = begin; m < end; m++) {
          const int i = starts ? members[m] : m;
          T x = 0, u = 0;
#pragma unroll
          for (int k = 0; k < PARTS; k++) {
            if (end - begin > 1) part(i, k);
            x += shares[k] / total * means[k];
          }
#pragma unroll
          for (int k = 0; k < PARTS; k++) {
            const T share = shares[k] / total;
            const T second = variances[k] + means[k] * means[k];
            u += share * (variances[k] + (means[k] - x) * (means[k] - x));
            sums[k] += share;
            if (widths[i] > 0) sums[PARTS + k] += share * second / widths[i];
          }
          mean(i, j) = x;
          variance(i, j) = u;
          sums[VARIANCE] += u;
        }
      },
      [&](int j, const T* sums) {
#pragma unroll
        for (int k = 0; k < FIGURES; k++) figures(k, j) = sums[k];
      });
}
