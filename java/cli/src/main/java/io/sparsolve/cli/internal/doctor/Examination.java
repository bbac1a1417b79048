package io.sparsolve.cli.internal.doctor;

import io.sparsolve.BackendException;
import io.sparsolve.Precision;
import io.sparsolve.checks.internal.CrossCheck;
import io.sparsolve.checks.internal.FarMemory;
import io.sparsolve.internal.engine.DeviceFullException;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Workspace;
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
 * @param scalable the checks that also have large sizes
 */
record Examination(
    String backend,
    Precision precision,
    String reason,
    int checks,
    int passed,
    List<String> failures,
    List<CrossCheck> scalable) {

  /** Room for whatever else a check allocates. */
  private static final long SPARE_ENTRIES = 1 << 26;

  /**
   * Runs each check against the reference, and on a GPU once more to see that it repeats.
   *
   * @param reach how many entries the blocks are spread over, or 0 to leave them compact
   * @throws BackendException if the backend cannot be opened at all
   */
  static Examination of(
      Supplier<Engine> opener, List<CrossCheck> checks, long reach, Consumer<String> begun) {
    List<String> failures = new ArrayList<>();
    List<CrossCheck> scalable = new ArrayList<>();
    Engine first = opener.get();
    Engine engine = first;
    int passed = 0;
    for (CrossCheck check : checks) {
      begun.accept("check " + (checks.indexOf(check) + 1) + " of " + checks.size() + ": " + check);
      try {
        engine = engine == null ? opener.get() : engine;
        CrossCheck.Outcome expected = check.onReference(engine.precision());
        if (expected.isScalable()) {
          scalable.add(check);
        }
        Optional<String> failure = run(check, expected, engine, reach);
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
    return new Examination(
        first.name(), first.precision(), first.reason(), checks.size(), passed, failures, scalable);
  }

  /** Returns the entries that blocks can be spread over on a backend: 2³², 2³¹ or none. */
  static long reachOf(Supplier<Engine> opener) {
    for (long reach : new long[] {1L << 32, 1L << 31}) {
      try (Engine engine = opener.get();
          Workspace scope = engine.scope()) {
        var _ = new FarMemory(scope, reach + SPARE_ENTRIES);
        return reach;
      } catch (DeviceFullException tooSmall) {
        // A shorter reach may fit.
      }
    }
    return 0;
  }

  private static Optional<String> run(
      CrossCheck check, CrossCheck.Outcome expected, Engine engine, long reach) {
    try (Workspace scope = engine.scope()) {
      FarMemory far = reach == 0 ? null : new FarMemory(scope, reach);
      CrossCheck.Outcome outcome = check.on(engine, far);
      Optional<String> difference = outcome.differenceFrom(expected);
      if (difference.isEmpty()
          && engine.name().equals("cuda")
          && !outcome.hasSameBitsAs(check.on(engine, far))) {
        return Optional.of(check.name() + ": two runs gave different bits");
      }
      return difference;
    }
  }

  private static void close(Engine engine, Consumer<String> failed) {
    try {
      engine.close();
    } catch (BackendException e) {
      failed.accept("closing: " + e.getMessage());
    }
  }
}
