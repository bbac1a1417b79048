package io.sparsolve.internal.operator;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.VectorKernels;

/** The discrete Fourier transform of a complex array along both its axes. */
final class PlaneFft {
  private final VectorKernels vectors;
  private final Plane plane;
  private final Fft across;
  private final Fft down;
  private final Block work;

  PlaneFft(Workspace workspace, Plane plane) {
    vectors = workspace.kernels(VectorKernels.class);
    this.plane = plane;
    across = Fft.of(workspace, plane.columns(), plane.rows());
    down = Fft.of(workspace, plane.rows(), plane.columns());
    work = workspace.block(2 * plane.size(), 1);
  }

  /** out = scale times the unnormalised transform of x, which may be out. */
  void transform(Block x, boolean inverse, double scale, Block out) {
    sweep(across, plane, x, inverse, 1, out);
    sweep(down, new Plane(plane.columns(), plane.rows()), out, inverse, scale, out);
  }

  private void sweep(Fft fft, Plane shape, Block x, boolean inverse, double scale, Block out) {
    int length = shape.columns();
    Block lines = work.reshape(2 * length, shape.rows());
    for (int part = 0; part < 2; part++) {
      vectors.copy(shape.view(x, part).transpose(), lines.rowRange(part * length, length));
    }
    Block done = fft.transform(lines, inverse);
    for (int part = 0; part < 2; part++) {
      vectors.scale(
          scale,
          done.rowRange(part * length, length),
          new Plane(length, shape.rows()).view(out, part));
    }
  }
}
