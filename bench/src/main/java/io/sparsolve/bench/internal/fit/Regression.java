package io.sparsolve.bench.internal.fit;

import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.MatrixData;
import io.sparsolve.Precision;
import io.sparsolve.fit.Loss;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Generated features, and the noisy scores of a sparse model on them. */
final class Regression {
  /** Neighbouring dense features are correlated by this. */
  private static final double CORRELATION = 0.6;

  private static final double SIGNAL_TO_NOISE = 3;

  private final MatrixData x;
  private final double[] scores;

  private Regression(MatrixData x, int trueFeatures, SplittableRandom random) {
    this.x = x;
    double[] w = new double[x.columns()];
    random
        .ints(0, w.length)
        .distinct()
        .limit(trueFeatures)
        .sorted()
        .boxed()
        .toList()
        .forEach(j -> w[j] = random.nextGaussian());
    scores = new double[x.rows()];
    for (int j = 0; j < w.length; j++) {
      for (int i = 0; w[j] != 0 && i < scores.length; i++) {
        scores[i] += w[j] * x.get(i, j);
      }
    }
    double noise =
        Math.sqrt(Arrays.stream(scores).map(z -> z * z).average().orElseThrow()) / SIGNAL_TO_NOISE;
    Arrays.setAll(scores, i -> scores[i] + noise * random.nextGaussian());
  }

  static Regression dense(int rows, int columns, SplittableRandom random) {
    HostMatrix x = HostMatrix.zeros(rows, columns, Precision.F64, HostMatrix.Order.COLUMN_MAJOR);
    double fresh = Math.sqrt(1 - CORRELATION * CORRELATION);
    for (int j = 0; j < columns; j++) {
      for (int i = 0; i < rows; i++) {
        double draw = random.nextGaussian();
        x.set(i, j, j == 0 ? draw : CORRELATION * x.get(i, j - 1) + fresh * draw);
      }
    }
    return new Regression(x, columns / 100, random);
  }

  static Regression sparse(int rows, int columns, int perRow, SplittableRandom random) {
    int[] rowIndices = IntStream.range(0, rows * perRow).map(k -> k / perRow).toArray();
    int[] columnIndices = random.ints(rowIndices.length, 0, columns).toArray();
    double[] values = new double[rowIndices.length];
    Arrays.setAll(values, _ -> random.nextGaussian());
    return new Regression(
        HostSparseMatrix.ofEntries(rows, columns, rowIndices, columnIndices, values),
        columns / 200,
        random);
  }

  MatrixData x() {
    return x;
  }

  /** The four classes of the multinomial loss are the quarters of the scores. */
  double[] targets(Loss loss) {
    if (loss == Loss.MULTINOMIAL) {
      double[] sorted = Arrays.stream(scores).sorted().toArray();
      return Arrays.stream(scores)
          .map(z -> Math.floorDiv(4 * Arrays.binarySearch(sorted, z), sorted.length))
          .toArray();
    }
    return loss == Loss.SQUARED
        ? scores
        : Arrays.stream(scores).map(z -> Math.copySign(1, z)).toArray();
  }

  /** Returns the objective at w = 0. */
  double nullObjective(Loss loss) {
    return loss == Loss.SQUARED
        ? Arrays.stream(scores).map(z -> z * z / 2).average().orElseThrow()
        : Math.log(2);
  }

  /** Returns the least weight of the lasso penalty that selects nothing. */
  double largestWeight(Loss loss) {
    double[] y = targets(loss);
    double[] sums = new double[x.columns()];
    switch (x) {
      case HostMatrix dense ->
          Arrays.setAll(
              sums,
              j -> IntStream.range(0, y.length).mapToDouble(i -> y[i] * dense.get(i, j)).sum());
      case HostSparseMatrix sparse -> {
        for (int i = 0; i < y.length; i++) {
          for (int k = sparse.rowStarts()[i]; k < sparse.rowStarts()[i + 1]; k++) {
            sums[sparse.columnIndices()[k]] += y[i] * sparse.values()[k];
          }
        }
      }
    }
    return Arrays.stream(sums).map(Math::abs).max().orElseThrow()
        / y.length
        / (loss == Loss.SQUARED ? 1 : 2);
  }
}
