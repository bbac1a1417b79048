package io.sparsolve.fit.internal;

import io.sparsolve.Status;
import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.Penalty;
import io.sparsolve.fit.internal.objective.Design;
import io.sparsolve.fit.internal.objective.MeanLoss;
import io.sparsolve.fit.internal.objective.Regulariser;
import io.sparsolve.fit.internal.workingset.WorkingSet;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.operator.Operator;
import java.util.Arrays;

/** Minimises ½‖Ax − b‖² + λ‖x‖₁ at one λ after another, each from the last answer. */
public final class LassoPath implements AutoCloseable {
  private final FitOptions options;
  private final MeanLoss loss;
  private final WorkingSet solver;
  private final int rows;
  private final double largestWeight;

  /** Makes one pass over A. The operator must be bound for one column. */
  public LassoPath(
      Workspace workspace, Operator a, double[] b, boolean nonNegative, Driver driver) {
    options = FitOptions.defaults().withIntercept(false).withNonNegative(nonNegative);
    rows = b.length;
    loss = new MeanLoss(options, b);
    Design design = new Design(workspace, null, a, options, loss, Design.Use.LASSO);
    largestWeight =
        rows
            * Arrays.stream(design.firstGradient())
                .map(Regulariser.of(options)::pull)
                .max()
                .orElse(0);
    solver = new WorkingSet(design, loss, design.firstGradient(), driver);
  }

  /** Returns the least λ at which x = 0. */
  public double largestWeight() {
    return largestWeight;
  }

  /** Steps on the driver until the duality gap is at most {@code tolerance}·½‖b‖². */
  public Status solve(double weight, double tolerance) {
    return solver.solve(Regulariser.of(options.withPenalty(Penalty.L1, weight / rows)), tolerance);
  }

  public double[] x() {
    return solver.solution().coefficients();
  }

  /** Returns b − Ax. */
  public double[] residual() {
    return Arrays.stream(loss.derivatives()).map(slope -> -rows * slope).toArray();
  }

  /** Returns Aᵀ(b − Ax), which takes no further pass. */
  public double[] correlations() {
    return Arrays.stream(solver.gradient()).map(slope -> -rows * slope).toArray();
  }

  @Override
  public void close() {
    solver.close();
  }
}
