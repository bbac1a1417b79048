package io.sparsolve.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.sparsolve.Backend;
import io.sparsolve.InvalidInputException;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The losses and the options that shape an objective, against optimality conditions. */
class ObjectivesTest {
  private static final Backend BACKEND = Backend.cpu();
  private static final FitOptions PLAIN = FitOptions.defaults();

  @AfterAll
  static void close() {
    BACKEND.close();
  }

  private static final double L1 = 0.04;
  private static final FitOptions LASSO = PLAIN.withPenalty(Penalty.L1, L1);
  private static final Settings TIGHT = Settings.defaults().withTolerance(1e-12);

  @ParameterizedTest
  @EnumSource(FitMethod.class)
  void everyMethodFitsHuber(FitMethod method) {
    Sample sample = Sample.random(1, 120, 6, 1, Loss.HUBER);
    sample.y[3] += 50;
    FitResult fit = sample.fit(BACKEND, false, LASSO.withMethod(method));

    assertThat(fit.status()).isEqualTo(Status.CONVERGED);
    FitResult exact = sample.fit(BACKEND, false, LASSO, TIGHT);
    assertThat(sample.violation(exact, L1, 0, true)).isLessThan(1e-7);
    assertThat(sample.objective(fit, L1, 0))
        .isCloseTo(exact.objective(), within(method == FitMethod.SGD ? 2e-3 : 1e-9));
  }

  @ParameterizedTest
  @EnumSource(Loss.class)
  void aWeightCountsARowThatOften(Loss loss) {
    for (boolean sparse : new boolean[] {false, true}) {
      Sample sample = Sample.random(2, 90, 8, 0.6, loss);
      int[] rows =
          IntStream.range(0, 90).flatMap(i -> IntStream.range(0, i % 3).map(_ -> i)).toArray();
      Sample repeated =
          new Sample(
              Arrays.stream(rows).mapToObj(i -> sample.x[i]).toArray(double[][]::new),
              Arrays.stream(rows).mapToDouble(i -> sample.y[i]).toArray(),
              loss);
      FitOptions options = LASSO.withStandardising(true);
      double[] weights = IntStream.range(0, 90).mapToDouble(i -> i % 3).toArray();

      assertThat(sample.fit(BACKEND, sparse, options.withRowWeights(weights)).objective())
          .isCloseTo(repeated.fit(BACKEND, sparse, options).objective(), within(1e-9));
    }
  }

  @ParameterizedTest
  @EnumSource(value = Loss.class, mode = EnumSource.Mode.EXCLUDE, names = "MULTINOMIAL")
  void anOffsetIsAFeatureWithTheCoefficientOne(Loss loss) {
    Sample sample = Sample.random(3, 90, 8, 1, loss);
    FitOptions options = LASSO.withUnpenalised(0);
    FitResult free = sample.fit(BACKEND, false, options, TIGHT);
    double[] offsets =
        Arrays.stream(sample.x).mapToDouble(row -> row[0] * free.coefficients()[0]).toArray();
    double[] gradient = sample.gradient(free);
    Arrays.stream(sample.x).forEach(row -> row[0] = 0);

    assertThat(gradient[0]).isCloseTo(0, within(1e-9));
    assertThat(sample.fit(BACKEND, false, LASSO.withOffsets(offsets)).objective())
        .isCloseTo(free.objective(), within(1e-9));
  }

  @ParameterizedTest
  @EnumSource(value = Loss.class, mode = EnumSource.Mode.EXCLUDE, names = "MULTINOMIAL")
  void groupsEnterAndLeaveTogether(Loss loss) {
    Sample sample = Sample.random(4, 80, 30, 0.7, loss);
    int[] groups = IntStream.range(0, 30).map(j -> j % 10).toArray();
    for (boolean sparse : new boolean[] {false, true}) {
      FitResult fit =
          sample.fit(
              BACKEND, sparse, PLAIN.withPenalty(Penalty.L1, 0.15).withGroups(groups), TIGHT);
      double[] w = fit.coefficients();
      double[] gradient = sample.gradient(fit);
      double weight = 0.15 * Math.sqrt(3);
      for (int g = 0; g < 10; g++) {
        double norm = Math.hypot(w[g], Math.hypot(w[g + 10], w[g + 20]));
        assertThat(Math.hypot(gradient[g], Math.hypot(gradient[g + 10], gradient[g + 20])))
            .isLessThan(weight + 1e-6);
        for (int j = g; norm > 0 && j < 30; j += 10) {
          assertThat(gradient[j]).isCloseTo(-weight * w[j] / norm, within(1e-5));
        }
      }
      assertThat(Arrays.stream(w).filter(entry -> entry != 0).count()).isBetween(3L, 27L);
    }
  }

  @ParameterizedTest
  @CsvSource({"false, 0.02, 0, 40", "true, 0.02, 0.1, 40", "false, 0, 0.01, 10", "true, 0, 0, 4"})
  void aMultinomialMeetsItsOptimalityConditions(boolean sparse, double l1, double l2, int p) {
    Sample sample = Sample.random(5, 150, p, 0.8, Loss.MULTINOMIAL);
    FitResult fit =
        sample.fit(
            BACKEND, sparse, PLAIN.withPenalty(Penalty.L1, l1).withPenalty(Penalty.L2, l2), TIGHT);
    double[] w = fit.coefficients();
    double[] gradient = new double[w.length];
    for (int i = 0; i < 150; i++) {
      double[] row = sample.x[i];
      double[] odds = fit.intercepts();
      Arrays.setAll(
          odds,
          k ->
              Math.exp(
                  odds[k] + IntStream.range(0, p).mapToDouble(j -> row[j] * w[k * p + j]).sum()));
      for (int j = 0; j < w.length; j++) {
        gradient[j] +=
            row[j % p]
                * (odds[j / p] / Arrays.stream(odds).sum() - (j / p == (int) sample.y[i] ? 1 : 0))
                / 150;
      }
    }

    assertThat(fit.status()).isEqualTo(Status.CONVERGED);
    for (int j = 0; j < w.length; j++) {
      assertThat(gradient[j] + l2 * w[j] + l1 * Math.signum(w[j]))
          .isCloseTo(0, within(w[j] == 0 ? l1 + 1e-6 : 1e-6));
    }
  }

  @ParameterizedTest
  @CsvSource({"SQUARED, 30", "SQUARED, 200", "LOGISTIC, 200", "POISSON, 200", "HUBER, 200"})
  void aRidgeIsFactorisedTallOrWide(Loss loss, int columns) {
    Sample sample = Sample.random(6, 60, columns, 1, loss);
    FitResult fit = sample.fit(BACKEND, false, PLAIN.withPenalty(Penalty.L2, 1e-3), TIGHT);

    assertThat(fit.iterations()).isLessThan(loss == Loss.SQUARED ? 3 : 30);
    assertThat(sample.violation(fit, 0, 1e-3, true)).isLessThan(1e-6);
  }

  @Test
  void combinationsThatCannotWorkAreRefusedByName() {
    Sample sample = Sample.random(7, 20, 3, 1, Loss.MULTINOMIAL);
    Map.of(
            "offset", PLAIN.withOffsets(new double[20]),
            "groups", LASSO.withGroups(new int[3]),
            "sparsity", PLAIN.withSubsetSize(1),
            "working-set", PLAIN.withMethod(FitMethod.SGD),
            "nonnegative", PLAIN.withUnpenalised(0).withNonNegative(true),
            "2 weights for 20 rows", PLAIN.withRowWeights(new double[] {1, 1}))
        .forEach(
            (name, options) ->
                assertThatThrownBy(() -> sample.fit(BACKEND, false, options))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContaining(name));
  }
}
