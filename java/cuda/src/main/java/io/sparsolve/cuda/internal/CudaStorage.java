package io.sparsolve.cuda.internal;

import io.sparsolve.internal.engine.Storage;
import java.lang.foreign.MemorySegment;

/** Device memory: pooled, and reached from the host through pinned buffers. */
final class CudaStorage implements Storage {
  private final DeviceQueue queue;
  private final DevicePool pool;
  private final Staging staging;

  CudaStorage(DeviceQueue queue, int threads) {
    this.queue = queue;
    pool = new DevicePool(queue);
    staging = queue.get(() -> new Staging(queue, threads));
  }

  @Override
  public long allocate(long bytes) {
    return queue.get(() -> pool.allocate(bytes));
  }

  @Override
  public void release(long address, long bytes) {
    queue.runIfOpen(() -> pool.release(address));
  }

  @Override
  public void upload(MemorySegment source, long address) {
    queue.run(
        () -> {
          queue.requireNotCapturing("upload");
          staging.upload(source, address);
        });
  }

  @Override
  public void download(
      long address, long runBytes, long pitchBytes, long runs, MemorySegment target) {
    queue.run(
        () -> {
          queue.requireNotCapturing("download");
          staging.download(address, runBytes, pitchBytes, runs, target);
        });
  }

  @Override
  public boolean readsHostMemory() {
    return false;
  }

  @Override
  public void close() {
    queue.close();
  }
}
