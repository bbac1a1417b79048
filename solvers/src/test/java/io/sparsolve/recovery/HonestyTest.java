package io.sparsolve.recovery;

import static io.sparsolve.recovery.Planted.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.sparsolve.Backend;
import io.sparsolve.HostMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.LinearOperator;
import io.sparsolve.Operators;
import io.sparsolve.Progress;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.recovery.internal.DemoProblem;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a result claims is true, whatever the input and however the run ends. */
class HonestyTest {
  private static final RecoveryOptions DEFAULTS = RecoveryOptions.defaults();

  @ParameterizedTest
  @EnumSource(RecoveryMethod.class)
  void aDenseFitIsNeverExact(RecoveryMethod method) {
    // With each row three times, any 16 columns fit c, although that is only a third of the rows.
    for (Planted.Entry entry :
        List.<Planted.Entry>of(Planted.GAUSSIAN, (a, i, j) -> a.get(i % 16, j))) {
      DemoProblem problem = Planted.of(48, 96, 96, 1, entry, SplittableRandom::nextGaussian);
      assertThat(solve(problem, DEFAULTS.withMethod(method).withSparsity(48)).exact()).isFalse();
      if (method != RecoveryMethod.IHT && method != RecoveryMethod.HTP) {
        RecoveryResult result = solve(problem, DEFAULTS.withMethod(method));
        assertThat(result.exact()).isFalse();
        assertThat(result.status() == Status.CONVERGED && result.residual() < 1e-6).isFalse();
      }
    }
  }

  /** Any eight columns of a block fit its part of c, far below the rank of the whole. */
  @ParameterizedTest
  @EnumSource(
      value = RecoveryMethod.class,
      names = {"AUTO", "OMP", "BASIS_PURSUIT"})
  void aDenseFitOfOneBlockIsNeverExact(RecoveryMethod method) {
    Planted.Entry blocks = (a, i, j) -> i / 8 == j / 16 ? a.get(i, j) : 0;
    DemoProblem sparse = Planted.of(48, 96, 4, 1, blocks, SplittableRandom::nextGaussian);
    Planted.assertRecovered(solve(sparse, DEFAULTS.withMethod(method)), sparse, 1e-12);

    double[] c = Arrays.copyOf(new SplittableRandom(1).doubles(8, -1, 1).toArray(), 48);
    RecoveryResult result =
        solve(sparse.a(), HostMatrix.ofVector(c), DEFAULTS.withMethod(method), Settings.defaults());
    assertThat(result.residual()).isLessThan(1e-6);
    assertThat(result.exact()).isFalse();
  }

  /** The support is too large to factorise, and conjugate gradients use both copies of a column. */
  @Test
  void aLargeSupportOfDependentColumnsIsNeverExact() {
    try (Backend backend = Backend.cpu()) {
      LinearOperator identity = Operators.identity(backend, 1 << 14);
      double[] c = new double[1 << 14];
      Arrays.fill(c, 0, 1100, 1);
      Settings brief = Settings.defaults().withMaxIterations(100);
      RecoveryOptions options = DEFAULTS.withMethod(RecoveryMethod.F_LADMP);

      RecoveryResult twice =
          Recovery.solve(
              Operators.sideBySide(identity, identity), backend.vector(c), DEFAULTS, brief);

      assertThat(twice.residual()).isLessThan(1e-12);
      assertThat(twice.exact()).isFalse();
      assertThat(Recovery.solve(identity, backend.vector(c), options, brief).exact()).isTrue();
    }
  }

  @Test
  void aDenseSignalIsNotFittedDownToAGivenNoise() {
    DemoProblem problem = Planted.gaussian(64, 128, 128, 1);
    double sigma = Planted.addNoise(problem, 0.02, 1);

    assertThat(solve(problem, DEFAULTS.withNoise(sigma)).status()).isEqualTo(Status.STALLED);
  }

  @ParameterizedTest
  @EnumSource(
      value = RecoveryMethod.class,
      names = {"LADMP", "LADM", "BASIS_PURSUIT"})
  void aFailedRunKeepsToTheSparsityAndIsNoWorseThanZero(RecoveryMethod method) {
    DemoProblem problem = Planted.of(30, 60, 12, 1, (a, i, j) -> 3 + a.get(i, j), _ -> 1);
    RecoveryOptions options = DEFAULTS.withMethod(method);
    Settings brief = Settings.defaults().withMaxIterations(200);

    assertThat(solve(problem.a(), problem.c(), options, brief).residual()).isLessThanOrEqualTo(1);
    assertThat(solve(problem.a(), problem.c(), options.withSparsity(3), brief).nonzeros())
        .isLessThanOrEqualTo(3);
  }

  @Test
  void everyClaimHoldsOnRandomSmallProblems() {
    SplittableRandom random = new SplittableRandom(11);
    List<RecoveryMethod> methods = List.of(RecoveryMethod.values());
    for (int trial = 0; trial < 400; trial++) {
      int rows = random.nextInt(1, 14);
      int columns = random.nextInt(1, 20);
      Planted.Entry entry =
          trial % 3 == 0 ? (a, i, j) -> Math.rint(a.get(i, j) * 0.7) : Planted.GAUSSIAN;
      DemoProblem problem =
          Planted.of(
              rows,
              columns,
              random.nextInt(1, columns + 1),
              trial,
              entry,
              SplittableRandom::nextGaussian);
      RecoveryMethod method = methods.get(random.nextInt(methods.size()));
      RecoveryOptions options = DEFAULTS.withMethod(method).withNonNegative(random.nextInt(4) == 0);
      if (method == RecoveryMethod.IHT || method == RecoveryMethod.HTP || random.nextInt(4) == 0) {
        options = options.withSparsity(random.nextInt(1, Math.min(rows, columns) + 1));
      }
      RecoveryResult result =
          solve(problem.a(), problem.c(), options, Settings.defaults().withMaxIterations(300));
      String which = "trial " + trial + ", " + method;
      double size = Planted.norm(problem.c().toArray());
      double residual =
          size == 0
              ? 0
              : Planted.norm(Planted.residual(problem.a(), result.solution(), problem.c())) / size;
      assertThat(result.residual()).as(which).isCloseTo(residual, within(1e-9 * (1 + residual)));
      assertThat(result.nonzeros()).as(which).isEqualTo(Planted.support(result.solution()).length);
      if (result.posteriorMean()) {
        assertThat(options.sparsity()).as(which).isEmpty();
        assertThat(result.exact()).as(which).isFalse();
      } else if (result.status() == Status.CONVERGED) {
        assertThat(result.nonzeros())
            .as(which)
            .isLessThanOrEqualTo(options.sparsity().orElse(rows));
      }
      if (result.exact()) {
        assertThat(residual).as(which).isLessThan(1e-6);
        assertThat(4 * result.nonzeros())
            .as(which)
            .isLessThanOrEqualTo(3 * Math.min(rows, columns));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(RecoveryMethod.class)
  void zeroGivesZero(RecoveryMethod method) {
    DemoProblem problem = Planted.gaussian(10, 20, 0, 1);
    RecoveryOptions options = DEFAULTS.withMethod(method).withSparsity(2);
    RecoveryResult result = solve(problem, options);
    assertThat(result.solution().toArray()).hasSize(20).containsOnly(0);
    assertThat(result.exact()).isTrue();
    RecoveryResult hopeless =
        solve(
            HostMatrix.ofRows(new double[3][4]),
            HostMatrix.ofVector(1, 2, 3),
            options,
            Settings.defaults());
    assertThat(hopeless.solution().toArray()).containsOnly(0);
    assertThat(hopeless.status()).isNotEqualTo(Status.CONVERGED);
  }

  @Test
  void limitsEndTheRunWithTheirStatusAndTheIterateSoFar() {
    DemoProblem problem = Planted.gaussian(128, 256, 6, 1);
    RecoveryResult limited =
        solve(problem.a(), problem.c(), DEFAULTS, Settings.defaults().withMaxIterations(3));
    assertThat(limited.status()).isEqualTo(Status.ITERATION_LIMIT);
    assertThat(limited.iterations()).isEqualTo(3);
    assertThat(limited.residual()).isBetween(1e-6, 0.9);
    List<Progress> seen = new ArrayList<>();
    Settings cancelling =
        Settings.defaults().withListener(seen::add).withCancellation(() -> seen.size() == 4);
    RecoveryResult cancelled = solve(problem.a(), problem.c(), DEFAULTS, cancelling);
    assertThat(cancelled.status()).isEqualTo(Status.CANCELLED);
    assertThat(cancelled.residual()).isEqualTo(seen.getLast().measures().get("residual"));
    Settings hurried = Settings.defaults().withTimeLimit(Duration.ofNanos(1));
    assertThat(solve(problem.a(), problem.c(), DEFAULTS, hurried).status())
        .isEqualTo(Status.TIME_LIMIT);
  }

  @Test
  void badInputIsRefusedWithItsPlace() {
    double[][] good = {{1, 2, 3}, {4, 5, 7}};
    assertRefused(good, new double[3], DEFAULTS, "A has 2 rows, but c has 3");
    assertRefused(good, new double[] {1, Double.NaN}, DEFAULTS, "column 1 of c");
    assertRefused(
        new double[][] {{1, 2, 3}, {4, Double.POSITIVE_INFINITY, 6}},
        new double[2],
        DEFAULTS,
        "column 2 of A");
    assertRefused(
        new double[][] {{1, 2, 1e-200}, {4, 5, 1e-200}},
        new double[] {1, 1},
        DEFAULTS,
        "column 3 of A are too small");
    assertRefused(good, new double[2], DEFAULTS.withSparsity(3), "above A's 2 rows");
    assertRefused(
        good, new double[2], DEFAULTS.withMethod(RecoveryMethod.HTP), "needs the sparsity");
  }

  private static void assertRefused(
      double[][] a, double[] c, RecoveryOptions options, String message) {
    assertThatThrownBy(
            () -> solve(HostMatrix.ofRows(a), HostMatrix.ofVector(c), options, Settings.defaults()))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }
}
