package io.sparsolve.fit.internal;

import io.sparsolve.InvalidInputException;
import io.sparsolve.LinearOperator;
import io.sparsolve.Precision;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.coordinate.internal.Shuffle;
import io.sparsolve.fit.FitMethod;
import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.FitResult;
import io.sparsolve.fit.internal.objective.Design;
import io.sparsolve.fit.internal.objective.FittedPoint;
import io.sparsolve.fit.internal.objective.MeanLoss;
import io.sparsolve.fit.internal.objective.Monitor;
import io.sparsolve.fit.internal.objective.Regulariser;
import io.sparsolve.fit.internal.objective.StoredRows;
import io.sparsolve.fit.internal.objective.Vectors;
import io.sparsolve.fit.internal.textbook.Epochs;
import io.sparsolve.fit.internal.workingset.WorkingSet;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.engine.Workspace;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Locale;
import java.util.SplittableRandom;

/** Checks a fit's arguments and runs its method. */
public final class Fits {
  /** Weights visited on the way to a penalty that is not convex, which finds far better minima. */
  private static final int CONTINUATION = 12;

  private static final double CONTINUATION_TOLERANCE = 1e-3;
  private static final int LEAST_SAMPLE = 1000;

  private Fits() {}

  public static FitResult solve(
      LinearOperator x, double[] y, FitOptions options, Settings settings) {
    Driver driver = new Driver(x.backend(), settings);
    check(x, y, options);
    try (Workspace workspace = Workspace.beside(x)) {
      return switch (options.method()) {
        case WORKING_SET -> workingSet(workspace, x, y, options, driver);
        case SAA -> sampled(workspace, x, y, options, driver);
        default -> textbook(workspace, x, y, options, driver);
      };
    }
  }

  static void check(LinearOperator x, double[] y, FitOptions options) {
    if (x.rows() == 0 || x.columns() == 0 || x.rows() != y.length) {
      throw new InvalidInputException(
          "cannot fit "
              + y.length
              + " targets with "
              + x.rows()
              + " rows of "
              + x.columns()
              + " features");
    }
    MeanLoss.requireFittable(MeanLoss.rowLoss(options), y, options.intercept());
  }

  static double tolerance(Settings settings, LinearOperator x) {
    return settings.tolerance().orElse(x.backend().precision() == Precision.F64 ? 1e-10 : 1e-5);
  }

  private static FitResult workingSet(
      Workspace workspace, LinearOperator x, double[] y, FitOptions options, Driver driver) {
    Regulariser penalty = Regulariser.of(options);
    MeanLoss loss = new MeanLoss(options, y, new BitSet());
    Design.Use use =
        penalty.weight() == 0
            ? Design.Use.FEW_PASSES
            : penalty.isConvex() ? Design.Use.LASSO : Design.Use.MANY_PASSES;
    Design design = new Design(workspace, x, options, loss, use);
    double tolerance = tolerance(driver.settings(), x);
    try (WorkingSet solver = new WorkingSet(design, loss, design.firstGradient(), driver)) {
      if (!penalty.isConvex()) {
        double[] weights = PathFits.weights(design, loss, options, penalty.kind(), CONTINUATION);
        for (int k = 1; k < weights.length - 1; k++) {
          Regulariser stronger = Regulariser.of(options.withPenalty(penalty.kind(), weights[k]));
          var _ = solver.solve(stronger, Math.max(tolerance, CONTINUATION_TOLERANCE));
        }
      }
      Status status = solver.solve(penalty, tolerance);
      FittedPoint solution = solver.solution();
      return new Fitted(
          driver.finish(WorkingSet.NAME, status), solution, y.length, WorkingSet.HOST_LOOP);
    }
  }

  /** The status is that of the sample's problem; the objective and the gap are of all rows. */
  private static FitResult sampled(
      Workspace workspace, LinearOperator x, double[] y, FitOptions options, Driver driver) {
    int size = Math.min(y.length, options.size().orElse(Math.max(LEAST_SAMPLE, y.length / 10)));
    int[] rows =
        Arrays.copyOf(Shuffle.of(y.length, new SplittableRandom(driver.settings().seed())), size);
    Arrays.sort(rows);
    MeanLoss loss = new MeanLoss(options, y, new BitSet());
    Design design = new Design(workspace, x, options, loss, Design.Use.FEW_PASSES);
    LinearOperator sample = size == y.length ? x : StoredRows.pick(design, rows);
    double[] targets = Vectors.pick(y, rows);
    check(sample, targets, options);
    FitResult fit = workingSet(workspace, sample, targets, options, driver);
    double[] u = fit.coefficients();
    Arrays.setAll(
        u, j -> u[j] == 0 || design.inverseScales()[j] == 0 ? 0 : u[j] / design.inverseScales()[j]);
    Monitor monitor = new Monitor(design, loss, Regulariser.of(options));
    monitor.moveTo(u);
    FittedPoint solution =
        FittedPoint.of(
            design.unscaled(u), loss.intercept(), monitor.certificate(), fit.separable());
    return new Fitted(driver.finish("saa", fit.status()), solution, size, WorkingSet.HOST_LOOP);
  }

  private static FitResult textbook(
      Workspace workspace, LinearOperator x, double[] y, FitOptions options, Driver driver) {
    MeanLoss loss = new MeanLoss(options, y, new BitSet());
    Design design = new Design(workspace, x, options, loss, Design.Use.MANY_PASSES);
    Epochs epochs = Epochs.of(design, y, loss, options, driver);
    double tolerance = tolerance(driver.settings(), x);
    if (options.method() == FitMethod.SGD) {
      tolerance = driver.settings().tolerance().orElse(1e-3);
    }
    String name = options.method().name().toLowerCase(Locale.ROOT).replace('_', '-');
    Status status = driver.run(name, epochs, tolerance, Epochs.DEFAULT_LIMIT);
    FittedPoint solution = epochs.solution(status);
    return new Fitted(
        driver.finish(
            name, solution.separable() && status == Status.CONVERGED ? Status.STALLED : status),
        solution,
        y.length,
        epochs.hostLoop());
  }
}
