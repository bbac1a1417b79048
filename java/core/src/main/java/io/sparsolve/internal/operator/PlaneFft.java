package io.sparsolve.internal.operator;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.FourierKernels;
import org.jspecify.annotations.Nullable;

/** The discrete Fourier transform of a complex array along both its axes. */
final class PlaneFft {
  private final Plane plane;
  private final FourierKernels.Lines down;
  private final FourierKernels.@Nullable Lines across;

  PlaneFft(Workspace workspace, Plane plane) {
    this.plane = plane;
    FourierKernels kernels = workspace.kernels(FourierKernels.class);
    down = kernels.lines(workspace, plane.rows(), plane.columns());
    if (plane.columns() == plane.rows()) {
      across = down;
    } else {
      across =
          plane.columns() == 1 ? null : kernels.lines(workspace, plane.columns(), plane.rows());
    }
  }

  /** out = scale times the unnormalised transform of x, which may be out. */
  void transform(Block x, boolean inverse, double scale, Block out) {
    Block real = plane.view(out, 0);
    Block imaginary = plane.view(out, 1);
    down.transform(
        plane.view(x, 0),
        plane.view(x, 1),
        false,
        inverse,
        across == null ? scale : 1,
        real,
        imaginary);
    if (across != null) {
      across.transform(real, imaginary, true, inverse, scale, real, imaginary);
    }
  }
}
