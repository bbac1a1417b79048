package io.sparsolve.internal.engine;

import io.sparsolve.BackendException;

/** A GPU has run out of memory, so the CPU may still be able to do the job. */
public final class DeviceFullException extends BackendException {
  public DeviceFullException(String message) {
    super(message);
  }
}
