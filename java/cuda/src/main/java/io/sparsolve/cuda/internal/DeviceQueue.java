package io.sparsolve.cuda.internal;

import io.sparsolve.BackendException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import jcuda.driver.CUcontext;
import jcuda.driver.CUevent;
import jcuda.driver.CUevent_flags;
import jcuda.driver.CUgraph;
import jcuda.driver.CUstream;
import jcuda.driver.CUstreamCaptureMode;
import jcuda.driver.CUstream_flags;
import jcuda.driver.JCudaDriver;

/**
 * A backend's one stream, in the device's primary context. Every call to the device goes through
 * {@link #run} or {@link #get}, which admit one thread at a time and make the context current.
 */
final class DeviceQueue {
  /** Tearing down waits for the whole device, which would spoil another backend's capture. */
  private static final Object CAPTURE_OR_TEARDOWN = new Object();

  private final Device device;
  private final CUcontext context = new CUcontext();
  private final CUstream stream = new CUstream();
  private final ReentrantLock lock = new ReentrantLock();
  private final Deque<Runnable> teardown = new ArrayDeque<>();
  private boolean capturing;
  private boolean closed;
  private volatile boolean newWork;
  private long drains;

  DeviceQueue(Device device) {
    this.device = device;
    Check.driver(
        "cuDevicePrimaryCtxRetain", JCudaDriver.cuDevicePrimaryCtxRetain(context, device.handle()));
    try {
      bind();
      // A blocking stream would wait for, and be captured with, other libraries' default stream.
      Check.driver(
          "cuStreamCreate",
          JCudaDriver.cuStreamCreate(stream, CUstream_flags.CU_STREAM_NON_BLOCKING));
    } catch (BackendException e) {
      releaseContext();
      throw e;
    }
    teardown.push(this::releaseContext);
    teardown.push(() -> Check.driver("cuStreamDestroy", JCudaDriver.cuStreamDestroy(stream)));
  }

  Device device() {
    return device;
  }

  CUstream stream() {
    return stream;
  }

  void run(Runnable calls) {
    enter();
    try {
      calls.run();
    } finally {
      leave();
    }
  }

  <T> T get(Supplier<T> calls) {
    enter();
    try {
      return calls.get();
    } finally {
      leave();
    }
  }

  /** Runs {@code calls} unless the queue has closed, and so has freed what they would free. */
  void runIfOpen(Runnable calls) {
    lock.lock();
    try {
      if (!closed) {
        calls.run();
      }
    } finally {
      lock.unlock();
    }
  }

  /** Keeps other threads out until {@link #leave}. */
  void enter() {
    lock.lock();
    try {
      if (closed) {
        throw new IllegalStateException("the backend is closed");
      }
      bind();
      newWork = true;
    } catch (RuntimeException e) {
      lock.unlock();
      throw e;
    }
  }

  void leave() {
    lock.unlock();
  }

  /** Adds a step to {@link #close}, ahead of those added earlier. */
  void onClose(Runnable step) {
    teardown.push(step);
  }

  void synchronise() {
    Check.driver("cuStreamSynchronize", JCudaDriver.cuStreamSynchronize(stream));
    drains++;
    newWork = false;
  }

  /** Returns how often the host has waited for the whole stream. */
  long drains() {
    return drains;
  }

  /** Says whether anything may have been queued since the last wait or {@link #forgetWork}. */
  boolean hasNewWork() {
    return newWork;
  }

  void forgetWork() {
    newWork = false;
  }

  /** Returns an event that lives as long as the queue. */
  CUevent createEvent() {
    CUevent event = new CUevent();
    Check.driver(
        "cuEventCreate", JCudaDriver.cuEventCreate(event, CUevent_flags.CU_EVENT_DISABLE_TIMING));
    onClose(() -> Check.driver("cuEventDestroy", JCudaDriver.cuEventDestroy(event)));
    return event;
  }

  long freeBytes() {
    long[] free = new long[1];
    run(() -> Check.driver("cuMemGetInfo", JCudaDriver.cuMemGetInfo(free, new long[1])));
    return free[0];
  }

  boolean isCapturing() {
    return capturing;
  }

  void requireNotCapturing(String action) {
    if (capturing) {
      throw new IllegalStateException("a recorded sequence of kernels may not " + action);
    }
  }

  /** Returns the work that {@code calls} queue as a graph, without running any of it. */
  CUgraph capture(Runnable calls) {
    synchronized (CAPTURE_OR_TEARDOWN) {
      // A virtual thread that waits may move to another carrier. So the context is bound again,
      // and the mode is the one that lets another thread end the capture.
      bind();
      Check.driver(
          "cuStreamBeginCapture",
          JCudaDriver.cuStreamBeginCapture(
              stream, CUstreamCaptureMode.CU_STREAM_CAPTURE_MODE_RELAXED));
      CUgraph graph = new CUgraph();
      capturing = true;
      try {
        calls.run();
        bind();
      } catch (RuntimeException | Error e) {
        if (JCudaDriver.cuStreamEndCapture(stream, graph) == 0) {
          Check.driver("cuGraphDestroy", JCudaDriver.cuGraphDestroy(graph));
        }
        throw e;
      } finally {
        capturing = false;
      }
      Check.driver("cuStreamEndCapture", JCudaDriver.cuStreamEndCapture(stream, graph));
      return graph;
    }
  }

  /** Waits for queued work and frees everything. One failure does not stop the other steps. */
  void close() {
    lock.lock();
    try {
      if (!closed) {
        closed = true;
        teardown.push(this::synchronise);
        teardown.push(this::bind);
        synchronized (CAPTURE_OR_TEARDOWN) {
          tearDown();
        }
      }
    } finally {
      lock.unlock();
    }
  }

  private void tearDown() {
    BackendException first = null;
    while (!teardown.isEmpty()) {
      try {
        teardown.pop().run();
      } catch (BackendException e) {
        first = first == null ? e : first;
      }
    }
    if (first != null) {
      throw first;
    }
  }

  private void bind() {
    Check.driver("cuCtxSetCurrent", JCudaDriver.cuCtxSetCurrent(context));
  }

  private void releaseContext() {
    Check.driver(
        "cuDevicePrimaryCtxRelease", JCudaDriver.cuDevicePrimaryCtxRelease(device.handle()));
  }
}
