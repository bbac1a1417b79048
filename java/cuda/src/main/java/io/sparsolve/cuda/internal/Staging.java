package io.sparsolve.cuda.internal;

import io.sparsolve.internal.engine.DeviceFullException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.stream.IntStream;
import jcuda.Pointer;
import jcuda.driver.CUDA_MEMCPY2D;
import jcuda.driver.CUevent;
import jcuda.driver.CUmemorytype;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;

/**
 * Copies through two pinned buffers, so that the host fills or empties one while the other crosses
 * the bus. Small uploads share a buffer and never wait. Callers hold the queue.
 */
final class Staging {
  private static final int BUFFER_BYTES = 4 << 20;
  private static final int ALIGNMENT = 256;

  /** The least that is worth handing to another thread. */
  private static final int SHARE_BYTES = 512 << 10;

  /** A pinned buffer, and the event that marks the end of the copies queued on it. */
  private final class Buffer {
    final MemorySegment memory = allocatePinned();
    final CUevent event = queue.createEvent();
    boolean busy;

    void mark() {
      Check.driver("cuEventRecord", JCudaDriver.cuEventRecord(event, queue.stream()));
      busy = true;
    }

    void await() {
      if (busy) {
        Check.driver("cuEventSynchronize", JCudaDriver.cuEventSynchronize(event));
        busy = false;
      }
    }
  }

  private final DeviceQueue queue;
  private final int threads;
  private Buffer front;
  private Buffer back;

  /** How much of the front buffer queued uploads still have to read. */
  private long used;

  Staging(DeviceQueue queue, int threads) {
    this.threads = threads;
    this.queue = queue;
    front = new Buffer();
    back = new Buffer();
  }

  void upload(MemorySegment source, long address) {
    for (long done = 0; done < source.byteSize(); done += BUFFER_BYTES) {
      long bytes = Math.min(BUFFER_BYTES, source.byteSize() - done);
      if (used + bytes > BUFFER_BYTES) {
        front.mark();
        back.await();
        swap();
        used = 0;
      }
      copy(source.asSlice(done, bytes), front.memory.asSlice(used, bytes));
      Pointer staged = Pointers.at(front.memory.address() + used);
      used += Math.ceilDiv(bytes, ALIGNMENT) * ALIGNMENT;
      Check.driver(
          "cuMemcpyHtoDAsync",
          JCudaDriver.cuMemcpyHtoDAsync(
              Pointers.device(address + done), staged, bytes, queue.stream()));
    }
  }

  /** The stream runs earlier uploads first, so both buffers can be overwritten without a wait. */
  void download(long address, long runBytes, long pitchBytes, long runs, MemorySegment target) {
    // The driver refuses a pitch that does not fit in 31 bits.
    long runsAtOnce =
        pitchBytes > Integer.MAX_VALUE ? 1 : Math.max(1, BUFFER_BYTES / Math.max(runBytes, 1));
    // Should a call fail, the next upload must wait for the copies queued here.
    used = BUFFER_BYTES;
    long delivered = 0;
    long inFlight = 0;
    for (long run = 0; run < runs; run += runsAtOnce) {
      long height = Math.min(runsAtOnce, runs - run);
      for (long done = 0; done < runBytes; done += BUFFER_BYTES) {
        long width = Math.min(BUFFER_BYTES, runBytes - done);
        if (inFlight > 0) {
          front.mark();
          swap();
        }
        fetch(address + run * pitchBytes + done, width, pitchBytes, height);
        if (inFlight > 0) {
          back.await();
          copy(back.memory.asSlice(0, inFlight), target.asSlice(delivered, inFlight));
          delivered += inFlight;
        }
        inFlight = width * height;
      }
    }
    queue.synchronise();
    front.busy = false;
    back.busy = false;
    used = 0;
    copy(front.memory.asSlice(0, inFlight), target.asSlice(delivered, inFlight));
  }

  private void fetch(long address, long width, long pitch, long height) {
    Pointer staged = Pointers.at(front.memory.address());
    if (height == 1) {
      Check.driver(
          "cuMemcpyDtoHAsync",
          JCudaDriver.cuMemcpyDtoHAsync(staged, Pointers.device(address), width, queue.stream()));
      return;
    }
    CUDA_MEMCPY2D copy = new CUDA_MEMCPY2D();
    copy.srcMemoryType = CUmemorytype.CU_MEMORYTYPE_DEVICE;
    copy.srcDevice = Pointers.device(address);
    copy.srcPitch = pitch;
    copy.dstMemoryType = CUmemorytype.CU_MEMORYTYPE_HOST;
    copy.dstHost = staged;
    copy.dstPitch = width;
    copy.WidthInBytes = width;
    copy.Height = height;
    Check.driver("cuMemcpy2DAsync", JCudaDriver.cuMemcpy2DAsync(copy, queue.stream()));
  }

  /** One thread copies more slowly than the bus carries, so several share a large copy. */
  private void copy(MemorySegment from, MemorySegment to) {
    long bytes = from.byteSize();
    int shares = (int) Math.min(threads, bytes / SHARE_BYTES);
    if (shares < 2) {
      to.copyFrom(from);
      return;
    }
    MemorySegment source = forAnyThread(from);
    MemorySegment target = forAnyThread(to);
    IntStream.range(0, shares)
        .parallel()
        .forEach(
            share -> {
              long start = bytes * share / shares;
              MemorySegment.copy(
                  source, start, target, start, bytes * (share + 1) / shares - start);
            });
  }

  /** A caller's arena may be confined to its thread, which waits here until the copy ends. */
  @SuppressWarnings("restricted")
  private static MemorySegment forAnyThread(MemorySegment memory) {
    // Reading a byte throws if the caller itself may not use the memory.
    var _ = memory.get(ValueLayout.JAVA_BYTE, 0);
    boolean confined = !memory.isAccessibleBy(new Thread());
    return confined
        ? MemorySegment.ofAddress(memory.address()).reinterpret(memory.byteSize())
        : memory;
  }

  private void swap() {
    Buffer other = back;
    back = front;
    front = other;
  }

  private MemorySegment allocatePinned() {
    Pointer pointer = new Pointer();
    int status = JCudaDriver.cuMemHostAlloc(pointer, BUFFER_BYTES, 0);
    if (status == CUresult.CUDA_ERROR_OUT_OF_MEMORY) {
      throw new DeviceFullException(
          "out of memory: " + BUFFER_BYTES + " bytes are needed in pinned host memory");
    }
    Check.driver("cuMemHostAlloc", status);
    queue.onClose(() -> Check.driver("cuMemFreeHost", JCudaDriver.cuMemFreeHost(pointer)));
    return MemorySegment.ofBuffer(pointer.getByteBuffer(0, BUFFER_BYTES));
  }
}
