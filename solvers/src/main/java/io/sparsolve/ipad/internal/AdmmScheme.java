package io.sparsolve.ipad.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.internal.kernel.VectorKernels.Binary;
import io.sparsolve.internal.kernel.VectorKernels.Unary;

/**
 * ADMM on a {@link QuadraticSubproblem}, split as H(Z) + (η/2)‖Z − x‖² + f(U) with Z = U. Each
 * column has its own penalty ρⱼ, because the diagonal of A can span orders of magnitude.
 */
public final class AdmmScheme implements InnerSolver<Block> {
  /** ρⱼ = SHARE·Aⱼⱼ + η. */
  private static final double SHARE = 0.5;

  private final QuadraticSubproblem problem;
  private final VectorKernels vectors;
  private final ShiftedSystem system;
  private final Block penalties;
  private final Block steps;
  private final Block z;
  private final Block multiplier;

  public AdmmScheme(Workspace workspace, QuadraticSubproblem problem) {
    this.problem = problem;
    Block x = problem.x;
    vectors = workspace.kernels(VectorKernels.class);
    system = new ShiftedSystem(workspace, problem);
    penalties = workspace.block(1, x.columns());
    steps = workspace.block(1, x.columns());
    z = workspace.block(x.rows(), x.columns());
    multiplier = workspace.block(x.rows(), x.columns());
  }

  @Override
  public void advance(double eta, int step, Block u) {
    if (step == 0) {
      start(eta);
    }
    // Z = (B + ηx + (U − M)ρ)(A + η + ρ)⁻¹
    vectors.combine(1, u, -1, multiplier, z);
    vectors.zip(Binary.MULTIPLY, z, penalties, z);
    vectors.combine(1, z, eta, problem.x, z);
    vectors.combine(1, z, 1, problem.cross(), z);
    system.solve(z);
    // U = prox(Z + M), M ← M + Z − U
    vectors.combine(1, z, 1, multiplier, multiplier);
    problem.function.apply(multiplier, steps, u);
    vectors.combine(1, multiplier, -1, u, multiplier);
  }

  private void start(double eta) {
    vectors.fill(eta, steps);
    vectors.combine(SHARE, problem.diagonal(), 1, steps, penalties);
    vectors.combine(1, steps, 1, penalties, steps);
    system.factor(steps);
    vectors.map(Unary.INVERSE, penalties, steps);
    vectors.fill(0, multiplier);
  }
}
