package io.sparsolve.python.internal;

import io.sparsolve.Progress;
import io.sparsolve.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One job, run on Python's own thread: on a busy machine, waking another takes longer than a small
 * solve. Python sees Ctrl-C because the job polls it whenever the solver asks whether to stop.
 */
public final class Call {
  private static final long POLL_NANOSECONDS = 100_000_000;

  private final Caller caller;
  private final long number;
  private final boolean watched;
  private final Thread owner = Thread.currentThread();
  private final List<String> warnings = new ArrayList<>();
  private long polled = System.nanoTime();
  private volatile boolean cancelled;
  private volatile @Nullable RuntimeException escaped;
  private volatile @Nullable Progress progress;

  /** Only a watched call pays for describing each step. */
  public Call(Caller caller, long number, boolean watched) {
    this.caller = caller;
    this.number = number;
    this.watched = watched;
  }

  /**
   * Runs one of the {@link Jobs}. Both arrays alternate between a name and its value.
   *
   * @return the name of a Python exception or null; its message, or the result's fields; and then
   *     any warnings
   */
  public @Nullable Object[] run(String job, Object[] arguments, Object[] keywords) {
    List<@Nullable Object> outcome = new ArrayList<>();
    try (Request request = new Request(this, List.of(arguments), List.of(keywords))) {
      outcome.add(Jobs.run(job, request));
      outcome.addFirst(null);
    } catch (RuntimeException | Error failure) {
      outcome = new ArrayList<>(Failures.describe(failure));
    }
    if (progress != null) {
      poll();
    }
    RuntimeException fromPython = escaped;
    if (fromPython != null) {
      throw fromPython;
    }
    outcome.addAll(warnings);
    return outcome.toArray();
  }

  Settings settings() {
    Settings settings = Settings.defaults().withCancellation(this::isCancelled);
    return watched ? settings.withListener(step -> progress = step) : settings;
  }

  void warn(String message) {
    warnings.add(message);
  }

  void multiply(long operator, boolean adjoint, double[] input, double[] output) {
    ask(() -> caller.multiply(number, operator, adjoint, input, output));
    if (cancelled) {
      throw new CancellationException();
    }
  }

  private boolean isCancelled() {
    if (Thread.currentThread().equals(owner) && System.nanoTime() - polled > POLL_NANOSECONDS) {
      poll();
    }
    return cancelled;
  }

  private void poll() {
    ask(() -> caller.poll(number, Fields.of(progress)));
    polled = System.nanoTime();
  }

  private void ask(BooleanSupplier python) {
    try {
      if (!cancelled && !python.getAsBoolean()) {
        cancelled = true;
      }
    } catch (RuntimeException raised) {
      // A signal's exception can come before Python's handler is in place. JPype unwraps it.
      escaped = raised;
      cancelled = true;
    }
  }
}
