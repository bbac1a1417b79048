package io.sparsolve.checks.internal;

import io.sparsolve.Backend;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;

/**
 * A job of the kind and size that users run, on seeded data.
 *
 * @param name the command, and what sets this job apart
 * @param maker makes the data, with its largest size divided by the argument
 */
public record SampleJob(String name, IntFunction<Ready> maker) {
  /**
   * A job with its data.
   *
   * @param bytes the size of the input and the answer, in f64
   * @param run solves it, and returns one figure that sums up the answer
   */
  public record Ready(long bytes, ToDoubleFunction<Backend> run) {}

  @Override
  public String toString() {
    return name;
  }
}
