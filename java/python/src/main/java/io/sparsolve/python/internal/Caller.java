package io.sparsolve.python.internal;

import org.jspecify.annotations.Nullable;

/**
 * What a running job asks of Python. One object serves all calls, which it knows by number. Each
 * method returns false if Python has met an exception, and the job is to stop.
 */
public interface Caller {
  /** Lets Python handle its signals, and show the fields of the latest step if there is one. */
  boolean poll(long call, @Nullable Object progress);

  /** Applies one of the call's operators, or its adjoint. */
  boolean multiply(long call, long operator, boolean adjoint, double[] input, double[] output);
}
