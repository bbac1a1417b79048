package io.sparsolve.fit.internal;

import io.sparsolve.LinearOperator;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.PathOptions;
import io.sparsolve.fit.PathResult;
import io.sparsolve.fit.Penalty;
import io.sparsolve.fit.internal.objective.Design;
import io.sparsolve.fit.internal.objective.Effort;
import io.sparsolve.fit.internal.objective.FittedPoint;
import io.sparsolve.fit.internal.objective.MeanLoss;
import io.sparsolve.fit.internal.objective.PenaltySolver;
import io.sparsolve.fit.internal.objective.Regulariser;
import io.sparsolve.fit.internal.objective.Requirements;
import io.sparsolve.fit.internal.objective.Vectors;
import io.sparsolve.fit.internal.workingset.WorkingSet;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.engine.Workspace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** Warm-started paths and their cross-validation. A fold masks rows; it never copies the data. */
public final class PathFits {
  /** Held-out losses are noisy in their third digit, so folds need no more than this. */
  private static final double FOLD_TOLERANCE = 1e-7;

  private final Design design;
  private final MeanLoss whole;
  private final FitOptions options;
  private final PathOptions path;
  private final CrossValidation validation;
  private final Driver driver;
  private final List<FittedPoint> solutions = new ArrayList<>();
  private double[] weights;
  private Status status = Status.CONVERGED;
  private boolean separated;

  private PathFits(
      Design design,
      MeanLoss whole,
      FitOptions options,
      PathOptions path,
      List<BitSet> folds,
      Driver driver) {
    this.design = design;
    this.whole = whole;
    this.options = options;
    this.path = path;
    validation = new CrossValidation(folds, whole.shares());
    this.driver = driver;
    weights = PathWeights.of(design, whole, options, path);
  }

  public static PathResult solve(
      LinearOperator x, double[] y, FitOptions options, PathOptions path, Settings settings) {
    Driver driver = new Driver(x.backend(), settings);
    Requirements.ofOptions(options, path);
    Requirements.ofData(x.rows(), x.columns(), y, options);
    List<BitSet> folds = Folds.of(y, options, path, settings.seed());
    try (Workspace workspace = Workspace.beside(x)) {
      MeanLoss loss = new MeanLoss(options, y);
      Design design = new Design(workspace, x, options, loss, Design.Use.MANY_PASSES);
      double tolerance = Fits.tolerance(settings, x);
      PathFits plain = new PathFits(design, loss, options, path, folds, driver);
      plain.run(tolerance);
      if (!plain.separated || plain.isCutShort()) {
        return plain.result();
      }
      PathFits ridged =
          new PathFits(
              design,
              loss,
              options.withPenalty(Penalty.L2, smallRidge(design)),
              path,
              folds,
              driver);
      ridged.run(tolerance);
      // The ridge was not asked for, so where there are folds it must clearly earn its place.
      boolean needless =
          plain.status == Status.CONVERGED
              && plain.validation.least(0) < ridged.validation.least(1);
      return needless && !ridged.isCutShort() ? plain.result() : ridged.result();
    }
  }

  /**
   * Where the classes are separable, ℓ0, MCP and SCAD leave no minimiser, so a ridge is added, as
   * in L0Learn. This one is a standard normal prior on the coefficient of a typical feature,
   * standardised.
   */
  private static double smallRidge(Design design) {
    double[] variances =
        Arrays.stream(design.variances()).filter(variance -> variance > 0).sorted().toArray();
    return variances[variances.length / 2] / design.rows();
  }

  private void run(double tolerance) {
    walk(whole.copy(), Effort.PATH, tolerance, (solver, _) -> solutions.add(solver.solution()));
    weights = Arrays.copyOf(weights, solutions.size());
    double rough = driver.settings().tolerance().orElse(Math.max(tolerance, FOLD_TOLERANCE));
    for (BitSet heldOut : validation.folds()) {
      double[] losses = Vectors.filled(weights.length, Double.NaN);
      if (!isCutShort() && weights.length > 0) {
        walk(
            whole.without(heldOut),
            Effort.FOLD,
            rough,
            (solver, k) -> losses[k] = solver.loss().heldOut(path.criterion()));
      }
      if (!isCutShort()) {
        validation.add(losses);
      }
    }
  }

  /** A walk ends early where the classes become separable: smaller weights have no minimiser. */
  private void walk(
      MeanLoss loss, Effort effort, double tolerance, ObjIntConsumer<PenaltySolver> visitor) {
    try (PenaltySolver solver = Fits.solver(design, loss, optionsAt(weights[0]), effort, driver)) {
      List<Regulariser> penalties =
          Arrays.stream(weights).mapToObj(this::optionsAt).map(Regulariser::of).toList();
      solver.expect(penalties);
      for (int k = 0; k < weights.length && !isCutShort(); k++) {
        Status ending = solver.solve(penalties.get(k), tolerance);
        if (ending == Status.STALLED && solver.separatesAll()) {
          separated = true;
          return;
        }
        status = ending == Status.CONVERGED ? status : ending;
        visitor.accept(solver, k);
      }
    }
  }

  private FitOptions optionsAt(double weight) {
    if (options.subsetSize().isPresent()) {
      return options.withSubsetSize((int) weight);
    }
    FitOptions own = options.withPenalty(path.penalty(), weight * path.l1Ratio());
    return path.l1Ratio() == 1 ? own : own.withPenalty(Penalty.L2, weight * (1 - path.l1Ratio()));
  }

  private PathResult result() {
    int chosen = validation.choose(path.oneStandardError(), weights.length - 1);
    List<FitOptions> each = Arrays.stream(weights).mapToObj(this::optionsAt).toList();
    return new FittedPath(
        driver.finish(WorkingSet.NAME, status),
        design.rows(),
        weights,
        solutions,
        validation,
        chosen,
        each);
  }

  private boolean isCutShort() {
    return status != Status.CONVERGED && status != Status.STALLED;
  }
}
