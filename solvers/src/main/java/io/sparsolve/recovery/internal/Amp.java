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
 * Approximate message passing (Donoho, Maleki and Montanari, 2009), with a learned {@link Prior}.
 * It needs an A whose entries look independent. On another it soon diverges, and says so.
 */
final class Amp implements Iteration {
  static final String NAME = RecoveryMethod.AMP.toString();
  static final int MOST_STEPS = 300;

  /** A step takes about as much off the squared error as its own squared length. */
  private static final double SETTLED = 2e-3;

  private final Task task;
  private final Operator a;
  private final VectorKernels vectors;
  private final Prior prior;
  private final Block x;
  private final Block previous;
  private final Block u;
  private final Block r;
  private final Block z;
  private final Block image;
  private final Block noise;
  private double tau;
  private double leastTau = Double.POSITIVE_INFINITY;
  private double onsager;
  private double gain = 1;

  private Amp(Task task, Workspace workspace, double[] widths) {
    this.task = task;
    a = task.sensing.operator();
    vectors = task.vectors;
    prior = new Prior(workspace, widths, a.rows(), 1, task.goal.nonNegative());
    x = workspace.zeros(a.columns(), 1);
    previous = workspace.block(a.columns(), 1);
    u = workspace.zeros(a.columns(), 1);
    r = workspace.zeros(a.columns(), 1);
    z = workspace.zeros(a.rows(), 1);
    image = workspace.block(a.rows(), 1);
    noise = workspace.block(1, 1);
  }

  static Finding find(Task task, double[] widths, long steps) {
    try (Workspace workspace = task.workspace.scope()) {
      Amp run = new Amp(task, workspace, widths);
      Status status = task.driver.attempt(NAME, run, task.goal.supportTolerance(), steps);
      double variance = run.tau * Math.max(1 - run.onsager, 0.01);
      Finding found =
          Finding.of(
              task, NAME, status, run.x.toArray(), run.u.toArray(), run.surprise(), variance);
      return status == Status.DIVERGED ? new Finding(NAME, status, new int[0], null) : found;
    }
  }

  @Override
  public List<String> measures() {
    return List.of("residual", "gain");
  }

  @Override
  public void step(double[] measures) {
    // z = c − Ax + b·z,   τ = ‖z‖²/t
    a.apply(x, image);
    vectors.combine(onsager, z, -1, image, z);
    vectors.combine(1, z, 1, task.c, z);
    double length = task.norm(z);
    tau = Math.max(length * length / a.rows(), task.goal.leastNoise());
    leastTau = Math.min(leastTau, tau);

    // x = E[x | x + Aᵀz],   b = Σu/(τt)
    a.applyAdjoint(z, r);
    vectors.combine(1, r, 1, x, r);
    vectors.copy(x, previous);
    vectors.fill(tau, noise);
    prior.denoise(r, noise, x, u);
    prior.denoise(r, noise, x, u);
    onsager = prior.uncertainty(0) / (tau * a.rows());

    gain = task.squaredDistance(x, previous) / Math.max(prior.uncertainty(0), Double.MIN_NORMAL);
    measures[0] = length;
    measures[1] = gain;
  }

  @Override
  public boolean stalled() {
    return gain < SETTLED;
  }

  @Override
  public boolean diverged() {
    return tau > 2 * leastTau;
  }

  /** Twice the Bethe free energy. */
  private double surprise() {
    if (tau == 0) {
      return Double.NaN;
    }
    return a.rows() * (Math.log(tau) - 2 * onsager)
        - 2 * prior.logEvidence(0)
        - task.squaredDistance(r, x) / tau
        + Prior.PENALTY;
  }
}
