package io.sparsolve.python.internal;

import io.sparsolve.Backend;
import io.sparsolve.BackendException;
import io.sparsolve.BackendOptions;
import io.sparsolve.Precision;
import io.sparsolve.internal.engine.Backends;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Function;

/** Keeps backends open between calls, with their threads, their GPU context and their kernels. */
final class OpenBackends {
  /** As good as endless, when asking whether any amount of work would repay a GPU. */
  private static final double ENDLESS = 1e9;

  private record Key(String name, Precision precision, int threads, int device, long bytes) {
    Key(String name, BackendOptions options, long bytes) {
      this(name, options.precision(), options.threads(), options.device(), bytes);
    }
  }

  private static final Map<Key, Backend> OPEN = new HashMap<>();
  private static final Map<Key, Boolean> GPU_COULD_WIN = new ConcurrentHashMap<>();
  private static final Queue<String> WARNINGS = new ConcurrentLinkedQueue<>();

  private OpenBackends() {}

  /** Runs a job. Where a GPU could win, {@code auto} chooses afresh, as it does in the command. */
  static <R> R run(BackendOptions options, Function<Backend, R> job) {
    return options.name().equals("auto") && gpuCouldWin(options)
        ? Backend.run(options.withWarnings(WARNINGS::add), job)
        : job.apply(get(options));
  }

  /** Returns a backend that stays open. */
  static synchronized Backend get(BackendOptions options) {
    boolean onCpu = options.name().equals("auto") && !gpuCouldWin(options);
    BackendOptions asked = onCpu ? options.withName("cpu") : options;
    Backend known = OPEN.get(new Key(asked.name(), asked, 0));
    if (known != null) {
      return known;
    }
    Backend opened = Backend.open(asked.withWarnings(WARNINGS::add));
    Backend earlier = OPEN.putIfAbsent(new Key(opened.name(), asked, 0), opened);
    if (earlier == null) {
      return opened;
    }
    opened.close();
    return earlier;
  }

  /** Hands over what any backend has had to say since this was last called. */
  static void drainWarnings(Consumer<String> listener) {
    for (String warning = WARNINGS.poll(); warning != null; warning = WARNINGS.poll()) {
      listener.accept(warning);
    }
  }

  /** Looking for a driver takes longer than a small solve, so the answer is kept for like sizes. */
  private static boolean gpuCouldWin(BackendOptions options) {
    long bytes = 2 * Long.highestOneBit(options.problemBytes().orElse(0));
    BackendOptions hardest =
        options.withProblemBytes(bytes).withExpectedWork(ENDLESS, options.expectedFlops());
    return GPU_COULD_WIN.computeIfAbsent(new Key("auto", options, bytes), _ -> suitsGpu(hardest));
  }

  private static boolean suitsGpu(BackendOptions options) {
    try {
      return Backends.providers().stream()
          .anyMatch(each -> each.name().equals("cuda") && each.objection(options).isEmpty());
    } catch (BackendException broken) {
      // The library's own choice will meet this fault, and warn of it.
      return true;
    }
  }
}
