package io.sparsolve.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.sparsolve.Backend;
import io.sparsolve.BackendOptions;
import io.sparsolve.InvalidInputException;
import io.sparsolve.Matrix;
import io.sparsolve.Precision;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class WorkingSetTest {
  private static final FitOptions PLAIN = FitOptions.defaults();
  private static final FitOptions LASSO = PLAIN.withPenalty(Penalty.L1, 0.03);

  @AutoClose private static final Backend BACKEND = Backend.cpu();

  @Test
  void meetsTheOptimalityConditionsOfRandomProblems() {
    SplittableRandom random = new SplittableRandom(1);
    for (int seed = 0; seed < 120; seed++) {
      Loss loss = seed % 2 == 0 ? Loss.SQUARED : Loss.LOGISTIC;
      boolean sparse = random.nextBoolean();
      boolean intercept = random.nextBoolean();
      double l1 = seed % 5 == 0 ? 0 : Math.pow(10, -random.nextDouble(0.5, 4));
      double l2 = l1 > 0 && random.nextBoolean() ? 0 : Math.pow(10, -random.nextDouble(0, 4));
      Sample sample =
          Sample.random(
              seed,
              random.nextInt(15, 90),
              random.nextInt(1, seed % 4 == 0 ? 600 : 60),
              sparse ? 0.2 : 1,
              loss);
      FitResult fit =
          sample.fit(
              BACKEND,
              sparse,
              PLAIN
                  .withIntercept(intercept)
                  .withPenalty(Penalty.L1, l1)
                  .withPenalty(Penalty.L2, l2));

      assertThat(fit.status()).as("seed %d", seed).isEqualTo(Status.CONVERGED);
      assertThat(fit.iterations()).as("seed %d", seed).isLessThan(20);
      assertThat(fit.objective()).isCloseTo(sample.objective(fit, l1, l2), within(1e-11));
      // A ridge's gap is the square of the violation, divided by twice the weight.
      assertThat(sample.violation(fit, l1, l2, intercept))
          .as("seed %d", seed)
          .isLessThan(1e-7 + 1e-4 * Math.sqrt(l2));
    }
  }

  @ParameterizedTest
  @EnumSource(value = Loss.class, mode = EnumSource.Mode.EXCLUDE, names = "MULTINOMIAL")
  void theGapBoundsTheDistanceFromTheMinimum(Loss loss) {
    Sample sample = Sample.random(2, 80, 700, 1, loss);
    FitResult rough = sample.fit(BACKEND, false, LASSO, Settings.defaults().withMaxIterations(1));
    double excess = rough.objective() - sample.fit(BACKEND, false, LASSO).objective();

    assertThat(rough.status()).isEqualTo(Status.ITERATION_LIMIT);
    assertThat(excess).isPositive().isLessThanOrEqualTo(rough.gap().orElseThrow());
  }

  @ParameterizedTest
  @EnumSource(value = Loss.class, mode = EnumSource.Mode.EXCLUDE, names = "MULTINOMIAL")
  void solvesSetsTooLargeForTheirHessian(Loss loss) {
    Sample sample = Sample.random(3, 30, 3300, 1, loss);
    FitResult fit =
        sample.fit(
            BACKEND, false, PLAIN.withPenalty(Penalty.L2, 0.1).withPenalty(Penalty.L1, 1e-5));

    assertThat(fit.status()).isEqualTo(Status.CONVERGED);
    assertThat(sample.violation(fit, 1e-5, 0.1, true)).isLessThan(1e-5);
  }

  @ParameterizedTest
  @CsvSource({"false, F64", "true, F64", "false, F32"})
  void anElasticNetMayKeepFarMoreFeaturesThanRows(boolean sparse, Precision precision) {
    Sample sample = Sample.random(13, 20, 500, sparse ? 0.3 : 1, Loss.SQUARED);
    FitOptions net = PLAIN.withPenalty(Penalty.L2, 0.1).withPenalty(Penalty.L1, 1e-4);
    try (Backend backend =
        Backend.open(BackendOptions.defaults().withName("cpu").withPrecision(precision))) {
      FitResult fit = sample.fit(backend, sparse, net);

      assertThat(fit.status()).isEqualTo(Status.CONVERGED);
      assertThat(Arrays.stream(fit.coefficients()).filter(w -> w != 0).count()).isGreaterThan(200);
      assertThat(sample.violation(fit, 1e-4, 0.1, true))
          .isLessThan(precision == Precision.F64 ? 1e-5 : 3e-3);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void standardisingEqualsFittingScaledFeatures(boolean sparse) {
    Sample sample = Sample.random(4, 60, 12, 0.6, Loss.SQUARED);
    Sample scaled = Sample.random(4, 60, 12, 0.6, Loss.SQUARED);
    double[] deviations = new double[12];
    for (int j = 0; j < 12; j++) {
      int column = j;
      double mean = Arrays.stream(sample.x).mapToDouble(row -> row[column]).average().orElseThrow();
      deviations[j] =
          Math.sqrt(
              Arrays.stream(sample.x)
                  .mapToDouble(row -> Math.pow(row[column] - mean, 2))
                  .average()
                  .orElseThrow());
      Arrays.stream(scaled.x).forEach(row -> row[column] /= deviations[column]);
    }
    FitResult fit = sample.fit(BACKEND, sparse, LASSO.withStandardising(true));
    FitResult expected = scaled.fit(BACKEND, false, LASSO);
    double[] w = expected.coefficients();
    Arrays.setAll(w, j -> w[j] / deviations[j]);

    assertThat(fit.coefficients()).containsExactly(w, within(1e-8));
    assertThat(fit.intercept()).isCloseTo(expected.intercept(), within(1e-8));
  }

  @Test
  void aHugeMeanCostsNoAccuracy() {
    Sample sample = Sample.random(5, 60, 5, 1, Loss.SQUARED);
    FitResult expected = sample.fit(BACKEND, false, LASSO.withStandardising(true));
    Arrays.stream(sample.x).forEach(row -> row[0] += 1e9);
    FitResult fit = sample.fit(BACKEND, false, LASSO.withStandardising(true));

    assertThat(fit.status()).isEqualTo(Status.CONVERGED);
    assertThat(fit.coefficients()).containsExactly(expected.coefficients(), within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"SQUARED,false", "SQUARED,true", "LOGISTIC,false", "LOGISTIC,true"})
  void copesWithConstantEmptyAndRepeatedColumns(Loss loss, boolean sparse) {
    Sample sample = Sample.random(6, 150, 7, 1, loss);
    for (double[] row : sample.x) {
      row[3] = 0.1;
      row[4] = 0;
      row[5] = row[0];
    }
    for (FitOptions options :
        List.of(PLAIN, LASSO, PLAIN.withPenalty(Penalty.L2, 0.1), PLAIN.withStandardising(true))) {
      FitResult fit = sample.fit(BACKEND, sparse, options);

      assertThat(fit.status()).isEqualTo(Status.CONVERGED);
      assertThat(fit.separable()).isFalse();
      assertThat(Arrays.copyOfRange(fit.coefficients(), 3, 5)).containsOnly(0);
      assertThat(
              sample.violation(fit, options.weight(Penalty.L1), options.weight(Penalty.L2), true))
          .isLessThan(1e-5);
    }
  }

  @Test
  void solvesNearlyDependentFeaturesWithoutAPenalty() {
    double[][] powers = new double[100][6];
    double[] y = new double[100];
    for (int i = 0; i < 100; i++) {
      double t = i / 100.0;
      Arrays.setAll(powers[i], j -> Math.pow(t, j + 1));
      y[i] = 2 + Arrays.stream(powers[i]).sum();
    }
    FitResult fit =
        new Sample(powers, y, Loss.SQUARED)
            .fit(BACKEND, false, PLAIN, Settings.defaults().withTolerance(1e-13));

    assertThat(fit.gap().orElseThrow()).isLessThan(1e-12);
    assertThat(fit.coefficients()).containsExactly(new double[] {1, 1, 1, 1, 1, 1}, within(1e-5));
  }

  @Test
  void aConstantTargetIsAllIntercept() {
    Sample sample = Sample.random(7, 30, 4, 1, Loss.SQUARED);
    Arrays.fill(sample.y, 0.1);
    FitResult fit = sample.fit(BACKEND, false, PLAIN);

    assertThat(fit.status()).isEqualTo(Status.CONVERGED);
    assertThat(fit.coefficients()).containsOnly(0);
    assertThat(fit.intercept()).isEqualTo(0.1);
  }

  @Test
  void saysWhenClassesAreSeparable() {
    Sample sample = Sample.random(8, 80, 4, 1, Loss.LOGISTIC);
    for (int i = 0; i < 80; i++) {
      sample.x[i][3] = i < 10 && sample.y[i] > 0 ? 1 : 0;
    }
    FitResult some = sample.fit(BACKEND, false, PLAIN);
    Arrays.setAll(sample.y, i -> sample.x[i][0] > 0.2 ? 1 : -1);
    FitResult all = sample.fit(BACKEND, false, PLAIN);
    FitResult penalised = sample.fit(BACKEND, false, LASSO);

    assertThat(List.of(some.separable(), all.separable(), penalised.separable()))
        .containsExactly(true, true, false);
    assertThat(List.of(some.status(), all.status(), penalised.status()))
        .containsExactly(Status.CONVERGED, Status.STALLED, Status.CONVERGED);
  }

  @ParameterizedTest
  @CsvSource({
    "L0,SQUARED,0.03",
    "MCP,SQUARED,0.2",
    "SCAD,SQUARED,0.2",
    "L0,LOGISTIC,0.02",
    "MCP,LOGISTIC,0.08",
    "SCAD,LOGISTIC,0.08"
  })
  void concavePenaltiesFindTheTrueFeaturesWithoutBias(Penalty penalty, Loss loss, double weight) {
    Sample sample = Sample.random(9, 500, 80, 1, loss);
    for (boolean sparse : new boolean[] {false, true}) {
      FitResult fit =
          sample.fit(BACKEND, sparse, PLAIN.withPenalty(penalty, weight).withStandardising(true));

      assertThat(fit.status()).isEqualTo(Status.CONVERGED);
      assertThat(IntStream.range(0, 80).filter(j -> fit.coefficients()[j] != 0))
          .containsExactly(0, 1, 2);
      assertThat(Arrays.copyOf(sample.gradient(fit), 3))
          .containsExactly(new double[3], within(1e-8));
    }
  }

  @Test
  void worksInSinglePrecision() {
    try (Backend single =
        Backend.open(BackendOptions.defaults().withName("cpu").withPrecision(Precision.F32))) {
      for (Loss loss : EnumSet.complementOf(EnumSet.of(Loss.MULTINOMIAL))) {
        Sample sample = Sample.random(10, 200, 300, 1, loss);
        FitResult fit = sample.fit(single, false, LASSO);

        assertThat(fit.status()).isEqualTo(Status.CONVERGED);
        assertThat(fit.objective())
            .isCloseTo(sample.fit(BACKEND, false, LASSO).objective(), within(1e-5));
      }
    }
  }

  @Test
  void stopsWhenAskedAndWhenRoundingAllowsNoMore() {
    Sample sample = Sample.random(11, 50, 20, 1, Loss.LOGISTIC);
    FitResult cancelled =
        sample.fit(BACKEND, false, LASSO, Settings.defaults().withCancellation(() -> true));

    assertThat(cancelled.status()).isEqualTo(Status.CANCELLED);
    assertThat(cancelled.objective())
        .isCloseTo(sample.objective(cancelled, 0.03, 0), within(1e-14));
    assertThat(
            sample
                .fit(
                    BACKEND,
                    false,
                    PLAIN.withPenalty(Penalty.MCP, 0.1),
                    Settings.defaults().withTolerance(0))
                .iterations())
        .isLessThan(60);
  }

  @Test
  void refusesWhatCannotBeFitted() {
    Sample sample = Sample.random(12, 20, 3, 1, Loss.SQUARED);
    Matrix x = BACKEND.matrix(sample.x);
    assertThatThrownBy(() -> Fit.solve(x, new double[3], PLAIN))
        .hasMessageContaining("3 targets with 20 rows");
    assertThatThrownBy(() -> Fit.solve(x, sample.y, PLAIN.withLoss(Loss.LOGISTIC)))
        .hasMessageContaining("-1 or 1");
    sample.x[4][1] = Double.NaN;
    assertThatThrownBy(() -> sample.fit(BACKEND, false, LASSO))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("feature 2");
  }
}
