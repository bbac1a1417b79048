package io.sparsolve.internal.engine;

import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/** A stretch of backend memory, or of host memory that a backend reads in place. */
final class Allocation implements AutoCloseable {
  final Engine engine;
  private final long address;
  private final long bytes;
  private final @Nullable MemorySegment borrowed;
  private volatile boolean closed;

  Allocation(Engine engine, long bytes) {
    this.engine = engine;
    this.bytes = Math.max(bytes, 1);
    this.address = engine.storage().allocate(this.bytes);
    this.borrowed = null;
  }

  Allocation(Engine engine, MemorySegment borrowed) {
    this.engine = engine;
    this.bytes = borrowed.byteSize();
    this.address = borrowed.address();
    this.borrowed = borrowed;
  }

  long address() {
    if (closed || (borrowed != null && !borrowed.scope().isAlive())) {
      throw new IllegalStateException("the matrix was used after its scope was closed");
    }
    return address;
  }

  void invalidate() {
    closed = true;
  }

  @Override
  public void close() {
    closed = true;
    if (borrowed == null) {
      engine.storage().release(address, bytes);
    }
  }
}
