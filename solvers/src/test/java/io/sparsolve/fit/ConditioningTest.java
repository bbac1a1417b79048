package io.sparsolve.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.sparsolve.Backend;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What {@code converged} is worth on nearly dependent features. */
class ConditioningTest {
  private static final Backend BACKEND = Backend.cpu();
  private static final FitOptions PLAIN = FitOptions.defaults();

  @AfterAll
  static void close() {
    BACKEND.close();
  }

  @Test
  void twoHundredProblemsReachTheMinimumOfEightyDigits() {
    for (int seed = 0; seed < 200; seed++) {
      double condition = Math.pow(10, 2 + seed / 19.9);
      Sample sample = graded(seed, condition, Loss.SQUARED, /* mixed= */ true);
      double ridge = seed % 3 == 0 ? Math.pow(condition, -2) : 0;
      FitResult fit = sample.fit(BACKEND, seed % 5 == 0, PLAIN.withPenalty(Penalty.L2, ridge));
      ExactSquares exact = new ExactSquares(sample, ridge);

      assertThat(fit.status()).as("seed %s", seed).isEqualTo(Status.CONVERGED);
      assertThat(new double[] {fit.objective(), exact.objective(fit)})
          .as("seed %s", seed)
          .containsExactly(
              new double[] {exact.minimum(), exact.minimum()}, within(1e-6 * exact.minimum()));
    }
  }

  @ParameterizedTest
  @EnumSource(Loss.class)
  void mixingTheFeaturesLeavesTheMinimum(Loss loss) {
    for (int seed = 0; seed < 6; seed++) {
      FitResult plain = graded(seed, 1, loss, /* mixed= */ false).fit(BACKEND, false, PLAIN);
      FitResult mixed = graded(seed, 1e9, loss, /* mixed= */ true).fit(BACKEND, false, PLAIN);

      assertThat(mixed.status()).isEqualTo(Status.CONVERGED);
      assertThat(mixed.objective()).isCloseTo(plain.objective(), within(1e-6));
    }
  }

  @Test
  void constraintsAndPenaltiesThatDoNotBindLeaveTheMinimum() {
    Sample sample = years();
    FitResult free = sample.fit(BACKEND, false, PLAIN);
    double[] w = free.coefficients();
    for (double[] row : sample.x) {
      Arrays.setAll(row, j -> row[j] * Math.signum(w[j]));
    }
    double least = new ExactSquares(sample, 0).minimum();

    for (FitOptions options :
        List.of(
            PLAIN.withNonNegative(true),
            PLAIN.withPenalty(Penalty.L1, 1e-20),
            PLAIN.withPenalty(Penalty.MCP, 1e-20),
            PLAIN.withPenalty(Penalty.L0, 1e-12))) {
      FitResult fit = sample.fit(BACKEND, false, options);
      assertThat(fit.status()).isEqualTo(Status.CONVERGED);
      assertThat(fit.objective()).isCloseTo(least, withinPercentage(1e-4));
    }
  }

  @Test
  void aTextbookMethodDoesNotMistakeShortStepsForAMinimum() {
    FitResult fit =
        years()
            .fit(
                BACKEND,
                false,
                PLAIN.withMethod(FitMethod.CYCLIC),
                Settings.defaults().withTolerance(1e-3).withMaxIterations(200));

    assertThat(fit.status()).isEqualTo(Status.ITERATION_LIMIT);
  }

  @Test
  void oneHugeEntryDoesNotHideTheOtherRows() {
    Sample sample = Sample.random(5, 60, 3, 1, Loss.LOGISTIC);
    sample.y[0] = 1;
    sample.x[0][0] = 1e3;
    double expected = sample.fit(BACKEND, false, PLAIN).objective();
    sample.x[0][0] = 1e13;

    assertThat(sample.fit(BACKEND, false, PLAIN).objective()).isCloseTo(expected, within(1e-9));
  }

  @Test
  void aSumOfRoundedColumnsIsNamedAsDependent() {
    Sample sample = Sample.random(6, 50, 4, 1, Loss.SQUARED);
    for (double[] row : sample.x) {
      row[0] += 1000;
      row[3] = row[0] + row[1];
    }
    FitResult fit = sample.fit(BACKEND, false, PLAIN);

    assertThat(fit.dependent()).containsExactly(3);
    assertThat(sample.violation(fit, 0, 0, true)).isLessThan(1e-7);
  }

  @Test
  void aTinyWeightOnFewRowsFindsTheSparseModel() {
    Sample sample = Sample.random(7, 60, 150, 1, Loss.SQUARED);
    Arrays.setAll(sample.y, i -> sample.x[i][4] - 2 * sample.x[i][90]);
    FitResult fit = sample.fit(BACKEND, false, PLAIN.withPenalty(Penalty.L1, 1e-8));

    assertThat(fit.status()).isEqualTo(Status.CONVERGED);
    assertThat(fit.objective()).isCloseTo(3e-8, withinPercentage(5));
  }

  private static Sample years() {
    SplittableRandom random = new SplittableRandom(1);
    double[][] x = new double[80][4];
    double[] y = new double[80];
    for (int i = 0; i < 80; i++) {
      int year = 2000 + i % 20;
      Arrays.setAll(x[i], j -> Math.pow(year, j + 1));
      y[i] = Math.cos(year / 2.5) + 0.1 * random.nextGaussian();
    }
    return new Sample(x, y, Loss.SQUARED);
  }

  /** Scales the features from 1 down to 1/condition, and then reflects the rows to hide that. */
  private static Sample graded(long seed, double condition, Loss loss, boolean mixed) {
    int p = 3 + (int) (seed % 5);
    Sample sample = Sample.random(seed, 100, p, 1, loss);
    double[] normal = new SplittableRandom(seed).doubles(p, 0.5, 1).toArray();
    double squares = Arrays.stream(normal).map(v -> v * v).sum();
    for (double[] row : sample.x) {
      Arrays.setAll(row, j -> row[j] * Math.pow(condition, j / (p - 1.0) - 1));
      double along =
          mixed
              ? 2 * IntStream.range(0, p).mapToDouble(j -> row[j] * normal[j]).sum() / squares
              : 0;
      Arrays.setAll(row, j -> row[j] - along * normal[j]);
    }
    return sample;
  }
}
