// A cuBLAS handle, and how a call is run on it.
#pragma once

#include "../api/cublas.h"
#include "../common/operand.h"

namespace standin {

struct BlasHandle : LibraryHandle {
  cublasMath_t math_mode = CUBLAS_DEFAULT_MATH;
  void* workspace = nullptr;
  size_t workspace_bytes = 0;
};

inline void require_valid(bool condition, const char* reason) {
  require(condition, CUBLAS_STATUS_INVALID_VALUE, reason);
}

BlasHandle& blas_handle(cublasHandle_t handle);
void submit_blas(const BlasHandle& handle, const char* function, LibraryCost cost, std::function<void()> work);

template <class Body>
cublasStatus_t blas_call(const char* function, cublasHandle_t handle, Body body) {
  static const Fallbacks fallbacks{CUBLAS_STATUS_EXECUTION_FAILED, CUBLAS_STATUS_INTERNAL_ERROR};
  return call<cublasStatus_t>(function, &fallbacks, [&] { body(blas_handle(handle)); });
}

}  // namespace standin
