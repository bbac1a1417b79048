package io.sparsolve.spark.internal;

import java.util.concurrent.atomic.LongAdder;

/** Counts the numbers that jobs exchange with the driver. Spark's own messages are not included. */
public final class Traffic {
  private final LongAdder passes = new LongAdder();
  private final LongAdder passBytes = new LongAdder();
  private final LongAdder fetchedBytes = new LongAdder();

  /** Returns the number of jobs that multiplied by the whole matrix. */
  public long passes() {
    return passes.sum();
  }

  /** Returns the bytes of all passes: each vector once, and the results that reached the driver. */
  public long passBytes() {
    return passBytes.sum();
  }

  /** Returns the bytes of the columns that came to the driver. */
  public long fetchedBytes() {
    return fetchedBytes.sum();
  }

  void addPass(long bytes) {
    passes.increment();
    passBytes.add(bytes);
  }

  void addFetch(long bytes) {
    fetchedBytes.add(bytes);
  }
}
