package io.sparsolve.cuda.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.kernel.PriorKernels;
import org.jspecify.annotations.Nullable;

final class CudaPriorKernels implements PriorKernels {
  private final Grids grids;
  private final Partials partials;
  private final Kernel denoise;

  CudaPriorKernels(CudaEngine engine) {
    grids = engine.grids();
    partials = engine.partials();
    denoise = engine.module("prior").kernel("denoise");
  }

  @Override
  public void denoise(
      Block r,
      Block tau,
      Block widths,
      Block prior,
      @Nullable Grouping groups,
      boolean nonNegative,
      Block mean,
      Block variance,
      Block figures) {
    PriorKernels.requireShapes(r, tau, widths, prior, mean, variance, figures);
    denoise.launch(
        grids.columns(groups == null ? r.rows() : groups.rarity().rows(), r.columns()),
        r,
        tau,
        widths,
        prior,
        groups == null ? null : groups.starts(),
        groups == null ? null : groups.members(),
        groups == null ? null : groups.rarity(),
        nonNegative,
        partials,
        mean,
        variance,
        figures);
  }
}
