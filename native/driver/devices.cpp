// Initialisation, what the devices report, and the names of errors.
#include <cstdio>

#include "../device/grid.h"
#include "state.h"

namespace standin {
namespace {

bool initialised = false;

int attribute_of(CUdevice device, CUdevice_attribute attribute) {
  const Profile& card = settings().card;
  switch (attribute) {
    case CU_DEVICE_ATTRIBUTE_MAX_THREADS_PER_BLOCK:
    case CU_DEVICE_ATTRIBUTE_MAX_BLOCK_DIM_X:
    case CU_DEVICE_ATTRIBUTE_MAX_BLOCK_DIM_Y: return max_block_threads;
    case CU_DEVICE_ATTRIBUTE_MAX_BLOCK_DIM_Z: return max_block_depth;
    case CU_DEVICE_ATTRIBUTE_MAX_GRID_DIM_X: return max_grid_width;
    case CU_DEVICE_ATTRIBUTE_MAX_GRID_DIM_Y:
    case CU_DEVICE_ATTRIBUTE_MAX_GRID_DIM_Z: return max_grid_height;
    case CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_BLOCK: return default_shared_bytes;
    case CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_BLOCK_OPTIN: return max_shared_bytes;
    case CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_MULTIPROCESSOR: return card.shared_kibibytes * 1024;
    case CU_DEVICE_ATTRIBUTE_MAX_THREADS_PER_MULTIPROCESSOR: return card.threads;
    case CU_DEVICE_ATTRIBUTE_MAX_BLOCKS_PER_MULTIPROCESSOR: return card.blocks;
    case CU_DEVICE_ATTRIBUTE_TOTAL_CONSTANT_MEMORY:
    case CU_DEVICE_ATTRIBUTE_MAX_REGISTERS_PER_BLOCK:
    case CU_DEVICE_ATTRIBUTE_MAX_REGISTERS_PER_MULTIPROCESSOR: return 65536;
    case CU_DEVICE_ATTRIBUTE_WARP_SIZE: return warp_size;
    case CU_DEVICE_ATTRIBUTE_MAX_PITCH: return max_pitch;
    case CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT: return card.multiprocessors;
    case CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR: return card.major;
    case CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR: return card.minor;
    case CU_DEVICE_ATTRIBUTE_CLOCK_RATE: return card.kilohertz;
    case CU_DEVICE_ATTRIBUTE_MEMORY_CLOCK_RATE: return card.memory_kilohertz;
    case CU_DEVICE_ATTRIBUTE_GLOBAL_MEMORY_BUS_WIDTH: return card.bus_bits;
    case CU_DEVICE_ATTRIBUTE_SINGLE_TO_DOUBLE_PRECISION_PERF_RATIO: return card.f64_slowdown;
    case CU_DEVICE_ATTRIBUTE_L2_CACHE_SIZE: return 1 << 20;
    case CU_DEVICE_ATTRIBUTE_PCI_BUS_ID: return device + 1;
    case CU_DEVICE_ATTRIBUTE_CAN_MAP_HOST_MEMORY:
    case CU_DEVICE_ATTRIBUTE_CONCURRENT_KERNELS:
    case CU_DEVICE_ATTRIBUTE_ASYNC_ENGINE_COUNT:
    case CU_DEVICE_ATTRIBUTE_UNIFIED_ADDRESSING: return 1;
    case CU_DEVICE_ATTRIBUTE_KERNEL_EXEC_TIMEOUT: return card.watchdog;
    case CU_DEVICE_ATTRIBUTE_INTEGRATED:
    case CU_DEVICE_ATTRIBUTE_COMPUTE_MODE:
    case CU_DEVICE_ATTRIBUTE_ECC_ENABLED:
    case CU_DEVICE_ATTRIBUTE_PCI_DEVICE_ID: return 0;
  }
  throw Refusal{CUDA_ERROR_INVALID_VALUE, true, format("the stand-in has no device attribute %u", attribute)};
}

struct ErrorText {
  const char *name, *meaning;
};

ErrorText text_of(CUresult status) {
#define STANDIN_ERROR(name, meaning) \
  case name: return {#name, meaning};
  switch (status) {
    STANDIN_ERROR(CUDA_SUCCESS, "success")
    STANDIN_ERROR(CUDA_ERROR_INVALID_VALUE, "an argument is out of range")
    STANDIN_ERROR(CUDA_ERROR_OUT_OF_MEMORY, "out of memory")
    STANDIN_ERROR(CUDA_ERROR_NOT_INITIALIZED, "cuInit has not succeeded")
    STANDIN_ERROR(CUDA_ERROR_DEINITIALIZED, "the driver is stopping")
    STANDIN_ERROR(CUDA_ERROR_STUB_LIBRARY, "the driver is a link-time stub")
    STANDIN_ERROR(CUDA_ERROR_DEVICE_UNAVAILABLE, "the device is in use")
    STANDIN_ERROR(CUDA_ERROR_NO_DEVICE, "there is no device")
    STANDIN_ERROR(CUDA_ERROR_INVALID_DEVICE, "no device has that number")
    STANDIN_ERROR(CUDA_ERROR_INVALID_IMAGE, "the module is damaged")
    STANDIN_ERROR(CUDA_ERROR_INVALID_CONTEXT, "no usable context")
    STANDIN_ERROR(CUDA_ERROR_NO_BINARY_FOR_GPU, "the module is for another architecture")
    STANDIN_ERROR(CUDA_ERROR_ECC_UNCORRECTABLE, "device memory is corrupt")
    STANDIN_ERROR(CUDA_ERROR_INVALID_PTX, "the PTX does not compile for this device")
    STANDIN_ERROR(CUDA_ERROR_UNSUPPORTED_PTX_VERSION, "the PTX is newer than the driver")
    STANDIN_ERROR(CUDA_ERROR_OPERATING_SYSTEM, "a system call failed")
    STANDIN_ERROR(CUDA_ERROR_INVALID_HANDLE, "the handle is not valid")
    STANDIN_ERROR(CUDA_ERROR_ILLEGAL_STATE, "the object is in the wrong state")
    STANDIN_ERROR(CUDA_ERROR_NOT_FOUND, "no symbol has that name")
    STANDIN_ERROR(CUDA_ERROR_NOT_READY, "work is still queued")
    STANDIN_ERROR(CUDA_ERROR_ILLEGAL_ADDRESS, "memory was accessed out of bounds")
    STANDIN_ERROR(CUDA_ERROR_LAUNCH_OUT_OF_RESOURCES, "the launch needs more than the device has")
    STANDIN_ERROR(CUDA_ERROR_LAUNCH_TIMEOUT, "a kernel ran too long")
    STANDIN_ERROR(CUDA_ERROR_CONTEXT_IS_DESTROYED, "the context has been destroyed")
    STANDIN_ERROR(CUDA_ERROR_ILLEGAL_INSTRUCTION, "threads diverged at a barrier or warp operation")
    STANDIN_ERROR(CUDA_ERROR_MISALIGNED_ADDRESS, "an access was misaligned")
    STANDIN_ERROR(CUDA_ERROR_LAUNCH_FAILED, "a kernel failed")
    STANDIN_ERROR(CUDA_ERROR_NOT_SUPPORTED, "not supported")
    STANDIN_ERROR(CUDA_ERROR_SYSTEM_DRIVER_MISMATCH, "the driver's parts differ in version")
    STANDIN_ERROR(CUDA_ERROR_STREAM_CAPTURE_UNSUPPORTED, "not allowed during capture")
    STANDIN_ERROR(CUDA_ERROR_STREAM_CAPTURE_INVALIDATED, "an earlier error broke the capture")
    STANDIN_ERROR(CUDA_ERROR_STREAM_CAPTURE_ISOLATION, "a capture cannot wait for work outside it")
    STANDIN_ERROR(CUDA_ERROR_STREAM_CAPTURE_IMPLICIT, "the default stream would wait for a capture")
    STANDIN_ERROR(CUDA_ERROR_CAPTURED_EVENT, "the event was recorded in a capture")
    STANDIN_ERROR(CUDA_ERROR_STREAM_CAPTURE_WRONG_THREAD, "another thread began the capture")
    STANDIN_ERROR(CUDA_ERROR_UNKNOWN, "unknown error")
  }
  return {nullptr, nullptr};
}

}  // namespace

void require_initialised() {
  require(initialised && settings().device_count > 0, CUDA_ERROR_NOT_INITIALIZED, "cuInit has not succeeded");
}

void require_device(CUdevice device) {
  require_initialised();
  require(device >= 0 && device < settings().device_count, CUDA_ERROR_INVALID_DEVICE, "no device has that number");
}

extern "C" {

CUresult cuInit(unsigned flags) {
  return driver_call(__func__, [&] {
    require(flags == 0, CUDA_ERROR_INVALID_VALUE, "the flags must be 0");
    require(settings().device_count > 0, CUDA_ERROR_NO_DEVICE, "there is no device");
    initialised = true;
  });
}

CUresult cuDriverGetVersion(int* version) {
  return driver_call(__func__, [&] { output(version) = 12060; });
}

CUresult cuDeviceGetCount(int* devices) {
  return driver_call(__func__, [&] {
    require_initialised();
    output(devices) = settings().device_count;
  });
}

CUresult cuDeviceGet(CUdevice* device, int ordinal) {
  return driver_call(__func__, [&] {
    require_device(ordinal);
    output(device) = ordinal;
  });
}

CUresult cuDeviceGetName(char* name, int length, CUdevice device) {
  return driver_call(__func__, [&] {
    require_device(device);
    require(name && length > 0, CUDA_ERROR_INVALID_VALUE, "there is no room for the name");
    snprintf(name, length, "Sparsolve stand-in (not a GPU)");
  });
}

CUresult cuDeviceGetAttribute(int* value, CUdevice_attribute attribute, CUdevice device) {
  return driver_call(__func__, [&] {
    require_device(device);
    output(value) = attribute_of(device, attribute);
  });
}

CUresult cuDeviceTotalMem_v2(size_t* bytes, CUdevice device) {
  return driver_call(__func__, [&] {
    require_device(device);
    output(bytes) = settings().total_memory;
  });
}

CUresult cuGetErrorName(CUresult status, const char** name) {
  return driver_call(
      __func__, [&] { require((output(name) = text_of(status).name), CUDA_ERROR_INVALID_VALUE, "unknown status"); });
}

CUresult cuGetErrorString(CUresult status, const char** text) {
  return driver_call(
      __func__, [&] { require((output(text) = text_of(status).meaning), CUDA_ERROR_INVALID_VALUE, "unknown status"); });
}

}  // extern "C"
}  // namespace standin
