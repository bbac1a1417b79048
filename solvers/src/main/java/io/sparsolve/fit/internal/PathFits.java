package io.sparsolve.fit.internal;

import io.sparsolve.InvalidInputException;
import io.sparsolve.LinearOperator;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.fit.FitMethod;
import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.PathOptions;
import io.sparsolve.fit.PathResult;
import io.sparsolve.fit.Penalty;
import io.sparsolve.fit.internal.objective.Design;
import io.sparsolve.fit.internal.objective.FittedPoint;
import io.sparsolve.fit.internal.objective.MeanLoss;
import io.sparsolve.fit.internal.objective.Regulariser;
import io.sparsolve.fit.internal.workingset.WorkingSet;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.engine.Workspace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Warm-started paths and their cross-validation. A fold masks rows; it never copies the data. */
public final class PathFits {
  /** Held-out losses are noisy in their third digit, so folds need no more than this. */
  private static final double FOLD_TOLERANCE = 1e-7;

  private final Design design;
  private final FitOptions options;
  private final Penalty varied;
  private final Driver driver;
  private Status status = Status.CONVERGED;

  private PathFits(Design design, FitOptions options, Penalty varied, Driver driver) {
    this.design = design;
    this.options = options;
    this.varied = varied;
    this.driver = driver;
  }

  public static PathResult solve(
      LinearOperator x, double[] y, FitOptions options, PathOptions path, Settings settings) {
    Driver driver = new Driver(x.backend(), settings);
    Fits.check(x, y, options);
    if (options.method() != FitMethod.WORKING_SET) {
      throw new InvalidInputException("paths and cross-validation use the working-set method only");
    }
    CrossValidation validation =
        new CrossValidation(y, options.loss(), path.folds(), settings.seed());
    try (Workspace workspace = Workspace.beside(x)) {
      MeanLoss loss = new MeanLoss(options, y, new BitSet());
      PathFits paths =
          new PathFits(
              new Design(workspace, x, options, loss, Design.Use.MANY_PASSES),
              options,
              path.penalty(),
              driver);
      double tolerance = Fits.tolerance(settings, x);
      double[] weights = weights(paths.design, loss, options, path.penalty(), path.length());
      List<FittedPoint> solutions = paths.fitAll(loss, weights, tolerance);
      weights = Arrays.copyOf(weights, solutions.size());
      for (BitSet heldOut : validation.folds()) {
        double[] losses =
            paths.fitFold(
                new MeanLoss(options, y, heldOut),
                weights,
                settings.tolerance().orElse(Math.max(tolerance, FOLD_TOLERANCE)));
        if (paths.isCutShort()) {
          break;
        }
        validation.add(losses);
      }
      int chosen = validation.choose(path.oneStandardError(), weights.length - 1);
      return new FittedPath(
          driver.finish(WorkingSet.NAME, paths.status),
          y.length,
          weights,
          solutions,
          validation,
          chosen);
    }
  }

  /** Returns weights in equal ratios, from the least that selects nothing to the options' own. */
  static double[] weights(
      Design design, MeanLoss loss, FitOptions options, Penalty varied, int length) {
    double first = largestWeight(design, loss, options, varied);
    double last = options.weight(varied);
    if (last == 0) {
      double ratio = design.rows() <= design.columns() ? 1e-2 : loss.isQuadratic() ? 1e-4 : 1e-3;
      // The weight of L0 is the square of a gradient, and the ridge selects nothing only at
      // infinity.
      last =
          first
              * switch (varied) {
                case L0 -> ratio * ratio * 10;
                case L2 -> ratio * 1e-4;
                default -> ratio;
              };
    }
    if (!(first > last)) {
      return new double[] {last > 0 ? last : 1};
    }
    double[] weights = new double[length];
    for (int k = 0; k < length; k++) {
      weights[k] = k == length - 1 ? last : first * Math.pow(last / first, k / (length - 1.0));
    }
    return weights;
  }

  private static double largestWeight(
      Design design, MeanLoss loss, FitOptions options, Penalty varied) {
    Regulariser penalty = Regulariser.of(options.withPenalty(varied, 1));
    double[] gradient = design.firstGradient();
    double largest = 0;
    for (int j = 0; j < gradient.length; j++) {
      double curvature = loss.unitCurvature() * design.variances()[j];
      if (curvature > 0) {
        largest =
            Math.max(
                largest,
                varied == Penalty.L2
                    ? 100 * curvature
                    : penalty.entryWeight(gradient[j], curvature));
      }
    }
    // Just above the threshold, so that rounding does not decide a tie.
    return largest * (1 + 64 * design.workspace().precision().epsilon());
  }

  /** The path ends early where the classes become separable: smaller weights have no minimiser. */
  private List<FittedPoint> fitAll(MeanLoss loss, double[] weights, double tolerance) {
    List<FittedPoint> solutions = new ArrayList<>();
    try (WorkingSet solver = new WorkingSet(design, loss, design.firstGradient(), driver)) {
      for (int k = 0; k < weights.length && !isCutShort(); k++) {
        Status ending = solver.solve(at(weights[k]), tolerance);
        if (k > 0 && solver.separatesAll() && options.weight(varied) == 0) {
          break;
        }
        record(ending);
        solutions.add(solver.solution());
      }
    }
    return solutions;
  }

  private double[] fitFold(MeanLoss loss, double[] weights, double tolerance) {
    double[] losses = new double[weights.length];
    Arrays.fill(losses, Double.NaN);
    try (WorkingSet solver = new WorkingSet(design, loss, design.gradient(loss), driver)) {
      for (int k = 0; k < weights.length && !isCutShort(); k++) {
        Status ending = solver.solve(at(weights[k]), tolerance);
        if (solver.separatesAll()) {
          break;
        }
        record(ending);
        losses[k] = loss.heldOutLoss();
      }
    }
    return losses;
  }

  private Regulariser at(double weight) {
    return Regulariser.of(options.withPenalty(varied, weight));
  }

  private void record(Status ending) {
    status = ending == Status.CONVERGED ? status : ending;
  }

  private boolean isCutShort() {
    return status != Status.CONVERGED && status != Status.STALLED;
  }
}
