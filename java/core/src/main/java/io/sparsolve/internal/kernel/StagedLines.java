package io.sparsolve.internal.kernel;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;

/** Transforms lines as the columns of a copy, with one kernel call for each pass over them all. */
final class StagedLines implements FourierKernels.Lines {
  private final VectorKernels vectors;
  private final Fft fft;
  private final Block work;

  StagedLines(Workspace workspace, int length, int count) {
    vectors = workspace.kernels(VectorKernels.class);
    fft = new Fft(workspace, FftPlan.of(workspace, length), count);
    work = workspace.block(2 * length, count);
  }

  @Override
  public void transform(
      Block real,
      Block imaginary,
      boolean across,
      boolean inverse,
      double scale,
      Block outReal,
      Block outImaginary) {
    int length = work.rows() / 2;
    vectors.copy(across ? real.transpose() : real, work.rowRange(0, length));
    vectors.copy(across ? imaginary.transpose() : imaginary, work.rowRange(length, length));
    Block done = fft.transform(work, inverse);
    store(done.rowRange(0, length), across, scale, outReal);
    store(done.rowRange(length, length), across, scale, outImaginary);
  }

  private void store(Block part, boolean across, double scale, Block out) {
    if (across) {
      vectors.copy(part.transpose(), out);
    }
    vectors.scale(scale, across ? out : part, out);
  }
}
