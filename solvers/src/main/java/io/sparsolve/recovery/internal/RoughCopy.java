package io.sparsolve.recovery.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.PackedKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import org.jspecify.annotations.Nullable;

/**
 * A large dense A with unit columns, at one byte for each entry. Its products are several times
 * faster and about 1% wrong, so it serves to find corrections to a point whose residual is exact.
 */
final class RoughCopy implements AutoCloseable {
  /** The bytes span this many deviations of an entry, to either side. */
  private static final double RANGE = 4;

  /** A matrix with many entries beyond that range is rougher than this. */
  private static final double TOO_ROUGH = 0.03;

  private final Workspace workspace;
  private final PackedKernels kernels;
  private final Indices words;
  private final double gain;
  private double roughness;

  private RoughCopy(Workspace parent, Block a, Block factors) {
    workspace = parent.scope();
    kernels = workspace.kernels(PackedKernels.class);
    gain = RANGE / Math.sqrt(a.rows());
    words = workspace.indices(PackedKernels.bands(a.rows()) * a.columns());
    Block scales = workspace.block(a.columns(), 1);
    workspace.kernels(VectorKernels.class).scale(1 / gain, factors, scales);
    kernels.pack(a, scales, words);
  }

  /** Copies a·diag(factors), and tries it on the task's c. Returns null if it would not serve. */
  static @Nullable RoughCopy of(Workspace owner, Block a, Block factors, Task task) {
    if ((long) PackedKernels.bands(a.rows()) * a.columns() > Integer.MAX_VALUE
        || !owner.kernels(PackedKernels.class).isFaster()) {
      return null;
    }
    RoughCopy copy = new RoughCopy(owner, a, factors);
    Block exact = task.targetCorrelation();
    try (Workspace scratch = owner.scope()) {
      Block g = scratch.block(a.columns(), 1);
      copy.sweep(scratch.zeros(a.columns(), 1), task.c, scratch.block(a.rows(), 1), g);
      copy.roughness = Math.sqrt(task.squaredDistance(g, exact) * a.rows() / a.columns());
    }
    if (copy.roughness <= TOO_ROUGH) {
      return copy;
    }
    copy.close();
    return null;
  }

  /** Returns the error of a product with a unit vector. */
  double roughness() {
    return roughness;
  }

  /** z = base − Ax and g = Aᵀz, in one read of the copy. z may be base. */
  void sweep(Block x, Block base, Block z, Block g) {
    kernels.sweep(words, gain, x, base, z, g);
  }

  @Override
  public void close() {
    workspace.close();
  }
}
