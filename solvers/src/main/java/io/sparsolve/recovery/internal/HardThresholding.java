package io.sparsolve.recovery.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.operator.Operator;
import io.sparsolve.internal.prox.ProxMap;
import io.sparsolve.internal.prox.Threshold;
import io.sparsolve.ladmp.internal.LadmpSplitting;
import io.sparsolve.ladmp.internal.LinearisedBlock;
import java.util.List;

/** LADMP on min ½‖x‖₀ subject to Ax = c, where β and the hard threshold are one parameter. */
final class HardThresholding {
  /**
   * The parameters, as ratios to β. η³ is μ/100 throughout.
   *
   * @param stepSize β/η¹. Near 1 it is far above the paper's 1/‖A‖², but a sparse x meets only
   *     nearly orthonormal columns
   * @param mu μ/β. At 1, h settles at the residual itself, so x also settles while μ waits
   */
  record Tuning(double stepSize, double mu) {
    static final Tuning FAST = new Tuning(1.25, 1);
  }

  private final LinearisedBlock variable;
  private final LadmpSplitting splitting;
  private final double stepSize;

  HardThresholding(
      Workspace workspace,
      Operator a,
      Block c,
      Block start,
      Tuning tuning,
      double threshold,
      boolean nonNegative) {
    stepSize = tuning.stepSize();
    variable = variable(workspace, a, start, stepSize, nonNegative);
    LadmpSplitting.Ratios ratios = new LadmpSplitting.Ratios(tuning.mu(), tuning.mu() / 100);
    splitting =
        new LadmpSplitting(
            workspace, List.of(variable), c, null, beta(stepSize, threshold), ratios);
  }

  static LinearisedBlock variable(
      Workspace workspace, Operator a, Block start, double stepSize, boolean nonNegative) {
    ProxMap prox =
        new Threshold(true, 0.5, nonNegative).bind(workspace, a.columns(), start.columns());
    return new LinearisedBlock(workspace, a, prox, start, stepSize, /* sparse= */ true);
  }

  /** The threshold is √(2λ/η¹) with λ = ½. Its floor keeps 1/β within the range of f32. */
  static double beta(double stepSize, double threshold) {
    return stepSize / Math.pow(Math.max(threshold, 1e-17), 2);
  }

  LinearisedBlock variable() {
    return variable;
  }

  Block x() {
    return variable.x();
  }

  LadmpSplitting splitting() {
    return splitting;
  }

  void setThreshold(double threshold) {
    splitting.setBeta(beta(stepSize, threshold));
  }

  double threshold() {
    return Math.sqrt(stepSize / splitting.beta());
  }
}
