package io.sparsolve.cuda.internal;

import io.sparsolve.BackendException;
import io.sparsolve.internal.engine.DeviceFullException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;
import org.jspecify.annotations.Nullable;

/**
 * Device memory, kept for reuse because freeing it waits for the device. Reuse needs no wait: the
 * one stream runs the old owner's work before the new owner's. Callers hold the queue.
 */
final class DevicePool {
  private static final int MOST_IDLE_CHUNKS = 512;

  private record Chunk(long address, long bytes) {}

  private final DeviceQueue queue;
  private final long mostIdleBytes;
  private final Map<Long, Chunk> live = new HashMap<>();

  /** Oldest first. */
  private final List<Chunk> idle = new ArrayList<>();

  private long idleBytes;

  DevicePool(DeviceQueue queue) {
    this.queue = queue;
    mostIdleBytes = queue.device().bytes() / 8;
    queue.onClose(this::freeAll);
  }

  long allocate(long bytes) {
    queue.requireNotCapturing("allocate");
    Chunk chunk = reuse(bytes);
    if (chunk == null) {
      chunk = fresh(bytes);
    }
    live.put(chunk.address(), chunk);
    return chunk.address();
  }

  void release(long address) {
    Chunk chunk = Objects.requireNonNull(live.remove(address), "released twice");
    if (chunk.bytes() > mostIdleBytes) {
      idle.addFirst(chunk);
    } else {
      idle.addLast(chunk);
    }
    idleBytes += chunk.bytes();
    if ((idleBytes > mostIdleBytes || idle.size() > MOST_IDLE_CHUNKS) && !queue.isCapturing()) {
      queue.run(() -> shrinkTo(mostIdleBytes, MOST_IDLE_CHUNKS / 2));
    }
  }

  /** Takes the tightest idle chunk that wastes at most a quarter. */
  private @Nullable Chunk reuse(long bytes) {
    int best = -1;
    long leastWaste = bytes / 4 + 1;
    for (int i = idle.size() - 1; i >= 0 && leastWaste > 0; i--) {
      long waste = idle.get(i).bytes() - bytes;
      if (waste >= 0 && waste < leastWaste) {
        best = i;
        leastWaste = waste;
      }
    }
    if (best < 0) {
      return null;
    }
    idleBytes -= idle.get(best).bytes();
    return idle.remove(best);
  }

  private Chunk fresh(long bytes) {
    CUdeviceptr pointer = new CUdeviceptr();
    int status = JCudaDriver.cuMemAlloc(pointer, bytes);
    if (status == CUresult.CUDA_ERROR_OUT_OF_MEMORY && !idle.isEmpty()) {
      shrinkTo(0, 0);
      status = JCudaDriver.cuMemAlloc(pointer, bytes);
    }
    if (status == CUresult.CUDA_ERROR_OUT_OF_MEMORY) {
      throw outOfMemory(queue, bytes);
    }
    Check.driver("cuMemAlloc", status);
    return new Chunk(Pointers.addressOf(pointer), bytes);
  }

  static BackendException outOfMemory(DeviceQueue queue, long bytes) {
    return new DeviceFullException(
        "out of memory on GPU "
            + queue.device().ordinal()
            + ": "
            + bytes
            + " bytes are needed and "
            + queue.freeBytes()
            + " are free; try precision f32, another device or the cpu backend");
  }

  private void shrinkTo(long bytes, int chunks) {
    queue.synchronise();
    while (idleBytes > bytes || idle.size() > chunks) {
      Chunk oldest = idle.removeFirst();
      idleBytes -= oldest.bytes();
      Check.driver("cuMemFree", JCudaDriver.cuMemFree(Pointers.device(oldest.address())));
    }
  }

  private void freeAll() {
    idle.addAll(live.values());
    live.clear();
    int firstFailure = CUresult.CUDA_SUCCESS;
    for (Chunk chunk : idle) {
      int status = JCudaDriver.cuMemFree(Pointers.device(chunk.address()));
      firstFailure = firstFailure == CUresult.CUDA_SUCCESS ? status : firstFailure;
    }
    idle.clear();
    Check.driver("cuMemFree", firstFailure);
  }
}
