package io.sparsolve.recovery.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.DenseKernels;
import io.sparsolve.internal.kernel.FactorKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.internal.operator.Operator;
import java.util.Arrays;

/** Ridge regression by a Cholesky factor of the smaller of AAᵀ + ρI and AᵀA + ρI. */
final class FactoredRidge implements Ridge {
  /** A weight within this factor of the last is not worth another factorisation. */
  private static final double NEAR = 1.15;

  private final Task task;
  private final Operator a;
  private final FactorKernels factors;
  private final boolean wide;
  private final Block gram;
  private final Block factor;
  private final Block inverse;
  private final Block kept;
  private final Block z;
  private final double leastWeight;
  private double rho;
  private double slack;

  FactoredRidge(Task task, Workspace workspace) {
    this.task = task;
    a = task.sensing.operator();
    factors = workspace.kernels(FactorKernels.class);
    wide = a.rows() < a.columns();
    int n = Math.min(a.rows(), a.columns());
    gram = workspace.zeros(n, n);
    factor = workspace.block(n, n);
    inverse = workspace.block(n, n);
    kept = workspace.block(n, 1);
    z = workspace.block(n, 1);
    try (Workspace scratch = workspace.scope()) {
      Block whole = task.sensing.gatherAll(scratch);
      workspace.kernels(DenseKernels.class).gram(1, wide ? whole.transpose() : whole, 0, gram);
    }
    leastWeight = 10 * workspace.precision().epsilon() * a.columns();
  }

  static double work(Sensing sensing) {
    double n = Math.min(sensing.rows(), sensing.columns());
    return Budget.ofProducts(n * n * (n + sensing.columns() / 30.0)) + 3 * Budget.ofPass(sensing);
  }

  @Override
  public double setWeight(double wanted) {
    double weight = Math.max(wanted, leastWeight);
    if (weight > rho * NEAR || weight < rho / NEAR) {
      rho = weight;
      VectorKernels vectors = task.vectors;
      vectors.fill(0, inverse);
      vectors.fill(1, inverse.diagonal());
      vectors.combine(1, gram, rho, inverse, factor);
      factors.cholesky(factor, 0, kept);
      factors.solveTransposed(factor, inverse);
      slack = rho * Math.pow(task.norm(inverse.reshape(gram.rows() * gram.rows(), 1)), 2);
    }
    return rho;
  }

  @Override
  public void solve(Block e, Block g) {
    if (wide) {
      task.vectors.copy(e, z);
      invert(z);
      a.applyAdjoint(z, g);
    } else {
      a.applyAdjoint(e, g);
      invert(g);
    }
  }

  private void invert(Block b) {
    factors.solveTransposed(factor, b);
    factors.solve(factor, b);
  }

  @Override
  public double slack() {
    return slack;
  }

  @Override
  public double logGain() {
    return Arrays.stream(factor.diagonal().toArray()).map(d -> Math.log(d * d / rho)).sum();
  }
}
