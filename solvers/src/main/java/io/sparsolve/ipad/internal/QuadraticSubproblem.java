package io.sparsolve.ipad.internal;

import io.sparsolve.Prox;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.DenseKernels;
import io.sparsolve.internal.kernel.ReductionKernels;
import io.sparsolve.internal.numerics.PowerIteration;

/**
 * The subproblem of the factor X in ½‖Y − XW‖². Up to a constant, H(X) = ½⟨XA, X⟩ − ⟨B, X⟩, with A
 * = WWᵀ and B = YWᵀ, so that no step touches Y or W.
 */
public final class QuadraticSubproblem extends DenseSubproblem {
  private final DenseKernels dense;
  private final Block gram;
  private final Block cross;
  private final Block diagonal;
  private final Block identity;
  private final Block difference;
  private final Block slope;
  private final PowerIteration eigenvalue;
  private final ReductionKernels reductions;

  /** Sets up the problem for {@code x}, which steps change in place. */
  public QuadraticSubproblem(Workspace workspace, Block x, Prox function) {
    super(workspace, x, function);
    int width = x.columns();
    dense = workspace.kernels(DenseKernels.class);
    reductions = workspace.kernels(ReductionKernels.class);
    gram = workspace.block(width, width);
    cross = workspace.block(x.rows(), width);
    diagonal = workspace.block(1, width);
    difference = workspace.block(x.rows(), width);
    slope = workspace.block(x.rows(), width);
    eigenvalue = new PowerIteration(workspace, width);
    // With one more row, the diagonal of a packed square matrix is the first row.
    Block padded = workspace.zeros(width + 1, width);
    vectors.fill(1, padded.row(0));
    identity = padded.reshape(width, width);
  }

  /** Returns A, which the caller fills, in both triangles, before each step. */
  public Block gram() {
    return gram;
  }

  /** Returns B, which the caller fills before each step. */
  public Block cross() {
    return cross;
  }

  /** Returns the diagonal of A as a row. */
  public Block diagonal() {
    reductions.dots(gram, identity, diagonal);
    return diagonal;
  }

  Block identity() {
    return identity;
  }

  @Override
  public double lipschitz() {
    return eigenvalue.of(gram);
  }

  /** The mean of A's diagonal. */
  @Override
  public double curvature() {
    double mean = totals.sum(diagonal()) / x.columns();
    return mean == 0 ? 1 : mean;
  }

  @Override
  public void forward(Block u, double eta, double tau, Block v) {
    // v = (1 − η/τ)u + (η/τ)x + (B − uA)/τ
    vectors.combine(1 - eta / tau, u, eta / tau, x, v);
    vectors.combine(1, v, 1 / tau, cross, v);
    dense.multiply(-1 / tau, u, gram, 1, v);
  }

  @Override
  public double decrease(Block to) {
    // H(x) − H(to) = ⟨B − ½(x + to)A, to − x⟩, which avoids subtracting two large values.
    vectors.combine(0.5, x, 0.5, to, difference);
    vectors.copy(cross, slope);
    dense.multiply(-1, difference, gram, 1, slope);
    vectors.combine(1, to, -1, x, difference);
    double before = penalty(x);
    double roundoff = x.precision().epsilon() * (Math.abs(totals.dot(cross, x)) + before);
    return totals.dot(slope, difference) + before - penalty(to) + roundoff;
  }
}
