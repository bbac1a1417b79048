package io.sparsolve.recovery.internal;

import io.sparsolve.Status;
import io.sparsolve.fit.internal.LassoPath;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.recovery.RecoveryMethod;
import java.util.Arrays;

/**
 * The lasso path, with a refit at each weight. It proposes the support whose refit scores best. A
 * non-negative path ends at non-negative least squares.
 */
final class Lasso {
  static final String NAME = RecoveryMethod.LASSO.toString();

  /** The path takes about this many products with A. */
  static final int PASSES = 200;

  private static final double FALL = 0.4;
  private static final int MOST_WEIGHTS = 16;

  /** The path ends after this many weights without a better score. */
  private static final int PATIENCE = 5;

  private Lasso() {}

  /** Minimises ½‖Ax − c‖² + λ‖x‖₁ at one λ after another. */
  interface Path {
    Status solve(double weight);

    double[] x();
  }

  private static Path open(Task task, Workspace workspace) {
    Sensing sensing = task.sensing;
    if (sensing.isLarge() && !sensing.isDense()) {
      return new Fista(task, workspace);
    }
    LassoPath path =
        workspace.own(
            new LassoPath(
                workspace,
                sensing.operator(),
                task.c.toArray(),
                task.goal.nonNegative(),
                task.driver));
    return new Path() {
      @Override
      public Status solve(double weight) {
        // The objective is about λ‖x‖₁, so this is a relative gap.
        return path.solve(weight, 1e-3 * weight);
      }

      @Override
      public double[] x() {
        return path.x();
      }
    };
  }

  static Finding find(Task task) {
    Goal goal = task.goal;
    Sensing sensing = task.sensing;
    SparseFit best = SparseFit.EMPTY;
    Status status = Status.STALLED;
    try (Workspace workspace = task.workspace.scope()) {
      Block g = workspace.block(sensing.columns(), 1);
      task.correlateTarget(g);
      double weight = task.largestMagnitude(g);
      Path path = open(task, workspace);
      // Beyond the best weight the support fills with noise, which is slow on a large matrix.
      int patience = sensing.isLarge() ? 2 : PATIENCE;
      int most =
          sensing.mostSparseColumns() > 0
              ? Math.min(sensing.mostNonzeros(), sensing.mostSparseColumns())
              : sensing.mostNonzeros();
      for (int taken = 0, failures = 0;
          taken < MOST_WEIGHTS && failures < patience && weight > 0;
          taken++) {
        weight *= FALL;
        Status end = path.solve(weight);
        SparseFit point = SparseFit.ofDense(path.x());
        if (task.wasStopped(end)) {
          status = end;
          best = best.size() == 0 ? point : best;
          break;
        }
        Groups groups = sensing.groups();
        double[] power = groups.averaged(Arrays.stream(path.x()).map(Math::abs).toArray());
        int[] columns = groups.strongest(SparseFit.ofDense(power), most);
        try (LeastSquares equations = LeastSquares.over(task, sensing.operator(), columns)) {
          SparseFit fit = Elimination.best(task, equations, columns);
          failures = goal.score(fit) < goal.score(best) || best.size() == 0 ? 0 : failures + 1;
          best = failures == 0 ? fit : best;
        }
        if (best.residual() <= goal.tolerance()
            || point.size() > sensing.mostNonzeros()
            || end != Status.CONVERGED) {
          break;
        }
      }
    }
    return new Finding(NAME, status, best.support(), null);
  }
}
