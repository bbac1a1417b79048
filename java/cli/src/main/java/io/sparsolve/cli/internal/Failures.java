package io.sparsolve.cli.internal;

import io.sparsolve.BackendException;
import io.sparsolve.InvalidInputException;
import io.sparsolve.internal.engine.HostAllocator;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;

/** Turns whatever a command throws into one line and an exit code. */
final class Failures {
  private static final int DEEPEST_CAUSE = 16;

  private Failures() {}

  static int report(Throwable failure, Terminal terminal) {
    if (System.getenv("SPARSOLVE_DEBUG") != null) {
      failure.printStackTrace(terminal.err());
    }
    // Worker threads and class initialisers wrap the failure that has the explanation.
    Throwable cause = failure;
    for (int depth = 0; cause != null && depth < DEEPEST_CAUSE; depth++) {
      int code = exitCode(cause);
      if (code != ExitCodes.INTERNAL_ERROR) {
        String message = describe(cause);
        boolean confined = HostAllocator.ADDRESS_SPACE > 0 && message.contains("out of memory");
        terminal.error(
            confined
                ? message
                    + "; ulimit -v allows "
                    + (HostAllocator.ADDRESS_SPACE >> 20)
                    + " MiB in all"
                : message);
        return code;
      }
      cause = cause.getCause();
    }
    terminal.error(
        "internal error: " + failure + "; set SPARSOLVE_DEBUG=1 for the details to report");
    return ExitCodes.INTERNAL_ERROR;
  }

  private static int exitCode(Throwable failure) {
    if (failure instanceof BackendException || failure instanceof OutOfMemoryError) {
      return ExitCodes.UNAVAILABLE;
    }
    return failure instanceof InvalidInputException
            || failure instanceof InvalidPathException
            || failure instanceof IOException
        ? ExitCodes.BAD_INPUT
        : ExitCodes.INTERNAL_ERROR;
  }

  private static String describe(Throwable failure) {
    return switch (failure) {
      case OutOfMemoryError e ->
          "out of memory ("
              + e.getMessage()
              + "); Java may use "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MiB, which SPARSOLVE_JAVA_OPTS=-Xmx<size> changes";
      case NoSuchFileException e -> e.getFile() + ": no such file";
      case AccessDeniedException e -> e.getFile() + ": permission denied";
      default -> Objects.requireNonNullElse(failure.getMessage(), failure.toString());
    };
  }
}
