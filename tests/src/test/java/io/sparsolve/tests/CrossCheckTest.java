package io.sparsolve.tests;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparsolve.Precision;
import io.sparsolve.checks.internal.CrossCheck;
import io.sparsolve.checks.internal.CrossCheck.Outcome;
import io.sparsolve.checks.internal.CrossChecks;
import io.sparsolve.checks.internal.FarMemory;
import io.sparsolve.internal.engine.DeviceFullException;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Workspace;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Every kernel and solver, on every backend and in both precisions, against the reference. The
 * properties {@code checks} and {@code backends} are regular expressions that narrow the run.
 */
class CrossCheckTest {
  @TestFactory
  Stream<DynamicTest> agreesWithTheReference() {
    return CrossChecks.all().stream()
        .filter(check -> check.name().matches("(" + System.getProperty("checks", "") + ").*"))
        .flatMap(check -> Stream.of(Precision.values()).flatMap(p -> onEachBackend(check, p)));
  }

  /** The stream is lazy, so the reference runs once for all backends, just before they do. */
  private static Stream<DynamicTest> onEachBackend(CrossCheck check, Precision precision) {
    Outcome expected = check.onReference(precision);
    return Stream.of(TestBackends.values())
        .filter(backend -> backend.name().matches(System.getProperty("backends", ".*")))
        .map(
            backend ->
                DynamicTest.dynamicTest(
                    check + " on " + backend + " in " + precision,
                    () -> compare(check, backend, precision, expected)));
  }

  private static void compare(
      CrossCheck check, TestBackends backend, Precision precision, Outcome expected) {
    try (Engine engine = backend.open(precision)) {
      Outcome actual = check.on(engine);
      assertThat(actual.differenceFrom(expected)).isEmpty();
      if (backend == TestBackends.CUDA && precision == Precision.F32) {
        compareFarApart(check, engine, expected);
      }
      if (backend == TestBackends.REFERENCE || backend == TestBackends.CPU) {
        Outcome other = backend == TestBackends.CPU ? check.on(engine) : expected;
        assertThat(actual.hasSameBitsAs(other)).as("%s repeats bit for bit", check).isTrue();
      }
    }
  }

  /** Offsets beyond 2³² take 18 GB in f32, which the stand-in has and a real card may lack. */
  private static void compareFarApart(CrossCheck check, Engine engine, Outcome expected) {
    try (Workspace scope = engine.scope()) {
      assertThat(check.on(engine, new FarMemory(scope, 1L << 32)).differenceFrom(expected))
          .isEmpty();
    } catch (DeviceFullException e) {
      Assumptions.abort("the check agrees, but the card is too small to spread its blocks");
    }
  }
}
