package io.sparsolve.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparsolve.HostMatrix;
import io.sparsolve.Precision;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.recovery.internal.DemoProblem;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The smallest problems that take the path of the large ones. */
class LargeProblemsTest {
  private static final int ROWS = 2050;
  private static final int COLUMNS = 4099;
  private static final HostMatrix A =
      DemoProblem.gaussianMatrix(ROWS, COLUMNS, new SplittableRandom(1), Precision.F64);

  private static DemoProblem plant(HostMatrix a, int nonzeros) {
    SplittableRandom random = new SplittableRandom(nonzeros);
    return DemoProblem.of(
        a, DoubleStream.generate(random::nextGaussian).limit(nonzeros).toArray(), random);
  }

  @ParameterizedTest
  @EnumSource(HostMatrix.Order.class)
  void aCrowdedSignalIsExactToDoublePrecision(HostMatrix.Order order) {
    DemoProblem problem = plant(Planted.copy(A, 1, Precision.F64, order), 820);
    RecoveryResult result = Planted.solve(problem);
    assertThat(result.method()).isEqualTo("amp");
    Planted.assertRecovered(result, problem, 1e-14);
  }

  @ParameterizedTest
  @ValueSource(ints = {40, 400})
  void noiseCostsLittleAgainstKnowingTheSupport(int nonzeros) {
    DemoProblem problem = plant(A, nonzeros);
    Planted.addNoise(problem, 0.01, 1);
    RecoveryResult result = Planted.solve(problem);
    double error = Planted.error(result.solution(), problem.signal());
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(error).isLessThan(1.2 * Planted.error(Planted.oracle(problem), problem.signal()));
    assertThat(result.estimatedError()).isBetween(error / 1.5, 1.5 * error);
    double residual =
        Planted.norm(Planted.residual(A, result.solution(), problem.c()))
            / Planted.norm(problem.c().toArray());
    assertThat(result.residual()).isBetween(residual - 1e-12, residual + 1e-12);
  }

  @Test
  void aBlockGivesEachColumnItsOwnAnswer() {
    List<DemoProblem> problems =
        IntStream.of(20, 30, 0, 50, 60, 300, 35).mapToObj(k -> plant(A, k)).toList();
    Planted.addNoise(problems.getLast(), 0.01, 1);
    double[] c = problems.stream().flatMapToDouble(p -> Arrays.stream(p.c().toArray())).toArray();
    RecoveryResult result =
        Planted.solve(
            A, HostMatrix.ofColumns(c, ROWS, 7), RecoveryOptions.defaults(), Settings.defaults());
    double[] x = result.solution().toArray();
    for (int j = 0; j < 7; j++) {
      double[] gap = problems.get(j).signal().toArray();
      for (int i = 0; i < COLUMNS; i++) {
        gap[i] -= x[j * COLUMNS + i];
      }
      assertThat(result.columns().get(j).exact()).isEqualTo(j < 6);
      assertThat(Planted.norm(gap)).isLessThan(j < 6 ? 1e-12 : 0.015);
    }
  }

  @Test
  void aMatrixThatDoesNotSuitMessagePassingIsHandedOver() {
    DemoProblem problem =
        Planted.of(
            ROWS,
            COLUMNS,
            40,
            1,
            (a, i, j) -> j == 0 ? a.get(i, j) : 0.9 * a.get(i, j - 1) + 0.44 * a.get(i, j),
            _ -> 1);
    Planted.assertRecovered(Planted.solve(problem), problem, 1e-13);
  }

  @Test
  void entriesBeyondTheRangeOfTheBytesDoNoHarm() {
    DemoProblem problem =
        Planted.of(
            ROWS,
            COLUMNS,
            400,
            1,
            (a, i, j) -> Math.pow(a.get(i, j), 3),
            SplittableRandom::nextGaussian);
    Planted.assertRecovered(Planted.solve(problem), problem, 1e-13);
  }

  @Test
  void aCancellationEndsAFactorisation() {
    DemoProblem problem = plant(A, 40);
    AtomicInteger asked = new AtomicInteger();
    Settings settings = Settings.defaults().withCancellation(() -> asked.incrementAndGet() > 3);
    RecoveryResult result =
        Planted.solve(
            A,
            problem.c(),
            RecoveryOptions.defaults().withMethod(RecoveryMethod.BASIS_PURSUIT),
            settings);
    assertThat(result.status()).isEqualTo(Status.CANCELLED);
    assertThat(result.iterations()).isZero();
  }
}
