package io.sparsolve.ladmp.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.ReductionKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.internal.operator.Operator;
import io.sparsolve.internal.prox.ProxMap;

/** One block x with its operator A and function f, and the linearised update that they share. */
public final class LinearisedBlock {
  private final Operator operator;
  private final ProxMap prox;
  private final double stepSize;
  private final boolean sparse;
  private final VectorKernels vectors;
  private final ReductionKernels reductions;
  private final Block image;
  private final Block proxStep;
  private Block x;
  private Block next;

  /**
   * Takes over {@code start}, which it overwrites.
   *
   * @param stepSize β/η, which the paper keeps below 1/‖A‖²
   * @param sparse whether x is expected to be mostly zero
   */
  public LinearisedBlock(
      Workspace workspace,
      Operator operator,
      ProxMap prox,
      Block start,
      double stepSize,
      boolean sparse) {
    this.operator = operator;
    this.prox = prox;
    this.stepSize = stepSize;
    this.sparse = sparse;
    vectors = workspace.kernels(VectorKernels.class);
    reductions = workspace.kernels(ReductionKernels.class);
    x = start;
    next = workspace.block(start.rows(), start.columns());
    image = workspace.block(operator.rows(), start.columns());
    proxStep = workspace.block(1, start.columns());
    operator.applySparse(x, image);
  }

  public Block x() {
    return x;
  }

  /** Returns Ax. */
  public Block image() {
    return image;
  }

  double stepSize() {
    return stepSize;
  }

  boolean isRecordable() {
    return operator.isRecordable() && prox.isRecordable();
  }

  void setPenalty(double beta) {
    vectors.fill(stepSize / beta, proxStep);
  }

  /**
   * Computes the next x and its image from the constraint's residual h, and writes the three rows
   * of {@link ReductionKernels#change}. {@link #accept} then makes it the current one.
   */
  void propose(Block h, Block change) {
    // u = x − (β/η)·Aᵀh
    operator.applyAdjoint(h, next);
    vectors.combine(1, x, -stepSize, next, next);
    // x⁺ ∈ argmin f(x) + (η/2)‖x − u‖²
    prox.apply(next, proxStep, next);
    reductions.change(next, x, change);
    if (sparse) {
      operator.applySparse(next, image);
    } else {
      operator.apply(next, image);
    }
  }

  void accept() {
    Block previous = x;
    x = next;
    next = previous;
  }
}
