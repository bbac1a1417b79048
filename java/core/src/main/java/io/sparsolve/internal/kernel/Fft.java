package io.sparsolve.internal.kernel;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;

/**
 * An unnormalised discrete Fourier transform of complex columns, as calls of {@link
 * FourierKernels}.
 */
public final class Fft {
  private final FourierKernels kernels;
  private final FftPlan plan;
  private final Block spare;
  private final Block padded;

  public Fft(Workspace workspace, FftPlan plan, int width) {
    kernels = workspace.kernels(FourierKernels.class);
    this.plan = plan;
    spare = workspace.block(2 * plan.size(), width);
    padded = workspace.block(2 * plan.size(), plan.chirp() == null ? 0 : width);
  }

  /** Returns the transform of {@code x}, which is overwritten, in x or in this object's scratch. */
  public Block transform(Block x, boolean inverse) {
    FftPlan.Chirp chirp = plan.chirp();
    if (chirp == null) {
      return passes(x, inverse);
    }
    Block work = padded.columnRange(0, x.columns());
    kernels.modulate(x, chirp.factors(), inverse, work);
    kernels.modulate(passes(work, false), chirp.spectrum(), inverse, work);
    kernels.modulate(passes(work, true), chirp.factors(), inverse, x);
    return x;
  }

  private Block passes(Block x, boolean inverse) {
    Block from = x;
    Block to = spare.columnRange(0, x.columns());
    int stride = 1;
    for (int radix : plan.radices()) {
      kernels.pass(radix, stride, plan.roots(), inverse, from, to);
      stride *= radix;
      Block done = to;
      to = from;
      from = done;
    }
    return from;
  }
}
