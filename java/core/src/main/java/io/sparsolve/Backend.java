package io.sparsolve;

import io.sparsolve.internal.engine.BackendChoice;
import io.sparsolve.internal.engine.Backends;
import java.util.function.Function;

/**
 * Where the heavy steps of a solver run. A backend is the outermost {@link Scope}: closing it frees
 * everything that it holds. It may be used from any thread. Closing it during a solve waits for the
 * running kernel, and the solve throws {@link IllegalStateException}.
 *
 * {@snippet :
 * try (Backend backend = Backend.auto()) {
 *   Matrix a = backend.matrix(rows);
 * }
 * }
 */
public interface Backend extends Scope {
  /** Opens the GPU if one is usable, and otherwise the tuned CPU backend, in double precision. */
  static Backend auto() {
    return open(BackendOptions.defaults());
  }

  /** Opens the tuned CPU backend in double precision. */
  static Backend cpu() {
    return open(BackendOptions.defaults().withName("cpu"));
  }

  /**
   * Opens the backend that the options describe.
   *
   * @throws BackendException if it is unavailable; a backend asked for by name never falls back
   */
  static Backend open(BackendOptions options) {
    return Backends.open(options);
  }

  /**
   * Opens a backend, runs a job on it and closes it. With {@code auto} the job may be started a
   * second time: on the CPU if the GPU runs out of memory, or on the GPU if a solver finds that
   * much more work lies ahead than was expected. So it should hand over its matrices itself.
   */
  static <R> R run(BackendOptions options, Function<? super Backend, R> job) {
    try (BackendChoice choice = new BackendChoice(options)) {
      return choice.run(job);
    }
  }

  /** Returns {@code cpu}, {@code cuda} or {@code reference}. */
  String name();

  /** Returns the format in which this backend stores and multiplies matrices. */
  Precision precision();

  /** Returns why this backend was chosen, in one line. */
  String reason();
}
