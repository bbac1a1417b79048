package io.sparsolve.cuda.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.kernel.PackedKernels;

/** A sweep is two launches, because one would need atomic sums, whose order varies. */
final class CudaPackedKernels implements PackedKernels {
  private final Grids grids;
  private final Partials partials;
  private final Kernel pack;
  private final Kernel subtract;
  private final Kernel correlate;

  CudaPackedKernels(CudaEngine engine) {
    grids = engine.grids();
    partials = engine.partials();
    pack = engine.module("packed").kernel("pack");
    subtract = engine.module("packed").kernel("subtract_product");
    correlate = engine.module("packed").kernel("correlate");
  }

  @Override
  public void pack(Block a, Block scales, Indices words) {
    PackedKernels.requireShapes(a.rows(), scales, words);
    Shapes.require(scales, a.columns(), 1);
    pack.launch(grids.items(words.length()), a, scales, words);
  }

  @Override
  public void sweep(Indices words, double gain, Block x, Block base, Block z, Block g) {
    PackedKernels.requireShapes(z.rows(), x, words);
    Shapes.same(x, g);
    Shapes.same(z, base);
    int bands = PackedKernels.bands(z.rows());
    subtract.launch(grids.columns(x.rows(), bands), words, gain * UNIT, x, base, partials, z);
    correlate.launch(grids.rows(x.rows(), bands), words, gain * UNIT, z, partials, g);
  }
}
