package io.sparsolve.cpu.internal;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** Native memory that each thread keeps for the tile it is working on. */
final class ThreadScratch {
  private static final int CACHE_LINE = 64;
  private static final ThreadLocal<MemorySegment> HELD =
      ThreadLocal.withInitial(() -> MemorySegment.NULL);

  private ThreadScratch() {}

  /** Returns a packed panel of undefined entries, valid until this thread's next call. */
  static Panel panel(int rows, int columns, boolean single) {
    long bytes = (long) rows * columns * (single ? Float.BYTES : Double.BYTES);
    if (HELD.get().byteSize() < bytes) {
      HELD.set(Arena.ofAuto().allocate(bytes, CACHE_LINE));
    }
    return new Panel(HELD.get().address(), rows, columns, rows, single);
  }
}
