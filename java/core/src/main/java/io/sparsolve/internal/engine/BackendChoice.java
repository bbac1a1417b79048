package io.sparsolve.internal.engine;

import io.sparsolve.BackendException;
import io.sparsolve.BackendOptions;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the backend of a job, and starts the job again elsewhere if {@code auto} chose badly. A
 * move repeats only what was done before it: the few passes of an easy stage, or a set-up that did
 * not fit.
 */
public final class BackendChoice implements AutoCloseable {
  /** Unwinds a job that is to start again on a GPU. */
  private static final class Move extends RuntimeException {
    private final transient Engine gpu;

    Move(Engine gpu) {
      super(null, null, /* enableSuppression= */ false, /* writableStackTrace= */ false);
      this.gpu = gpu;
    }
  }

  private final BackendOptions options;
  private Engine engine;
  private boolean gpuIsRuledOut;
  private String whyNotGpu = "";

  public BackendChoice(BackendOptions options) {
    this.options = options;
    gpuIsRuledOut = !isAuto();
    Engine chosen =
        isAuto()
            ? openGpu(options, "a usable GPU was found")
            : Backends.named(options.name()).open(options, "asked for by name");
    engine = chosen == null ? openCpu() : chosen;
  }

  /** Returns the backend, which {@link #run} may replace. */
  public Engine engine() {
    return engine;
  }

  public <R> R run(Function<? super Engine, R> job) {
    Thread owner = Thread.currentThread();
    while (true) {
      Engine current = engine;
      boolean onGpu = current.name().equals("cuda");
      current.onForecast(
          passes -> {
            if (!onGpu && !gpuIsRuledOut && Thread.currentThread().equals(owner)) {
              reconsider(passes);
            }
          });
      try {
        return job.apply(current);
      } catch (Move move) {
        engine = move.gpu;
        current.close();
      } catch (DeviceFullException e) {
        if (!isAuto() || !onGpu) {
          throw e;
        }
        ruleOutGpu(e);
        current.close();
        engine = openCpu();
      } finally {
        current.onForecast(_ -> {});
      }
    }
  }

  @Override
  public void close() {
    engine.close();
  }

  private boolean isAuto() {
    return options.name().equals("auto");
  }

  private void reconsider(double passes) {
    Engine gpu =
        openGpu(
            options.withExpectedWork(passes, options.expectedFlops()),
            "moved from the CPU when the problem proved hard");
    if (gpu != null) {
      throw new Move(gpu);
    }
  }

  private @Nullable Engine openGpu(BackendOptions expected, String reason) {
    BackendProvider cuda = Backends.find("cuda").orElse(null);
    if (cuda == null) {
      whyNotGpu = Backends.absence("cuda");
      return null;
    }
    try {
      Optional<String> objection = cuda.objection(expected);
      if (objection.isEmpty()) {
        return cuda.open(expected, reason);
      }
      whyNotGpu = objection.get();
    } catch (BackendException e) {
      ruleOutGpu(e);
    }
    return null;
  }

  private void ruleOutGpu(BackendException failure) {
    gpuIsRuledOut = true;
    whyNotGpu = String.valueOf(failure.getMessage());
    options.warnings().accept("using the CPU, because the GPU failed: " + whyNotGpu);
  }

  private Engine openCpu() {
    return Backends.named("cpu").open(options, "GPU not used: " + whyNotGpu);
  }
}
