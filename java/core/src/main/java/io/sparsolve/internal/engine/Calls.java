package io.sparsolve.internal.engine;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * The calls that are at work on a backend. Kernels hold raw addresses, so memory that a user closes
 * is freed only after the calls that were running at that moment have returned.
 */
final class Calls {
  /** A call may be held up by the thread that closes, and then frees the memory when it returns. */
  private static final long LONGEST_WAIT_NANOS = 10_000_000_000L;

  /** One solve, upload or download. */
  final class Call implements AutoCloseable {
    private final Thread thread = Thread.currentThread();

    @Override
    public void close() {
      leave(this);
    }
  }

  private record Deferred(List<Call> awaited, Runnable free) {}

  private final List<Call> running = new ArrayList<>();
  private final Deque<Deferred> deferred = new ArrayDeque<>();
  private volatile boolean shut;

  synchronized Call enter() {
    requireOpen();
    Call call = new Call();
    running.add(call);
    return call;
  }

  void requireOpen() {
    if (shut) {
      throw new IllegalStateException("the backend is closed");
    }
  }

  /** Admits no more calls. Returns false if that was so already. */
  synchronized boolean shut() {
    boolean first = !shut;
    shut = true;
    return first;
  }

  /** Frees something now, or else when the last of the calls that are running returns. */
  synchronized void afterRunning(Runnable free) {
    deferred.add(new Deferred(new ArrayList<>(running), free));
    freeWhatIsDue();
  }

  /** Waits for the running calls, unless this is a callback from one of them. */
  synchronized void await() {
    for (Call call : running) {
      if (call.thread.equals(Thread.currentThread())) {
        return;
      }
    }
    long start = System.nanoTime();
    try {
      while (!running.isEmpty() && System.nanoTime() - start < LONGEST_WAIT_NANOS) {
        wait(100);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void leave(Call call) {
    running.remove(call);
    if (!deferred.isEmpty()) {
      for (Deferred waiting : deferred) {
        waiting.awaited.remove(call);
      }
      notifyAll();
      freeWhatIsDue();
    }
  }

  /** One failure must not leak the rest. */
  private void freeWhatIsDue() {
    List<AutoCloseable> due = new ArrayList<>();
    while (!deferred.isEmpty() && deferred.getFirst().awaited.isEmpty()) {
      due.add(deferred.removeFirst().free::run);
    }
    Workspace.closeAll(due);
  }
}
