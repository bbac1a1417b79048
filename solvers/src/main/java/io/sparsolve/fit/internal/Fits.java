package io.sparsolve.fit.internal;

import io.sparsolve.LinearOperator;
import io.sparsolve.Precision;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.coordinate.internal.Shuffle;
import io.sparsolve.fit.FitMethod;
import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.FitResult;
import io.sparsolve.fit.internal.objective.Design;
import io.sparsolve.fit.internal.objective.Effort;
import io.sparsolve.fit.internal.objective.FittedPoint;
import io.sparsolve.fit.internal.objective.MeanLoss;
import io.sparsolve.fit.internal.objective.Monitor;
import io.sparsolve.fit.internal.objective.PenaltySolver;
import io.sparsolve.fit.internal.objective.Regulariser;
import io.sparsolve.fit.internal.objective.Requirements;
import io.sparsolve.fit.internal.objective.StoredRows;
import io.sparsolve.fit.internal.objective.Vectors;
import io.sparsolve.fit.internal.subset.SubsetSolver;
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

  /** A lasso on few rows approaches a weight below this share of the largest in steps. */
  private static final double TINY_WEIGHT = 1e-2;

  private static final int LEAST_SAMPLE = 1000;

  private Fits() {}

  public static FitResult solve(
      LinearOperator x, double[] y, FitOptions options, Settings settings) {
    Driver driver = new Driver(x.backend(), settings);
    Requirements.ofOptions(options, null);
    Requirements.ofData(x.rows(), x.columns(), y, options);
    try (Workspace workspace = Workspace.beside(x)) {
      return switch (options.method()) {
        case WORKING_SET -> workingSet(workspace, x, y, options, driver);
        case SAA -> sampled(workspace, x, y, options, driver);
        default -> textbook(workspace, x, y, options, driver);
      };
    }
  }

  /**
   * Returns a number that the objective of a convex problem is nowhere below, or NaN if none can be
   * certified. It judges methods that have no certificate of their own, and has no part in their
   * steps.
   */
  public static double lowerBound(LinearOperator x, double[] y, FitOptions options, Driver driver) {
    Settings quiet = Settings.defaults().withCancellation(() -> driver.interruption() != null);
    FitResult fit = solve(x, y, options.withMethod(FitMethod.WORKING_SET), quiet);
    return fit.objective() - fit.gap().orElse(Double.NaN);
  }

  /** Returns the default method for the options' kind of penalty. The loss must be at w = 0. */
  static PenaltySolver solver(
      Design design, MeanLoss loss, FitOptions options, Effort effort, Driver driver) {
    PenaltySolver staged = new StagedSolver(design, loss, effort, driver);
    return SubsetSolver.suits(options, design)
        ? new SubsetSolver(design, staged, effort, driver)
        : staged;
  }

  static double tolerance(Settings settings, LinearOperator x) {
    return settings.tolerance().orElse(x.backend().precision() == Precision.F64 ? 1e-10 : 1e-5);
  }

  private static FitResult workingSet(
      Workspace workspace, LinearOperator x, double[] y, FitOptions options, Driver driver) {
    Regulariser penalty = Regulariser.of(options);
    MeanLoss loss = new MeanLoss(options, y);
    Design.Use use =
        penalty.weight() == 0
            ? Design.Use.FEW_PASSES
            : penalty.isConvex() ? Design.Use.LASSO : Design.Use.MANY_PASSES;
    Design design = new Design(workspace, x, options, loss, use);
    double tolerance = tolerance(driver.settings(), x);
    try (PenaltySolver solver = solver(design, loss, options, Effort.SINGLE, driver)) {
      approach(solver, design, loss, options, tolerance);
      Status status = solver.solve(penalty, tolerance);
      FittedPoint solution = solver.solution();
      return new Fitted(
          driver.finish(WorkingSet.NAME, status), solution, y.length, WorkingSet.HOST_LOOP);
    }
  }

  /**
   * Passes through larger weights. From w = 0, a tiny ℓ1 weight would take in more features than
   * there are rows, which sweeps then shed very slowly.
   */
  private static void approach(
      PenaltySolver solver, Design design, MeanLoss loss, FitOptions options, double tolerance) {
    Regulariser penalty = Regulariser.of(options);
    if (penalty.weight() == 0 || (penalty.isConvex() && design.rows() > 2 * design.columns())) {
      return;
    }
    double largest = PathWeights.largest(design, loss, options, penalty.kind());
    double share = penalty.weight() / largest;
    if (penalty.isConvex() && share >= TINY_WEIGHT) {
      return;
    }
    int length = penalty.isConvex() ? (int) Math.min(40, 2 - 2 * Math.log10(share)) : CONTINUATION;
    double[] weights = PathWeights.between(largest, penalty.weight(), length);
    for (int k = 1; k < weights.length - 1; k++) {
      // A lasso's objective falls with its weight, and so must the gap that is left.
      double rough = CONTINUATION_TOLERANCE * (penalty.isConvex() ? weights[k] / largest : 1);
      solver.approach(
          Regulariser.of(options.withPenalty(penalty.kind(), weights[k])),
          Math.max(tolerance, rough));
    }
  }

  /** The status is that of the sample's problem; the objective and the gap are of all rows. */
  private static FitResult sampled(
      Workspace workspace, LinearOperator x, double[] y, FitOptions options, Driver driver) {
    int size = Math.min(y.length, options.size().orElse(Math.max(LEAST_SAMPLE, y.length / 10)));
    int[] rows =
        Arrays.copyOf(Shuffle.of(y.length, new SplittableRandom(driver.settings().seed())), size);
    Arrays.sort(rows);
    MeanLoss loss = new MeanLoss(options, y);
    Design design = new Design(workspace, x, options, loss, Design.Use.FEW_PASSES);
    LinearOperator sample = size == y.length ? x : StoredRows.pick(design, rows);
    double[] targets = Vectors.pick(y, rows);
    Requirements.ofTargets(options, targets, new BitSet());
    FitResult fit = workingSet(workspace, sample, targets, options, driver);
    double[] u = design.scaled(fit.coefficients());
    Monitor monitor = new Monitor(design, loss, Regulariser.of(options));
    monitor.moveTo(u);
    FittedPoint solution =
        FittedPoint.of(
            design.unscaled(u), loss, new double[1], monitor.certificate(), fit.separable());
    return new Fitted(driver.finish("saa", fit.status()), solution, size, WorkingSet.HOST_LOOP);
  }

  private static FitResult textbook(
      Workspace workspace, LinearOperator x, double[] y, FitOptions options, Driver driver) {
    MeanLoss loss = new MeanLoss(options, y);
    Design design = new Design(workspace, x, options, loss, Design.Use.MANY_PASSES);

    double tolerance = tolerance(driver.settings(), x);
    if (options.method() == FitMethod.SGD) {
      tolerance = driver.settings().tolerance().orElse(1e-3);
    }
    Epochs epochs = Epochs.of(design, y, loss, options, driver);
    if (options.method() == FitMethod.SGD) {
      epochs.allowForNoise();
    }
    epochs.judgeBy(() -> lowerBound(x, y, options, driver), tolerance);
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
