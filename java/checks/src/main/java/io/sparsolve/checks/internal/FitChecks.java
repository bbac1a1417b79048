package io.sparsolve.checks.internal;

import io.sparsolve.LinearOperator;
import io.sparsolve.Prox;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.coordinate.CoordinateDescent;
import io.sparsolve.coordinate.CoordinateOptions;
import io.sparsolve.coordinate.CoordinateResult;
import io.sparsolve.fit.Fit;
import io.sparsolve.fit.FitMethod;
import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.FitResult;
import io.sparsolve.fit.Loss;
import io.sparsolve.fit.Penalty;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.SparseBlock;
import io.sparsolve.internal.kernel.FitKernels;
import io.sparsolve.internal.loss.HuberLoss;
import io.sparsolve.internal.loss.LogisticLoss;
import io.sparsolve.internal.loss.RowLoss;
import io.sparsolve.internal.loss.SquaredLoss;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

final class FitChecks implements CheckSuite {
  static final List<RowLoss> LOSSES =
      List.of(new SquaredLoss(), new LogisticLoss(), new HuberLoss(0.5));

  private static final int ROWS = 37;
  private static final int FEATURES = 11;

  @Override
  public List<CrossCheck> checks() {
    List<CrossCheck> checks = new ArrayList<>();
    checks.add(EachShape.check("fit.multiplyRows", FitChecks::multiplyRows));
    checks.add(EachShape.check("fit.derivatives", (trial, rows, _) -> derivatives(trial, rows)));
    checks.add(EachShape.check("fit.descend", (trial, rows, _) -> descend(trial, rows)));
    for (FitMethod method : FitMethod.values()) {
      checks.add(
          new CrossCheck(
              "fit." + method.name().toLowerCase(Locale.ROOT), trial -> solve(trial, method)));
    }
    checks.add(new CrossCheck("fit.quadratic", FitChecks::quadratic));
    checks.add(new CrossCheck("fit.objectives", FitChecks::objectives));
    return checks;
  }

  private static void multiplyRows(Trial trial, int rows, int columns) {
    SparseBlock a = trial.workspace().sparse(trial.sparseMatrix(rows, columns, 0.2));
    Block out = trial.output(rows - rows / 3 - rows / 5, 1);
    trial.kernels(FitKernels.class).multiplyRows(a, rows / 3, trial.gaussian(columns, 1), out);
    trial.agree(out);
  }

  private static void derivatives(Trial trial, int rows) {
    Block y = trial.block(rows, 1, () -> trial.random().nextBoolean() ? 1 : -1);
    for (RowLoss loss : LOSSES) {
      // Some scores overflow the exponential. None is so near the edge that rounding decides.
      double[] scores =
          DoubleStream.generate(() -> Math.pow(4 * trial.random().nextGaussian(), 3))
              .filter(score -> Math.abs(score - 89) > 9 && Math.abs(score - 710) > 9)
              .limit(rows)
              .toArray();
      Block products = trial.block(rows, 1, scores);
      Block anchors = loss.isQuadratic() ? null : trial.gaussian(rows, 1);
      trial
          .kernels(FitKernels.class)
          .derivatives(loss, products, trial.gaussian(1, 1), y, anchors, 0.5, products);
      trial.agree(products);
    }
  }

  private static void descend(Trial trial, int rows) {
    Block table = trial.block(rows + 4, 3, () -> trial.random().nextInt(4) / 2.0);
    Block proposal = trial.output(rows, 1);
    Block steps = trial.output(rows, 1);
    trial
        .kernels(FitKernels.class)
        .descend(
            trial.distinct(rows, rows + 4),
            table,
            trial.gaussian(rows, 1),
            trial.gaussian(rows, 1),
            0.3,
            0.7,
            proposal,
            steps);
    trial.agree(proposal);
    trial.agree(steps);
  }

  private static void solve(Trial trial, FitMethod method) {
    switch (method) {
      case WORKING_SET -> converge(trial, FitOptions.defaults().withStandardising(true));
      case SAA -> converge(trial, FitOptions.defaults().withMethod(method).withSize(30));
      case CYCLIC, AITKEN, GAUSS_SOUTHWELL, PERMUTED, RANDOM -> epoch(trial, method, 6);
      case SGD, SVRG, SVRG_GEOMETRIC -> epoch(trial, method, 20);
      case GRADIENT -> epoch(trial, method, 1);
    }
  }

  private static void converge(Trial trial, FitOptions options) {
    compare(trial, options, Settings.defaults(), Math.sqrt(trial.precision().epsilon()) * 30);
  }

  private static void epoch(Trial trial, FitMethod method, int size) {
    FitOptions options = FitOptions.defaults().withMethod(method).withSize(size);
    compare(
        trial,
        options,
        Settings.defaults().withMaxIterations(1),
        1000 * trial.precision().epsilon());
  }

  /** Fits dense data by least squares, and sparse data by the logistic loss and by Huber's. */
  private static void compare(Trial trial, FitOptions method, Settings settings, double tolerance) {
    FitOptions options = method.withPenalty(Penalty.L1, 0.02).withPenalty(Penalty.L2, 0.01);
    double[] y = trial.random().doubles(ROWS).map(draw -> draw < 0.4 ? -1 : 1).toArray();
    LinearOperator sparse = trial.workspace().sparse(trial.sparseMatrix(ROWS, FEATURES, 0.3));
    for (FitResult result :
        List.of(
            Fit.solve(trial.gaussian(ROWS, FEATURES, true), y, options, settings),
            Fit.solve(sparse, y, options.withLoss(Loss.LOGISTIC), settings),
            Fit.solve(sparse, y, options.withLoss(Loss.HUBER), settings))) {
      trial.identical("converged", result.status() == Status.CONVERGED ? 1 : 0);
      trial.agree("coefficients", result.coefficients(), tolerance);
      trial.agree("objective", new double[] {result.objective()}, tolerance);
    }
  }

  /**
   * Fits one objective for each further solver: by classes, by groups, by factors and by subsets.
   */
  private static void objectives(Trial trial) {
    FitOptions ridge = FitOptions.defaults().withPenalty(Penalty.L2, 0.1);
    FitOptions net = ridge.withPenalty(Penalty.L1, 0.05);
    double[] y = new double[ROWS];
    Arrays.setAll(y, i -> i % 3);
    for (FitOptions options :
        List.of(
            net.withLoss(Loss.MULTINOMIAL).withUnpenalised(0),
            net.withGroups(IntStream.range(0, FEATURES).map(j -> j / 3).toArray())
                .withRowWeights(y),
            ridge.withLoss(Loss.POISSON).withOffsets(y),
            ridge.withSubsetSize(2),
            ridge)) {
      int features = options.equals(ridge) ? ROWS + 2 : FEATURES;
      FitResult result = Fit.solve(trial.gaussian(ROWS, features, true), y, options);
      trial.identical("converged", result.status() == Status.CONVERGED ? 1 : 0);
      trial.agree(
          "objective", new double[] {result.objective()}, Math.sqrt(trial.precision().epsilon()));
    }
  }

  private static void quadratic(Trial trial) {
    double[] q = new double[FEATURES * FEATURES];
    Arrays.setAll(q, k -> Math.pow(0.5, Math.abs(k / FEATURES - k % FEATURES)));
    CoordinateResult result =
        CoordinateDescent.minimiseQuadratic(
            trial.block(FEATURES, FEATURES, q),
            trial.random().doubles(FEATURES, -1, 1).toArray(),
            Prox.l1(0.1),
            new double[FEATURES],
            CoordinateOptions.defaults().withBlockSize(4),
            Settings.defaults().withMaxIterations(2));
    trial.agree("solution", result.solution(), 1000 * trial.precision().epsilon());
  }
}
