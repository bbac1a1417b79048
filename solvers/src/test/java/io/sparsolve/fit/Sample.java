package io.sparsolve.fit;

import io.sparsolve.Backend;
import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.MatrixData;
import io.sparsolve.Scope;
import io.sparsolve.Settings;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A small regression, with its objective and optimality conditions worked out by plain loops. */
final class Sample {
  final double[][] x;
  final double[] y;
  final Loss loss;

  Sample(double[][] x, double[] y, Loss loss) {
    this.x = x;
    this.y = y;
    this.loss = loss;
  }

  /** Correlated features of unequal scale and mean, of which the first three matter. */
  static Sample random(long seed, int rows, int columns, double density, Loss loss) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] x = new double[rows][columns];
    double[] y = new double[rows];
    for (int i = 0; i < rows; i++) {
      double common = random.nextGaussian();
      double score = 0.5 + random.nextGaussian();
      for (int j = 0; j < columns; j++) {
        double entry =
            random.nextDouble() < density ? 0.5 * common + random.nextGaussian() + j % 2 : 0;
        x[i][j] = entry * (1 + j % 3);
        score += j < 3 ? entry * (j == 1 ? -1 : 1) : 0;
      }
      y[i] =
          switch (loss) {
            case SQUARED, HUBER -> score;
            case LOGISTIC -> Math.copySign(1, score);
            case POISSON -> Math.floor(Math.exp(score / 3));
            case MULTINOMIAL -> Math.clamp(Math.round(score), 0, 2);
          };
    }
    return new Sample(x, y, loss);
  }

  FitResult fit(Backend backend, boolean sparse, FitOptions options, Settings settings) {
    try (Scope scope = backend.scope()) {
      return Fit.solve(scope.operator(data(sparse)), y, options.withLoss(loss), settings);
    }
  }

  FitResult fit(Backend backend, boolean sparse, FitOptions options) {
    return fit(backend, sparse, options, Settings.defaults());
  }

  MatrixData data(boolean sparse) {
    int p = x[0].length;
    if (!sparse) {
      return HostMatrix.ofRows(x);
    }
    int[] stored = IntStream.range(0, x.length * p).filter(k -> x[k / p][k % p] != 0).toArray();
    return HostSparseMatrix.ofEntries(
        x.length,
        p,
        Arrays.stream(stored).map(k -> k / p).toArray(),
        Arrays.stream(stored).map(k -> k % p).toArray(),
        Arrays.stream(stored).mapToDouble(k -> x[k / p][k % p]).toArray());
  }

  double rowLoss(int row, double[] w, double b) {
    double z = score(row, w, b);
    double miss = Math.abs(z - y[row]);
    return switch (loss) {
      case SQUARED -> miss * miss / 2;
      case HUBER -> miss < 1 ? miss * miss / 2 : miss - 0.5;
      case POISSON -> Math.exp(z) - y[row] * z;
      default -> Math.log1p(Math.exp(-y[row] * z));
    };
  }

  double slope(int row, double z) {
    return switch (loss) {
      case SQUARED -> z - y[row];
      case HUBER -> Math.clamp(z - y[row], -1, 1);
      case POISSON -> Math.exp(z) - y[row];
      default -> -y[row] / (1 + Math.exp(y[row] * z));
    };
  }

  double meanLoss(double[] w, double b) {
    return IntStream.range(0, y.length).mapToDouble(i -> rowLoss(i, w, b)).average().orElseThrow();
  }

  double objective(FitResult fit, double l1, double l2) {
    double[] w = fit.coefficients();
    return meanLoss(w, fit.intercept())
        + Arrays.stream(w).map(v -> l1 * Math.abs(v) + l2 * v * v / 2).sum();
  }

  /** Returns the mean loss's gradient by each coefficient, and last by the intercept. */
  double[] gradient(FitResult fit) {
    double[] w = fit.coefficients();
    double[] gradient = new double[w.length + 1];
    for (int i = 0; i < y.length; i++) {
      double z = score(i, w, fit.intercept());
      double slope = slope(i, z) / y.length;
      for (int j = 0; j <= w.length; j++) {
        gradient[j] += slope * (j < w.length ? x[i][j] : 1);
      }
    }
    return gradient;
  }

  /** Returns the largest breach of the elastic net's optimality conditions. */
  double violation(FitResult fit, double l1, double l2, boolean intercept) {
    double[] w = fit.coefficients();
    double[] gradient = gradient(fit);
    double worst = Math.abs(intercept ? gradient[w.length] : fit.intercept());
    for (int j = 0; j < w.length; j++) {
      double slope = gradient[j] + l2 * w[j];
      worst =
          Math.max(
              worst, w[j] == 0 ? Math.abs(slope) - l1 : Math.abs(slope + Math.copySign(l1, w[j])));
    }
    return worst;
  }

  double score(int row, double[] w, double b) {
    double score = b;
    for (int j = 0; j < w.length; j++) {
      score += x[row][j] * w[j];
    }
    return score;
  }
}
