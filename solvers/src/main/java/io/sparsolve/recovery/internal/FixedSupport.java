package io.sparsolve.recovery.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;

/** The model in which a fit's support is right, for one that a {@link SupportWalk} cannot take. */
final class FixedSupport {
  /** Neighbours that inflate a variance this much may together stand for one other column. */
  private static final double CROWDED = 10;

  /** Unless its square is this many times even that variance. */
  private static final double FIRM = 3000;

  private FixedSupport() {}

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
    double[] inflation = inflation(task, fit);
    double[] variances = new double[x.length];
    for (int k = 0; k < fit.size(); k++) {
      double square = fit.values()[k] * fit.values()[k];
      // A neighbour of correlation ρ fits worse by x²(1 − ρ²), and noise may turn that round.
      double margin = square * (1 - Math.pow(sensing.coherence(), 2)) / noise;
      double misplaced = Math.exp(-margin / 8) / Math.sqrt(1 + margin);
      boolean crowded =
          sensing.looksCoherent()
              && inflation[k]
                  > CROWDED * sensing.rows() / Math.max(1.0, sensing.rows() - fit.size());
      variances[fit.support()[k]] =
          noise * inflation[k]
              + square * ((crowded && square < FIRM * noise * inflation[k]) ? 0.5 : misplaced);
    }
    double spread = Posterior.spreadOf(sensing, variances) + power * missedShare(task, fit);
    return new Posterior(method, x, spread, surprise, noise);
  }

  /**
   * Returns the diagonal of the inverse Gram matrix, or an estimate from fitting simulated noise.
   */
  private static double[] inflation(Task task, SparseFit fit) {
    Sensing sensing = task.sensing;
    SplittableRandom random = new SplittableRandom(task.driver.settings().seed());
    double[] diagonal = new double[fit.size()];
    try (Workspace workspace = task.workspace.scope()) {
      Block probe =
          workspace.vector(
              DoubleStream.generate(random::nextGaussian).limit(sensing.rows()).toArray());
      Task simulated = new Task(workspace, task.goal, task.driver, probe, null);
      try (LeastSquares equations =
          LeastSquares.over(simulated, sensing.operator(), fit.support())) {
        List<LeastSquares.InversePart> parts = equations.inverseGram();
        for (LeastSquares.InversePart part : parts) {
          int n = part.positions().length;
          for (int k = 0; k < n; k++) {
            diagonal[part.positions()[k]] = part.entries()[k * n + k];
          }
        }
        if (parts.isEmpty()) {
          Arrays.fill(
              diagonal, Arrays.stream(equations.solve()).map(v -> v * v).average().orElse(0));
        }
      }
    }
    return diagonal;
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
