package io.sparsolve.tests.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparsolve.Matrix;
import io.sparsolve.Operators;
import io.sparsolve.Precision;
import io.sparsolve.Scope;
import io.sparsolve.Settings;
import io.sparsolve.dictionary.DictionaryLearning;
import io.sparsolve.dictionary.LearningOptions;
import io.sparsolve.host.internal.HostStorage;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.recovery.Recovery;
import io.sparsolve.recovery.internal.DemoProblem;
import io.sparsolve.tests.TestBackends;
import java.util.SplittableRandom;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Closing a backend or a scope under a solve ends the solve, and never the JVM. */
class ClosingTest {
  private static final DemoProblem PROBLEM = DemoProblem.gaussian(256, 1, Precision.F64);
  private static final Settings ENDLESS = Settings.defaults().withTolerance(1e-300);

  @ParameterizedTest
  @CsvSource({"CPU, 800", "CPU_FALLBACK, 50", "REFERENCE, 100", "CUDA, 50"})
  void closesAtRandomMomentsEndTheSolveAndLeakNothing(TestBackends kind, int closes)
      throws Exception {
    SplittableRandom random = new SplittableRandom(closes);
    for (int round = 0; round < closes; round++) {
      Engine backend = kind.open(Precision.F64);
      Scope scope = backend.scope();
      Matrix a = scope.matrix(PROBLEM.a().toDense());
      Matrix c = scope.matrix(PROBLEM.c());
      int solver = round % 3;
      FutureTask<Object> solving = new FutureTask<>(() -> solveForEver(solver, a, c));
      Thread.ofPlatform().start(solving);
      LockSupport.parkNanos(random.nextLong(8_000_000));
      (round % 4 == 0 ? scope : backend).close();
      assertThatThrownBy(() -> solving.get(60, TimeUnit.SECONDS))
          .cause()
          .isInstanceOf(IllegalStateException.class)
          .hasMessageContaining("closed");
      backend.close();
      if (backend.storage() instanceof HostStorage storage) {
        assertThat(storage.heldBytes()).isZero();
      }
    }
  }

  @Test
  void aListenerMayCloseTheBackendOfItsOwnSolve() {
    Engine backend = TestBackends.CPU.open(Precision.F64);
    Matrix a = backend.matrix(PROBLEM.a().toDense());
    Settings closing = ENDLESS.withListener(_ -> backend.close());
    assertThatThrownBy(() -> DictionaryLearning.learn(a, LearningOptions.ofAtoms(32), closing))
        .isInstanceOf(IllegalStateException.class);
    assertThat(((HostStorage) backend.storage()).heldBytes()).isZero();
  }

  private static Object solveForEver(int solver, Matrix a, Matrix c) {
    while (true) {
      var _ =
          switch (solver) {
            case 0 -> Recovery.solve(a, c);
            case 1 -> DictionaryLearning.learn(a, LearningOptions.ofAtoms(32), ENDLESS);
            default -> Operators.apply(a, new double[a.columns()]);
          };
    }
  }
}
