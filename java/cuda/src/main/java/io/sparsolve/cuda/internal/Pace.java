package io.sparsolve.cuda.internal;

import jcuda.driver.CUevent;
import jcuda.driver.JCudaDriver;

/**
 * Keeps the host from running far ahead of the device. It costs nothing to a loop that waits
 * anyway.
 */
final class Pace {
  private final DeviceQueue queue;
  private final CUevent mark;

  /** How often the queue had been drained when the mark was set, or -1. */
  private long drainsAtMark = -1;

  Pace(DeviceQueue queue) {
    this.queue = queue;
    mark = queue.createEvent();
  }

  void keep() {
    whileBusy(
        () -> {
          if (drainsAtMark == queue.drains()) {
            Check.driver("cuEventSynchronize", JCudaDriver.cuEventSynchronize(mark));
          }
          Check.driver("cuEventRecord", JCudaDriver.cuEventRecord(mark, queue.stream()));
          drainsAtMark = queue.drains();
          queue.forgetWork();
        });
  }

  void awaitIdle() {
    queue.runIfOpen(
        () -> {
          if (!queue.isCapturing() && (queue.hasNewWork() || drainsAtMark == queue.drains())) {
            queue.run(queue::synchronise);
          }
        });
  }

  private void whileBusy(Runnable calls) {
    if (queue.hasNewWork()) {
      queue.runIfOpen(
          () -> {
            if (!queue.isCapturing()) {
              queue.run(calls);
            }
          });
    }
  }
}
