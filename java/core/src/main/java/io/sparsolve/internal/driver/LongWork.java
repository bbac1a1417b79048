package io.sparsolve.internal.driver;

import io.sparsolve.Status;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Lets a limit or a cancellation end a factorisation or a large product part of the way. Kernels
 * cut such work into pieces, and call {@link #check} between them.
 */
public final class LongWork {
  /** The multiplications in a piece, which take a few tenths of a second on two cores. */
  public static final double PIECE = 1e10;

  private static final ScopedValue<Driver> DRIVER = ScopedValue.newInstance();

  private static final class Stopped extends RuntimeException {
    private static final long serialVersionUID = 1;

    final Status status;

    Stopped(Status status) {
      super(null, null, false, false);
      this.status = status;
    }
  }

  private LongWork() {}

  /**
   * Returns what {@code work} does, or what {@code otherwise} makes of the reason that it was
   * ended.
   */
  public static <T> T stoppable(Driver driver, Supplier<T> work, Function<Status, T> otherwise) {
    try {
      return ScopedValue.where(DRIVER, driver).call(work::get);
    } catch (Stopped stopped) {
      return otherwise.apply(stopped.status);
    }
  }

  /** Unwinds to {@link #stoppable}, if this thread is inside it and its driver is to end. */
  public static void check() {
    Status status = DRIVER.isBound() ? DRIVER.get().interruption() : null;
    if (status != null) {
      throw new Stopped(status);
    }
  }
}
