package io.sparsolve.recovery.internal;

import io.sparsolve.Status;
import io.sparsolve.internal.driver.Iteration;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.internal.operator.Operator;
import io.sparsolve.recovery.RecoveryMethod;
import java.util.List;

/**
 * Vector approximate message passing (Rangan, Schniter and Fletcher, 2019), with a learned {@link
 * Prior} and noise. It alternates a ridge regression with the prior's denoiser, and each tells the
 * other only what it has added. So it copes with any spectrum, which AMP does not.
 */
final class Vamp implements Iteration {
  static final String NAME = RecoveryMethod.VAMP.toString();
  static final int MOST_STEPS = 200;

  private static final double DAMPING = 0.8;
  private static final double SETTLED = 2e-4;

  private final Task task;
  private final Operator a;
  private final VectorKernels vectors;
  private final Ridge ridge;
  private final Prior prior;
  private final NoiseLevel noise;
  private final Block centre;
  private final Block g;
  private final Block r;
  private final Block x;
  private final Block previous;
  private final Block u;
  private final Block e;
  private final Block left;
  private final Block tauCell;
  private final int live;
  private double v;
  private double gain = 1;
  private double surprise = Double.NaN;

  private Vamp(Task task, Workspace workspace, double[] widths) {
    this.task = task;
    a = task.sensing.operator();
    vectors = task.vectors;
    ridge = Ridge.of(task, workspace);
    prior = new Prior(workspace, task.goal, widths, 1);
    noise = new NoiseLevel(task.goal);
    centre = workspace.zeros(a.columns(), 1);
    g = workspace.block(a.columns(), 1);
    r = workspace.block(a.columns(), 1);
    x = workspace.zeros(a.columns(), 1);
    previous = workspace.block(a.columns(), 1);
    u = workspace.zeros(a.columns(), 1);
    e = workspace.block(a.rows(), 1);
    left = workspace.block(a.rows(), 1);
    tauCell = workspace.block(1, 1);
    live = task.sensing.liveColumns().length;
    v = 1.0 / live;
  }

  static Finding find(Task task, double[] widths, long steps) {
    try (Workspace workspace = task.workspace.scope()) {
      Vamp run = new Vamp(task, workspace, widths);
      Status status = task.driver.attempt(NAME, run, task.goal.supportTolerance(), steps);
      Finding found =
          Finding.of(
              task,
              NAME,
              status,
              run.x.toArray(),
              run.u.toArray(),
              run.surprise,
              run.noise.variance());
      // The evidence is that of a fixed point.
      return run.gain < 1000 * SETTLED ? found : found.withoutPosterior();
    }
  }

  @Override
  public List<String> measures() {
    return List.of("uncertainty", "gain");
  }

  @Override
  public void step(double[] measures) {
    // Ridge regression about the centre m, which has variance v: g = (AᵀA + ρI)⁻¹Aᵀ(c − Am).
    double rho = ridge.setWeight(noise.variance() / v);
    a.apply(centre, e);
    vectors.combine(1, task.c, -1, e, e);
    ridge.solve(e, g);
    a.apply(g, left);
    double misfit = task.squaredDistance(e, left);
    double fitted = Math.min(a.rows(), a.columns()) - ridge.slack();

    // With α the share that it fitted, it has seen r = m + g/α through noise τ = v·(1/α − 1).
    double alpha = Math.clamp(fitted / live, 1e-9, 1 - 1e-12);
    double tau = v * (1 / alpha - 1);
    vectors.combine(1, centre, 1 / alpha, g, r);
    vectors.copy(x, previous);
    vectors.fill(tau, tauCell);
    prior.denoise(r, tauCell, x, u);
    prior.denoise(r, tauCell, x, u);
    double step = Math.pow(task.norm(g), 2) / v;
    surprise =
        a.rows() * (Math.log(rho * v) - 1)
            + ridge.logGain()
            + misfit / (rho * v)
            + step * (1 - 1 / alpha)
            + live * Math.log1p(-alpha)
            - 2 * prior.logEvidence(0)
            + Prior.PENALTY;

    // With b the denoiser's mean slope, m = (x − b·r)/(1 − b) and v = τ·b/(1 − b).
    double b = Math.clamp(prior.uncertainty(0) / (live * tau), 1e-12, 1 - 1e-6);
    vectors.combine(1, x, -b, r, g);
    vectors.combine(1 - DAMPING, centre, DAMPING / (1 - b), g, centre);
    v = (1 - DAMPING) * v + DAMPING * tau * b / (1 - b);
    double moved = noise.learn(misfit, a.rows() - fitted);

    double uncertainty = Math.max(prior.uncertainty(0), Double.MIN_NORMAL);
    gain = Math.max(task.squaredDistance(x, previous) / uncertainty, moved * moved);
    measures[0] = Math.sqrt(uncertainty);
    measures[1] = gain;
  }

  @Override
  public boolean stalled() {
    return gain < SETTLED;
  }
}
