package io.sparsolve.python.internal;

import io.sparsolve.BackendException;
import io.sparsolve.InvalidInputException;
import java.util.List;

/** Turns whatever a job throws into the name of a Python exception and one line. */
final class Failures {
  private static final int DEEPEST_CAUSE = 16;

  /** A keyword that no option of the job has. */
  static final class UnknownKeyword extends RuntimeException {
    UnknownKeyword(String message) {
      super(message);
    }
  }

  private Failures() {}

  static List<String> describe(Throwable failure) {
    if (System.getenv("SPARSOLVE_DEBUG") != null) {
      failure.printStackTrace(System.err);
    }
    // Reflection, worker threads and class initialisers wrap the failure that has the explanation.
    Throwable cause = failure;
    for (int depth = 0; cause != null && depth < DEEPEST_CAUSE; depth++) {
      String type =
          switch (cause) {
            case InvalidInputException _ -> "ValueError";
            case UnknownKeyword _ -> "TypeError";
            case BackendException _ -> "BackendError";
            case OutOfMemoryError _ -> "MemoryError";
            default -> "";
          };
      if (!type.isEmpty()) {
        return List.of(type, String.valueOf(cause.getMessage()));
      }
      cause = cause.getCause();
    }
    String line =
        "internal error: " + failure + "; set SPARSOLVE_DEBUG=1 for the details to report";
    return List.of("RuntimeError", line);
  }
}
