package io.sparsolve.recovery.internal;

import io.sparsolve.Status;
import io.sparsolve.internal.driver.Iteration;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.operator.SpectralNorm;
import io.sparsolve.ladmp.StoppingRule;
import io.sparsolve.ladmp.internal.AlternatingDirections;
import io.sparsolve.ladmp.internal.InnerLoop;
import io.sparsolve.ladmp.internal.LinearisedBlock;
import io.sparsolve.ladmp.internal.Readings;
import io.sparsolve.ladmp.internal.Splitting;
import io.sparsolve.recovery.RecoveryMethod;
import io.sparsolve.recovery.RecoveryOptions;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** Algorithm 1 of the LADMP paper on problem 12, and LADM beside it. */
final class PlainLadmp {
  static final long STEP_LIMIT = 1000;

  private static final double SETTLED = 1e-4;
  private static final double NU = 2;
  private static final int MOST_INNER_STEPS = 30;

  private PlainLadmp() {}

  /** Starts on a block of unit columns {@code c}, given the largest entry of |Aᵀc|. */
  static ThresholdRun start(
      Workspace workspace, Sensing sensing, RecoveryOptions options, Block c, double peak) {
    return options.method() == RecoveryMethod.LADM
        ? ladm(workspace, sensing, options, c, peak)
        : ladmp(workspace, sensing, options, c, peak);
  }

  private static ThresholdRun ladmp(
      Workspace workspace, Sensing sensing, RecoveryOptions options, Block c, double peak) {
    Block start = workspace.zeros(sensing.columns(), c.columns());
    double threshold = 0.5 * peak;
    HardThresholding block =
        new HardThresholding(
            workspace,
            sensing.operator(),
            c,
            start,
            HardThresholding.Tuning.FAST,
            threshold,
            options.nonNegative());
    block.splitting().freeze(1);
    // τₖ follows the threshold, so that it waits for the gradient's noise to fall below the next
    // one.
    double tau =
        threshold
            * Math.sqrt(sensing.rows())
            / (options.stoppingRule() == StoppingRule.CHANGE ? 16 : 40);
    InnerLoop loop =
        new InnerLoop(options.stoppingRule(), tau, 1 / Math.sqrt(NU), MOST_INNER_STEPS);
    double size = Math.sqrt(c.columns());
    Consumer<Readings> schedule =
        readings -> {
          if (loop.ends(
              readings.gradient() / size, readings.change(0) / Math.max(size, readings.norm(0)))) {
            // μ⁺ = ν·μ
            block.setThreshold(block.threshold() / Math.sqrt(NU));
          }
        };
    return new ThresholdRun(
        block.splitting(), block.variable(), schedule, size, sensing.mostNonzeros());
  }

  /** Starts LADM, whose β and threshold stay fixed; amplitudes below that keep it from settling. */
  private static ThresholdRun ladm(
      Workspace workspace, Sensing sensing, RecoveryOptions options, Block c, double peak) {
    double norm = Math.max(1, SpectralNorm.estimate(workspace, sensing.operator(), 2e-3));
    double stepSize = 1 / (1.08 * norm * norm);
    Block start = workspace.zeros(sensing.columns(), c.columns());
    LinearisedBlock x =
        HardThresholding.variable(
            workspace, sensing.operator(), start, stepSize, options.nonNegative());
    double beta = HardThresholding.beta(stepSize, 0.7 * stepSize * peak);
    Splitting splitting =
        new AlternatingDirections(workspace, List.of(x), c, null, beta, /* linearised= */ true);
    return new ThresholdRun(splitting, x, _ -> {}, Math.sqrt(c.columns()), sensing.columns());
  }

  static Estimate solve(Task task, RecoveryMethod method) {
    double tolerance = Math.max(task.goal.looseTolerance(), task.goal.noiseNorm());
    return solve(task, method, run -> run, tolerance);
  }

  /** F-LADMP as section 4.1 has it: LADMP until x changes by under 1e-4, then least squares. */
  static Estimate solveAndRefit(Task task) {
    Estimate rough = solve(task, RecoveryMethod.PAPER_F_LADMP, ThresholdRun::untilStill, SETTLED);
    if (rough.status() != Status.CONVERGED) {
      return rough;
    }
    SparseFit fit = Refit.of(task, rough.fit().support());
    return new Estimate(fit, rough.method(), rough.status(), Refit.isExact(task, fit));
  }

  private static Estimate solve(
      Task task, RecoveryMethod method, Function<ThresholdRun, Iteration> rule, double tolerance) {
    try (Workspace workspace = task.workspace.scope()) {
      Block g = workspace.block(task.sensing.columns(), 1);
      task.correlateTarget(g);
      double peak = task.largestMagnitude(g);
      ThresholdRun run = start(workspace, task.sensing, task.goal.options(), task.c, peak);
      Status status = task.driver.run(method.toString(), rule.apply(run), tolerance, STEP_LIMIT);
      SparseFit fit =
          status == Status.DIVERGED ? SparseFit.EMPTY : task.download(run.x(), run.residual());
      return new Estimate(fit, method.toString(), status, false);
    }
  }
}
