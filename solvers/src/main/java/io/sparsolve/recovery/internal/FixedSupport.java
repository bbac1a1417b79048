package io.sparsolve.recovery.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;

/** The model in which a fit's support is right, for one that a {@link SupportWalk} cannot take. */
final class FixedSupport {
  private FixedSupport() {}

  /**
   * The spread is measured by fitting simulated noise on the support, which shows its conditioning.
   */
  static Posterior posterior(Task task, String method, SparseFit fit) {
    Sensing sensing = task.sensing;
    double[] x = fit.dense(sensing.columns());
    double noise =
        Math.max(
            fit.residual() * fit.residual() / Math.max(1, sensing.rows() - fit.size()),
            task.goal.leastNoise());
    double surprise = task.goal.descriptionLength(fit);
    if (fit.residual() <= sensing.rounding() || task.goal.couldBeChance(fit)) {
      // Other supports fit as well, so nothing of this one can be relied on.
      double power = Posterior.spreadOf(sensing, Arrays.stream(x).map(v -> v * v).toArray());
      return new Posterior(method, x, power, task.goal.descriptionLength(SparseFit.EMPTY), noise);
    }
    SplittableRandom random = new SplittableRandom(task.driver.settings().seed());
    try (Workspace workspace = task.workspace.scope()) {
      Block probe = workspace.block(sensing.rows(), 1);
      Task simulated = new Task(workspace, task.goal, task.driver, probe, null);
      double[] variances = new double[x.length];
      int draws = Math.clamp(64 / Math.max(1, fit.size()), 1, 8);
      for (int draw = 0; draw < draws; draw++) {
        probe.write(DoubleStream.generate(random::nextGaussian).limit(sensing.rows()).toArray());
        try (LeastSquares equations =
            LeastSquares.over(simulated, sensing.operator(), fit.support())) {
          double[] errors = equations.solve();
          for (int k = 0; k < errors.length; k++) {
            variances[fit.support()[k]] += noise * errors[k] * errors[k] / draws;
          }
        }
      }
      return new Posterior(method, x, Posterior.spreadOf(sensing, variances), surprise, noise);
    }
  }
}
