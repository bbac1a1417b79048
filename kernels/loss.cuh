// The twin of RowLoss: a case for each kernelCase().
#pragma once
#include "common.cuh"

template <typename T>
struct LossTerms {
  T value;
  T slope;
};

// A caller that uses one of the two does not pay for the other. An unknown case gives NaN.
template <typename T>
__device__ inline LossTerms<T> row_loss(int loss, T parameter, T z, T y) {
  switch (loss) {
    case 0:  // SquaredLoss
      return {(z - y) * (z - y) / 2, z - y};
    case 1:  // LogisticLoss
      return {larger(-y * z, T(0)) + log1p(exp(-fabs(z))), -y / (1 + exp(y * z))};
    case 2: {  // HuberLoss
      const T slope = fabs(z - y) > parameter ? (z > y ? parameter : -parameter) : z - y;
      return {slope * (z - y - slope / 2), slope};
    }
    default:
      return {sqrt(T(-1)), sqrt(T(-1))};
  }
}
