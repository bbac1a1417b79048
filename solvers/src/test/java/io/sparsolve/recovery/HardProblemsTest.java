package io.sparsolve.recovery;

import static io.sparsolve.recovery.Planted.assertRecovered;
import static io.sparsolve.recovery.Planted.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sparsolve.Backend;
import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.LinearOperator;
import io.sparsolve.Operators;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.recovery.internal.DemoProblem;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The default, with no options, on what is harder than a Gaussian matrix and a few non-zeros. */
class HardProblemsTest {
  @Test
  void gaussianAmplitudesBeyondOmpAndL1() {
    assertThat(recovered(seed -> Planted.gaussian(512, 1024, 246, seed))).isGreaterThanOrEqualTo(9);
    DemoProblem first = Planted.gaussian(512, 1024, 246, 0);
    RecoveryOptions omp =
        RecoveryOptions.defaults().withMethod(RecoveryMethod.OMP).withSparsity(246);
    assertThat(solve(first, omp).exact()).isFalse();
  }

  @Test
  void equalAmplitudes() {
    assertThat(
            recovered(
                seed ->
                    Planted.of(
                        512, 1024, 164, seed, Planted.GAUSSIAN, r -> r.nextBoolean() ? 1 : -1)))
        .isGreaterThanOrEqualTo(9);
  }

  static Stream<Arguments> matrices() {
    return Stream.of(
        matrix("zeros and ones", (a, i, j) -> a.get(i, j) > 0 ? 1 : 0),
        matrix("all positive", (a, i, j) -> 5 + Math.abs(a.get(i, j))),
        matrix(
            "column norms over six decades",
            (a, i, j) -> a.get(i, j) * Math.pow(10, j % 61 / 10.0 - 3)),
        matrix("row norms over six decades", (a, i, j) -> a.get(i, j) * Math.pow(10, i % 7 - 3)),
        matrix(
            "neighbours correlated 0.9",
            (a, i, j) ->
                j == 0 ? a.get(i, j) : 0.9 * a.get(i, j - 1) + Math.sqrt(0.19) * a.get(i, j)),
        matrix("each row twice", (a, i, j) -> a.get(i % 256, j)),
        matrix("some zero rows", (a, i, j) -> i < 100 ? 0 : a.get(i, j)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("matrices")
  void awkwardMatrices(String name, Planted.Entry entry) {
    for (int seed = 0; seed < 3; seed++) {
      DemoProblem problem = Planted.of(512, 1024, 26, seed, entry, SplittableRandom::nextGaussian);
      assertRecovered(solve(problem), problem, 1e-9);
    }
  }

  @ParameterizedTest
  @EnumSource(
      value = RecoveryMethod.class,
      names = {"AUTO", "OMP"})
  void ofDuplicateColumnsOneIsUsedAndZeroColumnsNone(RecoveryMethod method) {
    Planted.Entry twins = (a, i, j) -> j < 150 ? a.get(i, j) : j < 300 ? -2 * a.get(i, j - 150) : 0;
    DemoProblem problem = Planted.of(100, 320, 8, 4, twins, SplittableRandom::nextGaussian);
    long distinct =
        Arrays.stream(Planted.support(problem.signal()))
            .filter(j -> j < 300)
            .map(j -> j % 150)
            .distinct()
            .count();
    RecoveryResult result = solve(problem, RecoveryOptions.defaults().withMethod(method));
    assertThat(result.exact()).as("either twin would do").isFalse();
    assertThat(result.status()).isEqualTo(Status.STALLED);
    assertThat(result.nonzeros()).isEqualTo(distinct);
    assertThat(Planted.norm(Planted.residual(problem.a(), result.solution(), problem.c())))
        .isLessThan(1e-12);
  }

  @Test
  void tallSystems() {
    DemoProblem sparse = Planted.gaussian(300, 80, 30, 1);
    assertRecovered(solve(sparse), sparse, 1e-12);
    DemoProblem dense = Planted.gaussian(300, 80, 80, 1);
    RecoveryResult result = solve(dense);
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.exact()).isFalse();
    assertThat(Planted.error(result.solution(), dense.signal())).isLessThan(1e-12);
  }

  @Test
  void sparseStorageGivesTheDenseAnswer() {
    DemoProblem problem =
        Planted.of(
            300,
            600,
            15,
            2,
            (a, i, j) -> Math.abs(a.get(i, j)) > 1.8 ? a.get(i, j) : 0,
            SplittableRandom::nextGaussian);
    double[] entries = problem.a().toArray();
    int[] stored = Planted.support(problem.a());
    HostSparseMatrix a =
        HostSparseMatrix.ofEntries(
            300,
            600,
            Arrays.stream(stored).map(k -> k % 300).toArray(),
            Arrays.stream(stored).map(k -> k / 300).toArray(),
            Arrays.stream(stored).mapToDouble(k -> entries[k]).toArray());
    assertRecovered(
        solve(a, problem.c(), RecoveryOptions.defaults(), Settings.defaults()), problem, 1e-12);
  }

  /** The support is far too large to gather, so least squares and the rank check both iterate. */
  @Test
  void aMatrixFreeOperator() {
    int length = 1 << 16;
    SplittableRandom random = new SplittableRandom(1);
    int[] frequencies = random.ints(0, length).distinct().limit(length / 4).toArray();
    double[] signal = new double[length];
    random.ints(0, length).distinct().limit(1100).forEach(i -> signal[i] = random.nextGaussian());
    try (Backend backend = Backend.cpu()) {
      LinearOperator dct = Operators.subsampledDct(backend, length, frequencies);
      double[] c = Operators.apply(dct, signal);
      RecoveryResult result = Recovery.solve(dct, backend.vector(c));
      assertThat(result.exact()).isTrue();
      assertThat(result.nonzeros()).isEqualTo(1100);
      assertThat(result.solution().toArray()).containsExactly(signal, within(1e-12));

      double sigma = 0.01 * Planted.norm(c) / Math.sqrt(c.length);
      Arrays.setAll(c, i -> c[i] + sigma * random.nextGaussian());
      RecoveryResult noisy = Recovery.solve(dct, backend.vector(c));
      assertThat(noisy.status()).isEqualTo(Status.CONVERGED);
      assertThat(noisy.noise()).isCloseTo(sigma, within(0.05 * sigma));
      assertThat(Planted.error(noisy.solution(), HostMatrix.ofVector(signal))).isLessThan(0.004);
    }
  }

  @Test
  void nonNegativityReachesFurther() {
    DemoProblem problem = Planted.of(128, 256, 60, 3, Planted.GAUSSIAN, _ -> 1);
    assertThat(solve(problem).exact()).isFalse();
    assertRecovered(
        solve(problem, RecoveryOptions.defaults().withNonNegative(true)), problem, 1e-12);
  }

  @ParameterizedTest
  @EnumSource(RecoveryMethod.class)
  void nonNegativityHoldsEvenAgainstTheData(RecoveryMethod method) {
    RecoveryOptions options =
        RecoveryOptions.defaults().withMethod(method).withNonNegative(true).withSparsity(6);
    RecoveryResult result = solve(Planted.gaussian(40, 80, 6, 1), options);
    assertThat(Arrays.stream(result.solution().toArray()).min().orElseThrow()).isZero();
    assertThat(result.exact()).isFalse();
  }

  private static Arguments matrix(String name, Planted.Entry entry) {
    return Arguments.of(name, entry);
  }

  private static int recovered(IntFunction<DemoProblem> problems) {
    int count = 0;
    for (int seed = 0; seed < 10; seed++) {
      DemoProblem problem = problems.apply(seed);
      RecoveryResult result = solve(problem);
      if (result.exact()) {
        assertRecovered(result, problem, 1e-12);
        count++;
      }
    }
    return count;
  }
}
