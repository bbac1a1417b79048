package io.sparsolve.checks.internal;

/** Builds cross-checks that run once for each of {@link Trial#shapes}. */
final class EachShape {
  /** A check at one shape. */
  interface Body {
    void run(Trial trial, int rows, int columns);
  }

  private EachShape() {}

  /** Adds a shape that is large enough for the CPU to use vector loops and several threads. */
  static CrossCheck checkLargeToo(String name, Body body) {
    return new CrossCheck(
        name, check(name, body).body().andThen(trial -> body.run(trial, 4111, 17)));
  }

  static CrossCheck check(String name, Body body) {
    return new CrossCheck(
        name,
        trial -> trial.shapes().forEach(shape -> body.run(trial, shape.rows(), shape.columns())));
  }
}
