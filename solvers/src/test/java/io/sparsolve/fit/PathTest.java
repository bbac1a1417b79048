package io.sparsolve.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sparsolve.Backend;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class PathTest {
  @AutoClose private static final Backend BACKEND = Backend.cpu();

  @ParameterizedTest
  @EnumSource(value = Loss.class, mode = EnumSource.Mode.EXCLUDE, names = "MULTINOMIAL")
  void startsEmptyAndMatchesSeparateFits(Loss loss) {
    Sample sample = Sample.random(1, 70, 400, 1, loss);
    PathResult path =
        path(sample, false, FitOptions.defaults(), PathOptions.along(Penalty.L1).withLength(12));

    assertThat(path.status()).isEqualTo(Status.CONVERGED);
    assertThat(path.coefficientsAt(0)).containsOnly(0);
    assertThat(Arrays.stream(path.coefficientsAt(1)).anyMatch(entry -> entry != 0)).isTrue();
    for (int k : new int[] {3, 11}) {
      FitResult alone =
          sample.fit(
              BACKEND, false, FitOptions.defaults().withPenalty(Penalty.L1, path.weights()[k]));
      assertThat(path.coefficientsAt(k)).containsExactly(alone.coefficients(), within(1e-6));
      assertThat(path.interceptAt(k)).isCloseTo(alone.intercept(), within(1e-6));
    }
  }

  @ParameterizedTest
  @CsvSource({"SQUARED,false", "SQUARED,true", "LOGISTIC,false", "LOGISTIC,true"})
  void leaveOneOutEqualsRefittingWithoutEachRow(Loss loss, boolean sparse) {
    int rows = 16;
    Sample sample = Sample.random(2, rows, 6, 0.7, loss);
    FitOptions options = FitOptions.defaults().withPenalty(Penalty.L1, 0.05);
    PathResult path =
        path(sample, sparse, options, PathOptions.along(Penalty.L1).withLength(3).withFolds(rows));
    double total = 0;
    for (int left = 0; left < rows; left++) {
      int[] kept =
          IntStream.concat(IntStream.range(0, left), IntStream.range(left + 1, rows)).toArray();
      Sample rest =
          new Sample(
              Arrays.stream(kept).mapToObj(i -> sample.x[i]).toArray(double[][]::new),
              Arrays.stream(kept).mapToDouble(i -> sample.y[i]).toArray(),
              loss);
      FitResult fit = rest.fit(BACKEND, false, options);
      total += sample.rowLoss(left, fit.coefficients(), fit.intercept());
    }

    assertThat(path.heldOutLosses()[2]).isCloseTo(total / rows, within(1e-5));
  }

  @ParameterizedTest
  @EnumSource(Penalty.class)
  void crossValidationChoosesAModelThatPredictsNewRows(Penalty penalty) {
    for (Loss loss : EnumSet.complementOf(EnumSet.of(Loss.MULTINOMIAL))) {
      Sample sample = Sample.random(3, 150, 60, 1, loss);
      Sample fresh = Sample.random(4, 1000, 60, 1, loss);
      FitOptions options = FitOptions.defaults().withStandardising(true);
      PathOptions folds = PathOptions.along(penalty).withLength(15).withFolds(4);
      PathResult path = path(sample, false, options, folds);
      double chosen = fresh.meanLoss(path.coefficients(), path.intercept());
      double best =
          IntStream.range(0, path.weights().length)
              .mapToDouble(k -> fresh.meanLoss(path.coefficientsAt(k), path.interceptAt(k)))
              .min()
              .orElseThrow();

      assertThat(path.status()).as("%s", loss).isEqualTo(Status.CONVERGED);
      assertThat(chosen).as("%s", loss).isLessThan(1.2 * best);
      assertThat(path(sample, false, options, folds.withOneStandardError(true)).chosen())
          .isLessThanOrEqualTo(path.chosen());
    }
  }

  private static PathResult path(
      Sample sample, boolean sparse, FitOptions options, PathOptions path) {
    return Fit.path(
        BACKEND.operator(sample.data(sparse)),
        sample.y,
        options.withLoss(sample.loss),
        path,
        Settings.defaults());
  }
}
