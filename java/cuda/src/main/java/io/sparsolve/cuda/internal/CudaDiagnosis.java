package io.sparsolve.cuda.internal;

import io.sparsolve.BackendException;
import io.sparsolve.BackendOptions;
import io.sparsolve.internal.engine.BackendProvider.Finding;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;

/** What {@code sparsolve doctor} says of the driver, each CUDA library and each device. */
final class CudaDiagnosis {
  private CudaDiagnosis() {}

  static List<Finding> of(BackendOptions options) {
    List<Finding> findings = new ArrayList<>();
    for (CudaLibrary library : CudaLibrary.values()) {
      findings.add(examine(library.title(), () -> describe(library, options)));
    }
    if (findings.getFirst().remedy() == null) {
      try {
        for (int ordinal = 0, count = Device.count(); ordinal < count; ordinal++) {
          Device device = Device.at(ordinal);
          findings.add(examine("GPU " + ordinal, () -> describe(device)));
          if (ordinal == options.device()) {
            findings.add(
                examine(
                    "peak bandwidth",
                    () ->
                        Math.round(device.peakBandwidth() / 1e9)
                            + " GB/s, by its memory clock and bus width"));
          }
        }
      } catch (BackendException e) {
        findings.add(failed("GPU", e));
      }
    }
    return findings;
  }

  private static String describe(CudaLibrary library, BackendOptions options) {
    String place = Libraries.bind(library, options);
    return switch (library) {
      case DRIVER -> place + ", for CUDA " + Device.driverVersion();
      case NVRTC -> place + ", version " + KernelCompiler.version();
      case CUBLAS, CUSPARSE -> place + ", version " + Libraries.version(library);
    };
  }

  private static String describe(Device device) {
    device.requireSupported();
    return String.format(
        Locale.ROOT,
        "%s, compute capability %s, %.1f GiB, %d multiprocessors, f64 at 1/%d of f32, %s",
        device.name(),
        device.capability(),
        device.bytes() / (double) (1L << 30),
        device.multiprocessors(),
        device.f64Slowdown(),
        device.hasWatchdog() ? "with a watchdog" : "no watchdog");
  }

  private static Finding examine(String part, Supplier<String> description) {
    try {
      return new Finding(part, description.get(), null);
    } catch (BackendException e) {
      return failed(part, e);
    }
  }

  /** The backend's messages give the problem, then a semicolon and the remedy. */
  private static Finding failed(String part, BackendException failure) {
    String[] halves = String.valueOf(failure.getMessage()).split("; ", 2);
    return new Finding(
        part,
        halves[0].replace("no " + part + ": ", ""),
        halves.length == 2 ? halves[1] : "use the cpu backend, or see docs/gpu.md");
  }
}
