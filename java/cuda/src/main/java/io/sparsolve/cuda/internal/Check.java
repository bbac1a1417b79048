package io.sparsolve.cuda.internal;

import io.sparsolve.BackendException;
import io.sparsolve.internal.engine.DeviceFullException;
import jcuda.driver.CUresult;
import jcuda.jcublas.cublasStatus;
import jcuda.jcusparse.cusparseStatus;
import jcuda.nvrtc.nvrtcResult;

/** Turns the status of each NVIDIA library into an exception that names the call. */
final class Check {
  private static final String NO_MEMORY = "; the GPU is out of memory";

  private Check() {}

  static void driver(String call, int status) {
    if (status != CUresult.CUDA_SUCCESS) {
      throw failure(call, CUresult.stringFor(status), status, advice(status));
    }
  }

  static void blas(String call, int status) {
    if (status != cublasStatus.CUBLAS_STATUS_SUCCESS) {
      boolean full = status == cublasStatus.CUBLAS_STATUS_ALLOC_FAILED;
      throw failure(call, cublasStatus.stringFor(status), status, full ? NO_MEMORY : "");
    }
  }

  static void sparse(String call, int status) {
    if (status != cusparseStatus.CUSPARSE_STATUS_SUCCESS) {
      boolean full = status == cusparseStatus.CUSPARSE_STATUS_ALLOC_FAILED;
      throw failure(call, cusparseStatus.stringFor(status), status, full ? NO_MEMORY : "");
    }
  }

  static void nvrtc(String call, int status) {
    if (status != nvrtcResult.NVRTC_SUCCESS) {
      throw failure(call, nvrtcResult.stringFor(status), status, "");
    }
  }

  private static BackendException failure(String call, String name, int status, String advice) {
    String message = call + " failed with " + name + " (" + status + ")" + advice;
    return advice.equals(NO_MEMORY)
        ? new DeviceFullException(message)
        : new BackendException(message);
  }

  private static String advice(int status) {
    return switch (status) {
      case CUresult.CUDA_ERROR_OUT_OF_MEMORY -> NO_MEMORY;
      case CUresult.CUDA_ERROR_STUB_LIBRARY ->
          "; take the toolkit's stubs folder off the library path";
      case CUresult.CUDA_ERROR_DEVICE_UNAVAILABLE -> "; another process has the GPU to itself";
      case CUresult.CUDA_ERROR_SYSTEM_DRIVER_MISMATCH ->
          "; the driver's library and kernel module differ, so restart the machine";
      case CUresult.CUDA_ERROR_LAUNCH_TIMEOUT ->
          "; the display's watchdog stopped a kernel, so use a GPU that drives no display";
      case CUresult.CUDA_ERROR_ILLEGAL_ADDRESS,
          CUresult.CUDA_ERROR_MISALIGNED_ADDRESS,
          CUresult.CUDA_ERROR_LAUNCH_FAILED ->
          "; a kernel faulted, and 'sparsolve doctor' may show which";
      default -> "";
    };
  }
}
