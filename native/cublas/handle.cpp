#include "handle.h"

#include <cstring>

namespace standin {
namespace {

const Fallbacks setup_fallbacks{CUBLAS_STATUS_NOT_INITIALIZED, CUBLAS_STATUS_INTERNAL_ERROR};

template <class T>
T& result(T* pointer) {
  require_valid(pointer != nullptr, "an output pointer is null");
  return *pointer;
}

}  // namespace

BlasHandle& blas_handle(cublasHandle_t handle) {
  auto found = find<BlasHandle>(handle);
  require(found != nullptr, CUBLAS_STATUS_NOT_INITIALIZED, "the handle is null or destroyed");
  return *found;
}

void submit_blas(const BlasHandle& handle, const char* function, LibraryCost cost, std::function<void()> work) {
  submit_library_call(handle, function, cost, [workspace = handle.workspace, bytes = handle.workspace_bytes, work] {
    check_device_range(workspace, bytes, 1, "the workspace");
    // Spoiling its start is enough to show that it was shared with other data.
    if (bytes > 0) memset(workspace, poison, std::min<size_t>(bytes, 4096));
    work();
  });
}

extern "C" {

cublasStatus_t cublasCreate_v2(cublasHandle_t* handle) {
  return call<cublasStatus_t>(__func__, &setup_fallbacks, [&] {
    cublasHandle_t& created = result(handle);
    auto blas = std::make_shared<BlasHandle>();
    bind_to_current_context(*blas);
    created = static_cast<cublasHandle_t>(publish(blas, "live_handles", nullptr));
  });
}

cublasStatus_t cublasDestroy_v2(cublasHandle_t handle) {
  return blas_call(__func__, handle, [&](BlasHandle& blas) { destroy_library_handle(blas); });
}

cublasStatus_t cublasGetVersion_v2(cublasHandle_t, int* version) {
  return call<cublasStatus_t>(__func__, &setup_fallbacks, [&] { result(version) = 120600; });
}

cublasStatus_t cublasGetProperty(libraryPropertyType type, int* value) {
  return call<cublasStatus_t>(__func__, &setup_fallbacks, [&] {
    require_valid(type <= PATCH_LEVEL, "unknown property");
    result(value) = type == MAJOR_VERSION ? 12 : type == MINOR_VERSION ? 6 : 0;
  });
}

const char* cublasGetStatusName(cublasStatus_t status) {
#define STANDIN_NAME(name) \
  case name: return #name;
  switch (status) {
    STANDIN_NAME(CUBLAS_STATUS_SUCCESS)
    STANDIN_NAME(CUBLAS_STATUS_NOT_INITIALIZED)
    STANDIN_NAME(CUBLAS_STATUS_ALLOC_FAILED)
    STANDIN_NAME(CUBLAS_STATUS_INVALID_VALUE)
    STANDIN_NAME(CUBLAS_STATUS_EXECUTION_FAILED)
    STANDIN_NAME(CUBLAS_STATUS_INTERNAL_ERROR)
    STANDIN_NAME(CUBLAS_STATUS_NOT_SUPPORTED)
  }
  return "unknown cuBLAS status";
}

const char* cublasGetStatusString(cublasStatus_t status) { return cublasGetStatusName(status); }

cublasStatus_t cublasSetStream_v2(cublasHandle_t handle, cudaStream_t stream) {
  return blas_call(__func__, handle, [&](BlasHandle& blas) {
    blas.stream = stream;
    // As documented, this also drops the caller's workspace.
    blas.workspace = nullptr;
    blas.workspace_bytes = 0;
  });
}

cublasStatus_t cublasGetStream_v2(cublasHandle_t handle, cudaStream_t* stream) {
  return blas_call(__func__, handle, [&](BlasHandle& blas) { result(stream) = blas.stream; });
}

cublasStatus_t cublasSetPointerMode_v2(cublasHandle_t handle, cublasPointerMode_t mode) {
  return blas_call(__func__, handle, [&](BlasHandle& blas) {
    require_valid(mode <= CUBLAS_POINTER_MODE_DEVICE, "unknown pointer mode");
    blas.device_scalars = mode == CUBLAS_POINTER_MODE_DEVICE;
  });
}

cublasStatus_t cublasGetPointerMode_v2(cublasHandle_t handle, cublasPointerMode_t* mode) {
  return blas_call(__func__, handle, [&](BlasHandle& blas) {
    result(mode) = blas.device_scalars ? CUBLAS_POINTER_MODE_DEVICE : CUBLAS_POINTER_MODE_HOST;
  });
}

cublasStatus_t cublasSetMathMode(cublasHandle_t handle, cublasMath_t mode) {
  return blas_call(__func__, handle, [&](BlasHandle& blas) {
    unsigned base = mode & ~CUBLAS_MATH_DISALLOW_REDUCED_PRECISION_REDUCTION;
    require_valid(base <= CUBLAS_TF32_TENSOR_OP_MATH, "unknown math mode");
    require(base == CUBLAS_DEFAULT_MATH || base == CUBLAS_PEDANTIC_MATH, CUBLAS_STATUS_NOT_SUPPORTED,
            "the stand-in would hide this mode's loss of precision");
    blas.math_mode = mode;
  });
}

cublasStatus_t cublasGetMathMode(cublasHandle_t handle, cublasMath_t* mode) {
  return blas_call(__func__, handle, [&](BlasHandle& blas) { result(mode) = blas.math_mode; });
}

cublasStatus_t cublasSetWorkspace_v2(cublasHandle_t handle, void* workspace, size_t bytes) {
  return blas_call(__func__, handle, [&](BlasHandle& blas) {
    require_valid(reinterpret_cast<uintptr_t>(workspace) % 256 == 0, "the workspace is not aligned to 256 bytes");
    blas.workspace = workspace;
    blas.workspace_bytes = bytes;
  });
}

}  // extern "C"
}  // namespace standin
