package io.sparsolve.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sparsolve.Backend;
import io.sparsolve.Scope;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The best subset, against fitting every one. */
class SubsetTest {
  private static final Backend BACKEND = Backend.cpu();
  private static final FitOptions PLAIN = FitOptions.defaults();

  @AfterAll
  static void close() {
    BACKEND.close();
  }

  @ParameterizedTest
  @CsvSource({
    "SQUARED, 0, false",
    "SQUARED, 0.3, true",
    "LOGISTIC, 0.01, false",
    "POISSON, 0, true"
  })
  void everySizeAndWeightGivesTheExhaustiveOptimum(Loss loss, double ridge, boolean sparse) {
    int p = 8;
    Sample sample = Sample.random(1, 50, p, 0.9, loss);
    for (double[] row : sample.x) {
      row[6] = row[0] - row[1] / 2 + row[6] / 4;
      row[7] = row[3] + row[4];
    }
    FitOptions options = PLAIN.withPenalty(Penalty.L2, ridge);
    double[] least = new double[p + 1];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    for (long mask = 0; mask < 1 << p; mask++) {
      int size = Long.bitCount(mask);
      least[size] =
          Math.min(
              least[size],
              only(sample, BitSet.valueOf(new long[] {mask}))
                  .fit(BACKEND, false, options)
                  .objective());
    }

    for (int size = 1; size <= p; size++) {
      double weight = Math.pow(3, -size);
      FitResult bySize = sample.fit(BACKEND, sparse, options.withSubsetSize(size));
      FitResult byWeight = sample.fit(BACKEND, sparse, options.withPenalty(Penalty.L0, weight));

      assertThat(bySize.provenBest() && byWeight.provenBest()).isTrue();
      assertThat(sample.objective(bySize, 0, ridge)).isCloseTo(least[size], within(1e-8));
      assertThat(byWeight.objective())
          .isCloseTo(
              IntStream.rangeClosed(0, p)
                  .mapToDouble(k -> least[k] + weight * k)
                  .min()
                  .orElseThrow(),
              within(1e-8));
    }
  }

  @Test
  void swapsGetPastADecoyAmongManyFeatures() {
    Sample sample = Sample.random(2, 80, 400, 1, Loss.SQUARED);
    for (int i = 0; i < 80; i++) {
      sample.y[i] = sample.x[i][30] + sample.x[i][60] + sample.x[i][90];
      sample.x[i][7] = sample.y[i] + sample.x[i][7] / 2;
    }
    FitResult fit = sample.fit(BACKEND, false, PLAIN.withSubsetSize(3));

    assertThat(IntStream.range(0, 400).filter(j -> fit.coefficients()[j] != 0))
        .containsExactly(30, 60, 90);
    assertThat(fit.provenBest()).isFalse();
  }

  @Test
  void crossValidationChoosesTheSize() {
    Sample sample = Sample.random(3, 200, 15, 1, Loss.SQUARED);
    PathResult path =
        path(
            sample,
            PLAIN.withSubsetSize(8),
            PathOptions.along(Penalty.L0).withFolds(5).withOneStandardError(true));

    assertThat(path.weights()[path.chosen()]).isEqualTo(3);
  }

  @ParameterizedTest
  @EnumSource(
      value = Penalty.class,
      names = {"L0", "MCP", "SCAD"})
  void separableClassesStillGiveAModel(Penalty penalty) {
    Sample sample = Sample.random(4, 40, 60, 1, Loss.LOGISTIC);
    for (int i = 0; i < 40; i++) {
      sample.x[i][9] += 5 * sample.y[i];
    }
    PathResult path =
        path(
            sample,
            PLAIN.withStandardising(true),
            PathOptions.along(penalty).withLength(10).withFolds(4));

    assertThat(path.status()).isEqualTo(Status.CONVERGED);
    assertThat(path.coefficients()[9]).isPositive();
    assertThat(path.heldOutLosses()[path.chosen()]).isLessThan(0.2);
    assertThat(path.optionsAt(0).orElseThrow().weight(Penalty.L2))
        .isCloseTo(1 / 40.0, within(1e-12));
  }

  @Test
  void givenFoldsAreJudgedByErrorsAndByRanks() {
    Sample sample = Sample.random(5, 60, 5, 1, Loss.LOGISTIC);
    PathOptions folds =
        PathOptions.along(Penalty.L1)
            .withL1Ratio(0.25)
            .withWeights(new double[] {0.08})
            .withFoldOfRow(IntStream.range(0, 60).map(i -> i < 30 ? 7 : 3).toArray());
    double wrong = 0;
    double misranked = 0;
    for (int first : new int[] {0, 30}) {
      Sample rest =
          new Sample(
              Arrays.copyOfRange(sample.x, 30 - first, 60 - first),
              Arrays.copyOfRange(sample.y, 30 - first, 60 - first),
              Loss.LOGISTIC);
      FitResult fit =
          rest.fit(
              BACKEND, false, PLAIN.withPenalty(Penalty.L1, 0.02).withPenalty(Penalty.L2, 0.06));
      IntToDoubleFunction score = i -> sample.score(i, fit.coefficients(), fit.intercept());
      double[] high =
          IntStream.range(first, first + 30)
              .filter(i -> sample.y[i] > 0)
              .mapToDouble(score)
              .toArray();
      double[] low =
          IntStream.range(first, first + 30)
              .filter(i -> sample.y[i] < 0)
              .mapToDouble(score)
              .toArray();
      wrong +=
          (Arrays.stream(high).filter(z -> z < 0).count()
                  + Arrays.stream(low).filter(z -> z > 0).count())
              / 60.0;
      misranked +=
          Arrays.stream(high).map(z -> Arrays.stream(low).filter(other -> other > z).count()).sum()
              / (2.0 * high.length * low.length);
    }

    assertThat(path(sample, PLAIN, folds.withCriterion(FoldCriterion.ERROR)).heldOutLosses()[0])
        .isCloseTo(wrong, within(1e-12));
    assertThat(path(sample, PLAIN, folds.withCriterion(FoldCriterion.AUC)).heldOutLosses()[0])
        .isCloseTo(misranked, within(1e-12));
  }

  private static PathResult path(Sample sample, FitOptions options, PathOptions path) {
    try (Scope scope = BACKEND.scope()) {
      return Fit.path(
          scope.operator(sample.data(false)),
          sample.y,
          options.withLoss(sample.loss),
          path,
          Settings.defaults());
    }
  }

  private static Sample only(Sample sample, BitSet kept) {
    double[][] x =
        Arrays.stream(sample.x)
            .map(
                row ->
                    IntStream.range(0, row.length)
                        .mapToDouble(j -> kept.get(j) ? row[j] : 0)
                        .toArray())
            .toArray(double[][]::new);
    return new Sample(x, sample.y, sample.loss);
  }
}
