package io.sparsolve.recovery.internal;

import io.sparsolve.Status;
import org.jspecify.annotations.Nullable;

/**
 * How one right-hand side ended.
 *
 * @param trust null until the {@link Judge} has examined it
 */
record Estimate(SparseFit fit, String method, Status status, boolean exact, @Nullable Trust trust) {
  Estimate(SparseFit fit, String method, Status status, boolean exact) {
    this(fit, method, status, exact, null);
  }

  /** Says whether a limit or the caller ended the method before it had run its course. */
  boolean wasStopped() {
    return status == Status.CANCELLED
        || status == Status.TIME_LIMIT
        || status == Status.ITERATION_LIMIT;
  }

  Estimate with(Trust examined) {
    return new Estimate(fit, method, status, exact, examined);
  }
}
