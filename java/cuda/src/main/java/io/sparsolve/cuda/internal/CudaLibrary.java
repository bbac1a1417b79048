package io.sparsolve.cuda.internal;

import java.util.List;

/** The NVIDIA libraries that the backend needs, under the names that JCuda is linked against. */
enum CudaLibrary {
  DRIVER("NVIDIA driver", "", "libcuda.so.1", "nvcuda.dll", "", ""),
  NVRTC(
      "NVRTC",
      "cuda_nvrtc",
      "libnvrtc.so.12",
      "nvrtc64_120_0.dll",
      "libnvrtc-builtins.so.12.*",
      "nvrtc-builtins64_12*.dll"),
  CUBLAS(
      "cuBLAS",
      "cublas",
      "libcublas.so.12",
      "cublas64_12.dll",
      "libcublasLt.so.12",
      "cublasLt64_12.dll"),
  CUSPARSE(
      "cuSPARSE",
      "cusparse",
      "libcusparse.so.12",
      "cusparse64_12.dll",
      "libnvJitLink.so.12",
      "nvJitLink_120_0.dll");

  static final boolean WINDOWS = System.getProperty("os.name").startsWith("Windows");

  private final String title;
  private final String wheel;
  private final String linuxFile;
  private final String windowsFile;
  private final String linuxCompanion;
  private final String windowsCompanion;

  CudaLibrary(
      String title,
      String wheel,
      String linuxFile,
      String windowsFile,
      String linuxCompanion,
      String windowsCompanion) {
    this.title = title;
    this.wheel = wheel;
    this.linuxFile = linuxFile;
    this.windowsFile = windowsFile;
    this.linuxCompanion = linuxCompanion;
    this.windowsCompanion = windowsCompanion;
  }

  String title() {
    return title;
  }

  String file() {
    return WINDOWS ? windowsFile : linuxFile;
  }

  /** Returns a glob for the library that this one loads by name, or an empty string. */
  String companion() {
    return WINDOWS ? windowsCompanion : linuxCompanion;
  }

  /** Returns the function that gives a part of the version, or an empty string. */
  String versionFunction() {
    return this == CUBLAS || this == CUSPARSE ? wheel + "GetProperty" : "";
  }

  /**
   * Says whether a version belongs to CUDA 12. The name of the file does not tell: the cuSPARSE of
   * CUDA 13 keeps it, and starts at 12.6.
   */
  boolean accepts(List<Integer> version) {
    return version.isEmpty() || (version.get(0) == 12 && (this != CUSPARSE || version.get(1) < 6));
  }

  String remedy() {
    if (this == DRIVER) {
      return "install an NVIDIA driver, version 525 or later";
    }
    return "install the CUDA 12 toolkit, or run 'pip install nvidia-"
        + wheel.replace('_', '-')
        + "-cu12', and name the folder with --cuda-libs if it is not found";
  }

  /** Returns the JCuda class that calls this library. */
  String bindingClass() {
    return switch (this) {
      case DRIVER -> "jcuda.driver.JCudaDriver";
      case NVRTC -> "jcuda.nvrtc.JNvrtc";
      case CUBLAS -> "jcuda.jcublas.JCublas2";
      case CUSPARSE -> "jcuda.jcusparse.JCusparse";
    };
  }
}
