package io.sparsolve.host.internal;

import io.sparsolve.internal.engine.HostAllocator;
import io.sparsolve.internal.engine.Storage;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Host memory with a pool. Fresh pages cost a fault each, which for a large block takes longer than
 * the kernel that fills it, so released blocks are kept for later requests.
 */
public final class HostStorage implements Storage {
  private static final long POOL_BYTES = 256L << 20;

  private record Chunk(Arena arena, long address, long bytes) {}

  private final Map<Long, Chunk> live = new HashMap<>();

  /** Oldest first. */
  private final List<Chunk> pool = new ArrayList<>();

  private final boolean poison;
  private long pooledBytes;
  private boolean closed;

  /** With {@code poison}, new blocks are all NaN, so that reading one unwritten shows. */
  public HostStorage(boolean poison) {
    this.poison = poison;
  }

  @Override
  public synchronized long allocate(long bytes) {
    if (closed) {
      throw new IllegalStateException("the backend is closed");
    }
    Chunk chunk = take(sizeClass(bytes));
    live.put(chunk.address(), chunk);
    if (poison) {
      Memory.ALL.asSlice(chunk.address(), bytes).fill((byte) -1);
    }
    return chunk.address();
  }

  @Override
  public synchronized void release(long address, long bytes) {
    Chunk chunk = Objects.requireNonNull(live.remove(address), "released twice");
    if (closed || chunk.bytes() > POOL_BYTES) {
      chunk.arena().close();
      return;
    }
    pool.add(chunk);
    pooledBytes += chunk.bytes();
    shrinkPoolTo(POOL_BYTES);
  }

  @Override
  public void upload(MemorySegment source, long address) {
    MemorySegment.copy(source, 0, Memory.ALL, address, source.byteSize());
  }

  @Override
  public void download(
      long address, long runBytes, long pitchBytes, long runs, MemorySegment target) {
    for (long run = 0; run < runs; run++) {
      MemorySegment.copy(Memory.ALL, address + run * pitchBytes, target, run * runBytes, runBytes);
    }
  }

  @Override
  public boolean readsHostMemory() {
    return true;
  }

  @Override
  public synchronized void close() {
    closed = true;
    shrinkPoolTo(0);
  }

  /** Returns the bytes that are in use or pooled. */
  public synchronized long heldBytes() {
    return pooledBytes + live.values().stream().mapToLong(Chunk::bytes).sum();
  }

  /** Takes the smallest pooled block that fits, unless most of it would be wasted. */
  private Chunk take(long bytes) {
    int best = -1;
    long bestBytes = 3 * Math.min(bytes, POOL_BYTES);
    for (int i = pool.size() - 1; i >= 0 && bestBytes != bytes; i--) {
      if (pool.get(i).bytes() >= bytes && pool.get(i).bytes() < bestBytes) {
        best = i;
        bestBytes = pool.get(i).bytes();
      }
    }
    if (best >= 0) {
      pooledBytes -= bestBytes;
      return pool.remove(best);
    }
    Arena arena = Arena.ofShared();
    return new Chunk(arena, HostAllocator.allocate(arena, bytes).address(), bytes);
  }

  private void shrinkPoolTo(long bytes) {
    while (pooledBytes > bytes) {
      Chunk oldest = pool.removeFirst();
      pooledBytes -= oldest.bytes();
      oldest.arena().close();
    }
  }

  /** Rounds up by at most an eighth, so that similar requests share blocks. */
  private static long sizeClass(long bytes) {
    if (bytes > POOL_BYTES) {
      return bytes;
    }
    long granule = Math.max(256, Long.highestOneBit(bytes) / 8);
    return Math.ceilDiv(bytes, granule) * granule;
  }
}
