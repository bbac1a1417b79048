package io.sparsolve.fit.internal.objective;

import java.util.List;

/**
 * How good a point is.
 *
 * @param gap the duality gap, or NaN where there is none
 * @param error what methods stop on: the gap, or else the largest step that a coordinate would
 *     take, each as a share of its size at w = 0
 */
public record Certificate(double objective, double gap, double error) {
  /** Names the measures that {@link #write} writes. */
  public static List<String> measures(Regulariser penalty) {
    return List.of(penalty.hasGap() ? "relative_gap" : "stationarity", "objective", "nonzeros");
  }

  /**
   * Judges u as if the given features were the only ones.
   *
   * @param curvatures for each feature, the inverse of the step that tests it for stationarity
   */
  public static Certificate of(
      MeanLoss loss, Regulariser penalty, double[] u, double[] gradient, double[] curvatures) {
    double objective = loss.value() + penalty.total(u);
    if (penalty.hasGap()) {
      double gap = Math.max(0, objective - Math.max(0, dual(loss, penalty, gradient)));
      return new Certificate(objective, gap, gap / loss.scale());
    }
    double largest = 0;
    for (int j = 0; j < u.length; j++) {
      if (curvatures[j] > 0) {
        double step = 1 / curvatures[j];
        double move = penalty.prox(u[j] - step * gradient[j], step) - u[j];
        largest = Math.max(largest, curvatures[j] * move * move);
      }
    }
    return new Certificate(objective, Double.NaN, Math.sqrt(largest / (2 * loss.scale())));
  }

  public void write(double[] u, double[] measures) {
    measures[0] = error;
    measures[1] = objective;
    measures[2] = Vectors.nonzeros(u);
  }

  /**
   * With θ the loss's derivatives and g = Xᵀθ, the dual objective is −loss*(θ) − Σ (|g| − A)₊²/2B.
   * Shrinking θ until |g| ≤ A removes the sum, as it must where B = 0.
   */
  private static double dual(MeanLoss loss, Regulariser penalty, double[] gradient) {
    double largest = 0;
    double excess = 0;
    double[] pooled = penalty.pooled(gradient);
    for (double entry : pooled) {
      double over = penalty.pull(entry) - penalty.weight();
      if (!(over <= 0)) {
        largest = Math.max(largest, over);
        excess += over * over;
      }
    }
    Groups groups = penalty.groups();
    if (groups != null) {
      excess = 0;
      for (int g = 0; g < groups.count(); g++) {
        double over = Math.max(0, -pooled[groups.members(g)[0]] - penalty.weight());
        excess += Math.pow(over * groups.weight(g), 2);
      }
    }
    double shrunk =
        penalty.weight() == 0 ? 0 : loss.dual(penalty.weight() / (penalty.weight() + largest));
    return penalty.ridge() == 0
        ? shrunk
        : Math.max(shrunk, loss.dual(1) - excess / (2 * penalty.ridge()));
  }
}
