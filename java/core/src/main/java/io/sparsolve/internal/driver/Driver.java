package io.sparsolve.internal.driver;

import io.sparsolve.Backend;
import io.sparsolve.Progress;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.internal.engine.Engine;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Owns stopping, limits, cancellation, non-finite checks and progress for one solve. Create it
 * before any preprocessing, so that its clock covers that too. A solve may run several stages on
 * one driver; they share the caller's limits.
 */
public final class Driver {
  private record Step(
      String method, long iteration, double seconds, Map<String, Double> measures, double fraction)
      implements Progress {}

  private final Engine engine;
  private final Settings settings;
  private final double secondsAllowed;
  private final long startNanos = System.nanoTime();
  private double setupSeconds = -1;
  private long iterations;
  private long earlierSteps;
  private long iterationsBeforeProblem;

  public Driver(Backend backend, Settings settings) {
    engine = Engine.of(backend);
    this.settings = settings;
    Duration limit = settings.timeLimit().orElse(null);
    secondsAllowed =
        limit == null ? Double.POSITIVE_INFINITY : limit.toSeconds() + limit.toNanosPart() * 1e-9;
  }

  public Settings settings() {
    return settings;
  }

  public long iterations() {
    return iterations;
  }

  /** Makes the steps that listeners see count on from those of a run that is being resumed. */
  public void reportAfter(long earlierSteps) {
    this.earlierSteps = earlierSteps;
  }

  /** Starts the caller's iteration limit afresh, for the next of several independent problems. */
  public void beginProblem() {
    iterationsBeforeProblem = iterations;
  }

  /**
   * Steps until the first measure is at most {@code tolerance}, or something else ends the stage.
   *
   * @param defaultLimit the most steps for this stage, unless the caller set a limit of their own
   */
  public Status run(String method, Iteration iteration, double tolerance, long defaultLimit) {
    return steps(method, iteration, tolerance, stepsLeft(defaultLimit));
  }

  /** As {@link #run}, for an attempt that has stalled after {@code budget} steps in any case. */
  public Status attempt(String method, Iteration iteration, double tolerance, long budget) {
    Status status = steps(method, iteration, tolerance, Math.min(budget, stepsLeft(budget)));
    return status == Status.ITERATION_LIMIT && stepsLeft(1) > 0 ? Status.STALLED : status;
  }

  private long stepsLeft(long defaultLimit) {
    return settings.maxIterations().isPresent()
        ? settings.maxIterations().getAsLong() - (iterations - iterationsBeforeProblem)
        : defaultLimit;
  }

  private Status steps(String method, Iteration iteration, double tolerance, long limit) {
    if (setupSeconds < 0) {
      engine.awaitIdle();
      setupSeconds = seconds();
    }
    List<String> names = iteration.measures();
    double[] measures = new double[names.size()];
    Consumer<Progress> listener = settings.listener().orElse(null);
    double firstError = 0;
    double fraction = 0;
    for (long taken = 1; taken <= limit; taken++) {
      Status interruption = interruption();
      if (interruption != null) {
        return interruption;
      }
      iteration.step(measures);
      iterations++;
      if (listener != null) {
        firstError = taken == 1 ? measures[0] : firstError;
        fraction = Math.max(fraction, (double) taken / limit);
        fraction = Math.max(fraction, digitsGained(firstError, measures[0], tolerance));
        listener.accept(
            new Step(
                method, earlierSteps + iterations, seconds(), named(names, measures), fraction));
      }
      for (double measure : measures) {
        if (!Double.isFinite(measure)) {
          return Status.DIVERGED;
        }
      }
      if (measures[0] <= tolerance) {
        return Status.CONVERGED;
      }
      if (iteration.diverged()) {
        return Status.DIVERGED;
      }
      if (iteration.stalled()) {
        return Status.STALLED;
      }
    }
    return Status.ITERATION_LIMIT;
  }

  /** Returns why the caller wants the run to end now, or null. Long inner loops ask this too. */
  public @Nullable Status interruption() {
    engine.requireOpen();
    // The clock means little while a device is far behind the calls.
    engine.keepPace();
    if (settings.cancellation().getAsBoolean() || Thread.currentThread().isInterrupted()) {
      return Status.CANCELLED;
    }
    return seconds() >= secondsAllowed ? Status.TIME_LIMIT : null;
  }

  /** Stops the clock. Call it last, after the answer has been downloaded. */
  public Outcome finish(String method, Status status) {
    engine.awaitIdle();
    double total = seconds();
    double setup = setupSeconds < 0 ? total : setupSeconds;
    return new Outcome(status, method, engine.name(), iterations, setup, total);
  }

  private double seconds() {
    return (System.nanoTime() - startNanos) * 1e-9;
  }

  /** The share of the way from the first error to the tolerance, on a logarithmic scale. */
  private static double digitsGained(double first, double now, double tolerance) {
    if (now <= tolerance) {
      return 1;
    }
    double share = Math.log(first / now) / Math.log(first / tolerance);
    return Double.isFinite(share) ? Math.clamp(share, 0, 1) : 0;
  }

  private static Map<String, Double> named(List<String> names, double[] measures) {
    Map<String, Double> map = new LinkedHashMap<>();
    for (int i = 0; i < measures.length; i++) {
      map.put(names.get(i), measures[i]);
    }
    return Collections.unmodifiableMap(map);
  }
}
