package io.sparsolve.recovery.internal;

import io.sparsolve.Status;
import io.sparsolve.internal.driver.Iteration;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.ThresholdKernels;
import io.sparsolve.internal.operator.Operator;
import io.sparsolve.internal.operator.SpectralNorm;
import java.util.List;

/**
 * Accelerated shrinkage for the lasso (Beck and Teboulle, 2009), whose momentum carries over from
 * one weight to the next. It needs only products, and so suits a blur of a million pixels, where a
 * working set would hold far more than the operator does.
 */
final class Fista implements Iteration, Lasso.Path {
  /** The path is wanted for its supports, which show long before the values settle. */
  private static final int FIRST_STEPS = 30;

  /** Close spikes come apart only at the small weights, and slowly. */
  private static final double MORE_STEPS = 1.6;

  private static final int MOST_STEPS = 500;

  private final Task task;
  private final Operator a;
  private final ThresholdKernels thresholds;
  private final Block x;
  private final Block y;
  private final Block g;
  private final Block r;
  private final Block stepSize;
  private final double length;
  private double weight;
  private double t = 1;
  private int steps = FIRST_STEPS;

  Fista(Task task, Workspace workspace) {
    this.task = task;
    a = task.sensing.operator();
    thresholds = workspace.kernels(ThresholdKernels.class);
    x = workspace.zeros(a.columns(), 1);
    y = workspace.zeros(a.columns(), 1);
    g = workspace.block(a.columns(), 1);
    r = workspace.block(a.rows(), 1);
    length = 1 / (1.1 * Math.pow(SpectralNorm.estimate(workspace, a, 2e-3), 2));
    stepSize = workspace.filled(1, 1, length);
  }

  @Override
  public Status solve(double next) {
    weight = next;
    Status status = task.driver.attempt(Lasso.NAME, this, 0, steps);
    steps = (int) Math.min(MOST_STEPS, steps * MORE_STEPS);
    return status == Status.STALLED ? Status.CONVERGED : status;
  }

  @Override
  public double[] x() {
    return x.toArray();
  }

  @Override
  public List<String> measures() {
    return List.of("residual");
  }

  @Override
  public void step(double[] measures) {
    // x⁺ = shrink(y + Aᵀ(c − Ay)/L),   y = x⁺ + (t − 1)/t⁺·(x⁺ − x)
    a.apply(y, r);
    task.vectors.combine(1, task.c, -1, r, r);
    a.applyAdjoint(r, g);
    task.vectors.combine(1, y, length, g, g);
    thresholds.soft(g, weight, stepSize, task.goal.nonNegative(), g);
    double next = (1 + Math.sqrt(1 + 4 * t * t)) / 2;
    task.vectors.combine(1 + (t - 1) / next, g, (1 - t) / next, x, y);
    task.vectors.copy(g, x);
    t = next;
    measures[0] = task.norm(r);
  }
}
