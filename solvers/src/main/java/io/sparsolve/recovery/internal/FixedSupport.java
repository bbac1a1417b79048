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
    double power = Posterior.spreadOf(sensing, Arrays.stream(x).map(v -> v * v).toArray());
    if (fit.residual() <= sensing.rounding() || task.goal.couldBeChance(fit)) {
      // Other supports fit as well, so nothing of this one can be relied on.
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
      for (int j : fit.support()) {
        // A neighbour of correlation ρ fits worse by x²(1 − ρ²), and noise may turn that round.
        double margin = x[j] * x[j] * (1 - Math.pow(sensing.coherence(), 2)) / noise;
        variances[j] += x[j] * x[j] * Math.exp(-margin / 8) / Math.sqrt(1 + margin);
      }
      double spread = Posterior.spreadOf(sensing, variances) + power * missedShare(task, fit);
      return new Posterior(method, x, spread, surprise, noise);
    }
  }

  /**
   * Returns the share of the residual that looks like signal. Where columns are alike, a wrong
   * support leaves little, but what it leaves correlates with them more than noise would.
   */
  private static double missedShare(Task task, SparseFit fit) {
    Sensing sensing = task.sensing;
    if (fit.size() == 0 || !sensing.isLarge() || !sensing.looksCoherent()) {
      return 0;
    }
    try (Workspace workspace = task.workspace.scope()) {
      Block g = workspace.block(sensing.columns(), 1);
      sensing.operator().applyAdjoint(task.residualOf(fit), g);
      double ofNoise =
          fit.residual() * fit.residual() * sensing.liveColumns().length / sensing.rows();
      return Math.max(0, 1 - 1.5 * ofNoise / Math.pow(task.norm(g), 2));
    }
  }
}
