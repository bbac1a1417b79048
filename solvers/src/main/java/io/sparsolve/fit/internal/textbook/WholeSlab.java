package io.sparsolve.fit.internal.textbook;

import io.sparsolve.coordinate.internal.Partition;
import io.sparsolve.fit.internal.objective.Vectors;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.ReductionKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.internal.operator.Operator;

/** All rows as one slab, through the operator. Centring and scaling act on the vectors. */
final class WholeSlab implements Slabs {
  private final Operator operator;
  private final VectorKernels vectors;
  private final ReductionKernels reductions;
  private final Indices everything;
  private final Block offsets;
  private final Block factors;
  private final Block w;
  private final Block total;

  WholeSlab(SteppedModel model) {
    Workspace workspace = model.design().workspace();
    operator = model.design().operator();
    vectors = workspace.kernels(VectorKernels.class);
    reductions = workspace.kernels(ReductionKernels.class);
    everything = workspace.indices(Vectors.range(operator.columns()));
    offsets = workspace.vector(model.offsets());
    factors = workspace.vector(model.design().inverseScales());
    w = workspace.block(operator.columns(), 1);
    total = workspace.block(1, 1);
  }

  @Override
  public Partition partition() {
    return new Partition(operator.rows(), operator.rows());
  }

  @Override
  public int widest() {
    return operator.columns();
  }

  @Override
  public Indices select(int slab) {
    return everything;
  }

  @Override
  public void apply(Block x, Block out) {
    // Xw − offsetsᵀw
    vectors.zip(VectorKernels.Binary.MULTIPLY, x, factors, w);
    operator.apply(w, out);
    reductions.dots(offsets, w, total);
    vectors.zip(VectorKernels.Binary.SUBTRACT, out, total, out);
  }

  @Override
  public void applyAdjoint(Block y, Block out) {
    // Xᵀy − offsets·Σy
    operator.applyAdjoint(y, out);
    reductions.reduce(ReductionKernels.Reduction.SUM, y, total);
    vectors.zip(VectorKernels.Binary.MULTIPLY, offsets, total, w);
    vectors.combine(1, out, -1, w, out);
    vectors.zip(VectorKernels.Binary.MULTIPLY, out, factors, out);
  }
}
