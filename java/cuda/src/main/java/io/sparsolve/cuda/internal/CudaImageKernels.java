package io.sparsolve.cuda.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.kernel.ImageKernels;

final class CudaImageKernels implements ImageKernels {
  private final Grids grids;
  private final Kernel convolve;
  private final Kernel stamp;
  private final Kernel wavelet;
  private final Kernel hadamard;

  CudaImageKernels(CudaEngine engine) {
    grids = engine.grids();
    KernelModule module = engine.module("image");
    convolve = module.kernel("convolve");
    stamp = module.kernel("stamp");
    wavelet = module.kernel("wavelet");
    hadamard = module.kernel("hadamard_pass");
  }

  @Override
  public void convolve(Block taps, int top, int left, boolean adjoint, Block x, Block out) {
    Shapes.same(x, out);
    convolve.launch(grids.entries(out), taps, top, left, adjoint, x, out);
  }

  @Override
  public void stamp(Block taps, int top, int left, int height, Indices places, Block out) {
    ImageKernels.requireStamp(taps, height, places, out);
    stamp.launch(grids.entries(out), taps, top, left, height, places, out);
  }

  @Override
  public void wavelet(Block filter, boolean across, boolean adjoint, Block x, Block out) {
    ImageKernels.requireWavelet(filter, x, out);
    wavelet.launch(grids.entries(out), filter, across, adjoint, x, out);
  }

  @Override
  public void hadamard(double scale, Block x, Block out) {
    ImageKernels.requireHadamard(x, out);
    int gap = 1;
    do {
      int radix = Math.min(8, x.rows() / gap);
      Grid grid = grids.entries(x.rowRange(0, x.rows() / radix));
      hadamard.launch(grid, radix, gap, gap == 1 ? scale : 1.0, gap == 1 ? x : out, out);
      gap *= radix;
    } while (gap < x.rows());
  }
}
