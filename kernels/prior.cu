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

template <typename T>
__global__ void denoise(In<T> r, In<T> tau, In<T> widths, In<T> prior, bool non_negative,
                        Partials<T> partials, Out<T> mean, Out<T> variance, Out<T> figures) {
  reduce_columns<FIGURES>(
      r.rows, r.columns, partials, Sum(),
      [&](int i, int j, T* sums) {
        const T seen = r(i, j);
        const T noise = tau(tau.rows == 1 ? 0 : i, j);
        const T width = widths(i, 0);
        T masses[PARTS], exponents[PARTS], means[PARTS], variances[PARTS];
        T top = T(-0.5) * seen * seen / noise;
        const T at_zero = top;
#pragma unroll
        for (int k = 0; k < PARTS; k++) {
          const T v = width * prior(PARTS + k, j);
          const T gain = v / (noise + v);
          masses[k] = prior(k, j) * sqrt(noise / (noise + v));
          exponents[k] = T(-0.5) * seen * seen / (noise + v);
          means[k] = seen * gain;
          variances[k] = noise * gain;
          if (non_negative && variances[k] > 0) {
            const T deviation = sqrt(variances[k]);
            T cut_mass, cut_mean, cut_variance;
            positive_normal(means[k] / deviation, cut_mass, cut_mean, cut_variance);
            if (means[k] < 0) exponents[k] = at_zero;
            masses[k] *= T(2) * cut_mass;
            means[k] = deviation * cut_mean;
            variances[k] *= cut_variance;
          }
          if (exponents[k] > top) top = exponents[k];
        }
        T total = 0, x = 0, u = 0;
#pragma unroll
        for (int k = 0; k < PARTS; k++) {
          masses[k] *= exp(exponents[k] - top);
          total += masses[k];
          x += masses[k] * means[k];
        }
        x /= total;
#pragma unroll
        for (int k = 0; k < PARTS; k++) {
          const T share = masses[k] / total;
          u += share * (variances[k] + (means[k] - x) * (means[k] - x));
          sums[k] += share;
          if (width > 0) sums[PARTS + k] += share * (variances[k] + means[k] * means[k]) / width;
        }
        mean(i, j) = x;
        variance(i, j) = u;
        sums[VARIANCE] += u;
        sums[EVIDENCE] += top + log(total);
      },
      [&](int j, const T* sums) {
#pragma unroll
        for (int k = 0; k < FIGURES; k++) figures(k, j) = sums[k];
      });
}
