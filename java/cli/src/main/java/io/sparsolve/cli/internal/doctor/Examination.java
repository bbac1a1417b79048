package io.sparsolve.cli.internal.doctor;

import io.sparsolve.BackendException;
import io.sparsolve.Precision;
import io.sparsolve.checks.internal.CrossCheck;
import io.sparsolve.internal.engine.Engine;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The outcome of the cross-checks on one backend in one precision.
 *
 * @param reason what the backend says of itself, which names the card
 * @param failures a line for each check that failed
 */
record Examination(
    String backend, Precision precision, String reason, int passed, List<String> failures) {

  /**
   * Runs each check against the reference, and on a GPU once more to see that it repeats.
   *
   * @throws BackendException if the backend cannot be opened at all
   */
  static Examination of(Supplier<Engine> opener, List<CrossCheck> checks, Consumer<String> begun) {
    List<String> failures = new ArrayList<>();
    Engine first = opener.get();
    Engine engine = first;
    int passed = 0;
    for (CrossCheck check : checks) {
      begun.accept(check.name());
      try {
        engine = engine == null ? opener.get() : engine;
        Optional<String> failure = run(check, engine);
        failure.ifPresent(failures::add);
        passed += failure.isEmpty() ? 1 : 0;
      } catch (RuntimeException e) {
        failures.add(
            check.name() + ": " + Objects.requireNonNullElse(e.getMessage(), e.toString()));
        if (engine == null) {
          failures.add("the backend would not open again, so the later checks did not run");
          break;
        }
        // After a fault every call to a GPU fails, so the next check starts afresh.
        close(engine, _ -> {});
        engine = null;
      }
    }
    if (engine != null) {
      close(engine, failures::add);
    }
    return new Examination(first.name(), first.precision(), first.reason(), passed, failures);
  }

  private static Optional<String> run(CrossCheck check, Engine engine) {
    CrossCheck.Outcome outcome = check.on(engine);
    Optional<String> difference = outcome.differenceFrom(check.onReference(engine.precision()));
    if (difference.isEmpty()
        && engine.name().equals("cuda")
        && !outcome.hasSameBitsAs(check.on(engine))) {
      return Optional.of(check.name() + ": two runs gave different bits");
    }
    return difference;
  }

  private static void close(Engine engine, Consumer<String> failed) {
    try {
      engine.close();
    } catch (BackendException e) {
      failed.accept("closing: " + e.getMessage());
    }
  }
}
