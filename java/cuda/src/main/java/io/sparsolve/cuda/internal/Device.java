package io.sparsolve.cuda.internal;

import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_CLOCK_RATE;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_GLOBAL_MEMORY_BUS_WIDTH;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_KERNEL_EXEC_TIMEOUT;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_MULTIPROCESSOR;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_MAX_THREADS_PER_MULTIPROCESSOR;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_MEMORY_CLOCK_RATE;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_SINGLE_TO_DOUBLE_PRECISION_PERF_RATIO;

import io.sparsolve.BackendException;
import io.sparsolve.Precision;
import java.lang.foreign.MemorySegment;
import java.nio.charset.StandardCharsets;
import jcuda.driver.CUdevice;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;

/**
 * One GPU, as the driver describes it.
 *
 * @param architecture the compute capability as a number, such as 86 for 8.6
 * @param residentThreads how many threads the whole device can hold at once
 */
record Device(
    CUdevice handle, int ordinal, String name, int architecture, int residentThreads, long bytes) {
  private static final int OLDEST_DRIVER = 12000;
  private static final int OLDEST_ARCHITECTURE = 60;

  /** What a multiprocessor holds at 40 registers a thread. More would run as a thin second wave. */
  private static final int THREADS_WITH_REGISTERS = 1536;

  /** Returns the newest CUDA version that the driver supports, which must be 12.0 or later. */
  static String driverVersion() {
    int[] version = new int[1];
    Check.driver("cuDriverGetVersion", JCudaDriver.cuDriverGetVersion(version));
    String text = version[0] / 1000 + "." + version[0] % 1000 / 10;
    if (version[0] < OLDEST_DRIVER) {
      throw new BackendException(
          "the NVIDIA driver supports only CUDA " + text + "; " + CudaLibrary.DRIVER.remedy());
    }
    return text;
  }

  /** Starts the driver and returns the number of devices, which is at least 1. */
  static int count() {
    int[] count = new int[1];
    int status = JCudaDriver.cuInit(0);
    if (status != CUresult.CUDA_ERROR_NO_DEVICE) {
      Check.driver("cuInit", status);
      Check.driver("cuDeviceGetCount", JCudaDriver.cuDeviceGetCount(count));
    }
    if (count[0] == 0) {
      throw new BackendException(
          "the NVIDIA driver sees no GPU; check nvidia-smi and CUDA_VISIBLE_DEVICES");
    }
    return count[0];
  }

  static Device at(int ordinal) {
    int count = count();
    if (ordinal >= count) {
      throw new BackendException(
          "there is no GPU " + ordinal + "; choose a device from 0 to " + (count - 1));
    }
    CUdevice handle = new CUdevice();
    Check.driver("cuDeviceGet", JCudaDriver.cuDeviceGet(handle, ordinal));
    byte[] name = new byte[256];
    Check.driver("cuDeviceGetName", JCudaDriver.cuDeviceGetName(name, name.length, handle));
    long[] bytes = new long[1];
    Check.driver("cuDeviceTotalMem", JCudaDriver.cuDeviceTotalMem(bytes, handle));
    return new Device(
        handle,
        ordinal,
        MemorySegment.ofArray(name).getString(0, StandardCharsets.UTF_8),
        10 * attribute(handle, CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR)
            + attribute(handle, CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR),
        attribute(handle, CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT)
            * Math.min(
                attribute(handle, CU_DEVICE_ATTRIBUTE_MAX_THREADS_PER_MULTIPROCESSOR),
                THREADS_WITH_REGISTERS),
        bytes[0]);
  }

  void requireSupported() {
    if (architecture < OLDEST_ARCHITECTURE) {
      throw new BackendException(
          name + " has compute capability " + capability() + "; use a GPU with 6.0 or later");
    }
  }

  /** Returns the memory's nominal bytes a second: two transfers a clock, across the whole bus. */
  double peakBandwidth() {
    double hertz = 1e3 * attribute(handle, CU_DEVICE_ATTRIBUTE_MEMORY_CLOCK_RATE);
    return 2 * hertz * attribute(handle, CU_DEVICE_ATTRIBUTE_GLOBAL_MEMORY_BUS_WIDTH) / Byte.SIZE;
  }

  /** Returns the nominal operations a second. Most cards run f64 at a small share of f32. */
  double peakFlops(Precision precision) {
    int lanes = architecture == 60 || (architecture >= 70 && architecture <= 80) ? 64 : 128;
    double single =
        2e3 * attribute(handle, CU_DEVICE_ATTRIBUTE_CLOCK_RATE) * lanes * multiprocessors();
    return precision == Precision.F32 ? single : single / f64Slowdown();
  }

  int f64Slowdown() {
    return Math.max(
        1, attribute(handle, CU_DEVICE_ATTRIBUTE_SINGLE_TO_DOUBLE_PRECISION_PERF_RATIO));
  }

  int multiprocessors() {
    return attribute(handle, CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT);
  }

  int sharedBytesOfMultiprocessor() {
    return attribute(handle, CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_MULTIPROCESSOR);
  }

  /** Says whether the system stops a kernel after about two seconds, as it does for a display. */
  boolean hasWatchdog() {
    return attribute(handle, CU_DEVICE_ATTRIBUTE_KERNEL_EXEC_TIMEOUT) != 0;
  }

  String capability() {
    return architecture / 10 + "." + architecture % 10;
  }

  private static int attribute(CUdevice handle, int attribute) {
    int[] value = new int[1];
    Check.driver(
        "cuDeviceGetAttribute", JCudaDriver.cuDeviceGetAttribute(value, attribute, handle));
    return value[0];
  }
}
