package io.sparsolve.cuda.internal;

import io.sparsolve.BackendException;
import io.sparsolve.BackendOptions;
import io.sparsolve.Precision;
import io.sparsolve.internal.engine.BackendProvider;
import io.sparsolve.internal.engine.Engine;
import java.util.List;
import java.util.Optional;

/** Opens the GPU backend. Nothing of JCuda is loaded until a driver has been found. */
public final class CudaProvider implements BackendProvider {
  @Override
  public String name() {
    return "cuda";
  }

  @Override
  public Optional<String> objection(BackendOptions options) {
    if (!Payoff.isPossible(options)) {
      return Optional.of("the expected work is too small to repay starting a GPU");
    }
    try {
      Libraries.find(CudaLibrary.DRIVER, options);
    } catch (BackendException noDriver) {
      return Optional.of(String.valueOf(noDriver.getMessage()));
    }
    Libraries.bind(CudaLibrary.DRIVER, options);
    Device device = Device.at(options.device());
    if (Payoff.isExpected(options, device)) {
      return Optional.empty();
    }
    boolean winsInF32 = Payoff.isExpected(options.withPrecision(Precision.F32), device);
    return Optional.of(
        "the CPU is expected to finish before "
            + device.name()
            + (winsInF32 ? ", which is slow in f64; precision f32 would use it" : ""));
  }

  @Override
  public Engine open(BackendOptions options, String reason) {
    Libraries.bind(CudaLibrary.DRIVER, options);
    Device device = Device.at(options.device());
    Device.driverVersion();
    device.requireSupported();
    for (CudaLibrary library : CudaLibrary.values()) {
      Libraries.bind(library, options);
    }

    String card = Libraries.isStandIn() ? "the stand-in for tests, not a GPU" : device.name();
    return CudaEngine.open(
        device, options, reason + " (device " + device.ordinal() + ": " + card + ")");
  }

  @Override
  public List<Finding> diagnose(BackendOptions options) {
    return CudaDiagnosis.of(options);
  }
}
