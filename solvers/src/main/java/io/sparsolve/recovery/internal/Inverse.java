package io.sparsolve.recovery.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;

/** The one x that fits c, where the columns are independent. It is the answer if c has no noise. */
final class Inverse {
  static final String NAME = "least-squares";

  private static final int PRIOR_UPDATES = 20;

  private Inverse() {}

  static boolean isPossible(Sensing sensing) {
    int live = sensing.liveColumns().length;
    return live <= sensing.rows() && sensing.canGather(live);
  }

  /** Returns the work, in the units of {@link Budget}. */
  static double work(Sensing sensing) {
    return Budget.ofProducts(2 * sensing.rows() * Math.pow(sensing.liveColumns().length, 2));
  }

  /**
   * Returns the model in which c = Ax exactly. A square A fits any c, so only the evidence can tell
   * a dense signal from a sparse one under noise.
   */
  static Posterior withoutNoise(Task task, SparseFit fit, double[] widths) {
    Sensing sensing = task.sensing;
    int[] live = sensing.liveColumns();
    double[] x = fit.dense(sensing.columns());
    try (Workspace workspace = task.workspace.scope();
        NormalEquations equations = new NormalEquations(task, sensing.operator(), live.length)) {
      equations.append(live);
      double tau = task.goal.leastNoise();
      Prior prior = new Prior(workspace, task.goal, widths, 1);
      Block seen = workspace.vector(x);
      Block blur = workspace.vector(tau);
      Block mean = workspace.block(x.length, 1);
      Block variance = workspace.block(x.length, 1);
      for (int i = 0; i < PRIOR_UPDATES; i++) {
        prior.denoise(seen, blur, mean, variance);
      }
      // It pays no penalty for its prior, so that it wins where noise would explain nothing more.
      double surprise =
          equations.logDeterminant()
              + sensing.rows() * (Math.log(tau) - 1)
              - 2 * prior.logEvidence(0);
      return new Posterior(NAME, x, 0, surprise, 0);
    }
  }
}
