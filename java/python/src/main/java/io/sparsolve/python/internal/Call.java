package io.sparsolve.python.internal;

import io.sparsolve.Progress;
import io.sparsolve.Settings;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One job, run on a thread of its own while Python waits for events. Java never calls Python: the
 * user's code runs on the user's thread, and Python sees Ctrl-C between two waits.
 */
public final class Call {
  private static final ExecutorService THREADS =
      Executors.newCachedThreadPool(Thread.ofPlatform().daemon().name("sparsolve-", 0).factory());

  private final BlockingQueue<Object[]> events = new LinkedTransferQueue<>();
  private final Semaphore products = new Semaphore(0);
  private final Semaphore idle = new Semaphore(1);
  private final boolean watched;
  private volatile boolean cancelled;
  private volatile @Nullable Progress progress;

  /** Only a watched call pays for describing each step. */
  public Call(boolean watched) {
    this.watched = watched;
  }

  /** Starts one of the {@link Jobs}. Both arrays alternate between a name and its value. */
  public void start(String job, Object[] arguments, Object[] keywords) {
    idle.acquireUninterruptibly();
    try {
      THREADS.execute(() -> run(job, arguments, keywords));
    } catch (OutOfMemoryError noThread) {
      end(Failures.describe(noThread));
    }
  }

  /**
   * Returns the next event, whose first entry is its kind, or null if none came in time. The last
   * is a "result" or a "failure"; a "warning" or a "product" may come before.
   */
  public Object @Nullable [] next(long milliseconds) throws InterruptedException {
    return events.poll(milliseconds, TimeUnit.MILLISECONDS);
  }

  /** Returns the fields of the latest step, or null before the first. */
  public @Nullable Object progress() {
    return Fields.of(progress);
  }

  /** Says that the output of the last "product" event has been written. */
  public void resume() {
    products.release();
  }

  /** Cancels the job, and returns once it no longer reads Python's memory. */
  public void stop() {
    cancelled = true;
    products.release();
    idle.acquireUninterruptibly();
    idle.release();
  }

  Settings settings() {
    Settings settings = Settings.defaults().withCancellation(() -> cancelled);
    return watched ? settings.withListener(step -> progress = step) : settings;
  }

  void warn(String message) {
    events.add(new Object[] {"warning", message});
  }

  /** Has Python apply one of its operators, or the adjoint, and waits for that. */
  void multiply(long operator, boolean adjoint, double[] input, double[] output) {
    if (!cancelled) {
      events.add(new Object[] {"product", operator, adjoint, input, output});
      products.acquireUninterruptibly();
    }
    if (cancelled) {
      throw new CancellationException();
    }
  }

  private void run(String job, Object[] arguments, Object[] keywords) {
    Object[] outcome;
    try (Request request = new Request(this, List.of(arguments), List.of(keywords))) {
      Map<String, @Nullable Object> fields = Jobs.run(job, request);
      outcome = new Object[] {"result", fields};
    } catch (RuntimeException | Error failure) {
      outcome = Failures.describe(failure);
    }
    end(outcome);
  }

  private void end(Object[] outcome) {
    idle.release();
    events.add(outcome);
  }
}
