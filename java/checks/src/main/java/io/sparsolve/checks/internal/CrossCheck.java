package io.sparsolve.checks.internal;

import io.sparsolve.BackendOptions;
import io.sparsolve.Precision;
import io.sparsolve.internal.engine.Backends;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Workspace;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One computation, run with the same seeded inputs on the reference and on another backend.
 *
 * @param name what is checked, such as {@code dense.multiply}
 * @param body computes on the trial's backend and records what must agree
 * @param large whether it runs at sizes that fill a GPU
 */
public record CrossCheck(String name, Consumer<Trial> body, boolean large) {
  public CrossCheck(String name, Consumer<Trial> body) {
    this(name, body, false);
  }

  /** What one run of a check recorded. */
  public static final class Outcome {
    private final String name;
    private final List<Trial.Observation> results;
    private final boolean scalable;

    private Outcome(String name, List<Trial.Observation> results, boolean scalable) {
      this.scalable = scalable;
      this.name = name;
      this.results = results;
    }

    /** Returns the first result that is further from the expected one than the check allows. */
    public Optional<String> differenceFrom(Outcome expected) {
      if (results.isEmpty() || results.size() != expected.results.size()) {
        return Optional.of(
            name + ": " + results.size() + " results, not " + expected.results.size());
      }
      return IntStream.range(0, results.size())
          .mapToObj(i -> expected.results.get(i).differenceOf(results.get(i)))
          .flatMap(Optional::stream)
          .findFirst()
          .map(difference -> name + ", " + difference);
    }

    /** Says whether {@link CrossCheck#enlarged} would change the check. */
    public boolean isScalable() {
      return scalable;
    }

    public boolean hasSameBitsAs(Outcome other) {
      return results.size() == other.results.size()
          && IntStream.range(0, results.size())
              .allMatch(i -> results.get(i).sameBits(other.results.get(i)));
    }
  }

  /** Returns this check at large sizes. One that has none stays as it is. */
  public CrossCheck enlarged() {
    return new CrossCheck(name, body, true);
  }

  public Outcome on(Engine engine) {
    return on(engine, null);
  }

  /** Runs with the trial's blocks spread over {@code far}, if that is given. */
  public Outcome on(Engine engine, @Nullable FarMemory far) {
    if (far != null) {
      far.clear();
    }
    try (Workspace workspace = engine.call()) {
      Trial trial = new Trial(workspace, name.hashCode(), large, far);
      body.accept(trial);
      return new Outcome(name, trial.finish(), trial.isScalable());
    }
  }

  public Outcome onReference(Precision precision) {
    try (Engine reference =
        Backends.open(BackendOptions.defaults().withName("reference").withPrecision(precision))) {
      return on(reference);
    }
  }

  @Override
  public String toString() {
    return name;
  }
}
