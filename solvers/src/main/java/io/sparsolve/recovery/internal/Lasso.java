package io.sparsolve.recovery.internal;

import io.sparsolve.Status;
import io.sparsolve.fit.internal.LassoPath;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.operator.Operator;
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

  static Finding find(Task task) {
    Goal goal = task.goal;
    Operator a = task.sensing.operator();
    SparseFit best = SparseFit.EMPTY;
    Status status = Status.STALLED;
    try (Workspace workspace = task.workspace.scope();
        LassoPath path =
            new LassoPath(workspace, a, task.c.toArray(), goal.nonNegative(), task.driver)) {
      // Beyond the best weight the support fills with noise, which is slow on a large matrix.
      int patience = task.sensing.isLarge() ? 1 : PATIENCE;
      double weight = path.largestWeight();
      for (int taken = 0, failures = 0; taken < MOST_WEIGHTS && failures < patience; taken++) {
        weight *= FALL;
        // The objective is about λ‖x‖₁, so this is a relative gap.
        Status end = path.solve(weight, 1e-3 * weight);
        SparseFit point = SparseFit.ofDense(path.x());
        if (task.wasStopped(end)) {
          status = end;
          best = best.size() == 0 ? point : best;
          break;
        }
        Groups groups = task.sensing.groups();
        double[] power = groups.averaged(Arrays.stream(path.x()).map(Math::abs).toArray());
        int[] columns = groups.strongest(SparseFit.ofDense(power), task.sensing.mostNonzeros());
        try (LeastSquares equations = LeastSquares.over(task, a, columns)) {
          SparseFit fit = Elimination.best(task, equations, columns);
          failures = goal.score(fit) < goal.score(best) || best.size() == 0 ? 0 : failures + 1;
          best = failures == 0 ? fit : best;
        }
        if (best.residual() <= goal.tolerance()
            || columns.length < point.size()
            || end != Status.CONVERGED) {
          break;
        }
      }
    }
    return new Finding(NAME, status, best.support(), null);
  }
}
