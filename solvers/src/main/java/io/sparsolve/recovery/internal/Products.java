package io.sparsolve.recovery.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.VectorKernels;

/**
 * The two products of a step of {@link Amp}. On a large problem they move to the {@link RoughCopy},
 * which multiplies only the distance from an anchor whose residual is exact.
 */
final class Products {
  /** The anchor moves up once the copy's error would be this share of the residual. */
  private static final double MOST_DRIFT = 0.15;

  private final Task task;
  private final VectorKernels vectors;
  private final Block c;
  private final Block anchor;
  private final Block distance;
  private final Block residual;
  private long exactSteps;

  /** The copy is made after {@code exactSteps}, since a short run does not repay it. */
  Products(Task task, Workspace workspace, Block c, long exactSteps) {
    this.task = task;
    this.c = c;
    this.exactSteps = exactSteps;
    vectors = task.vectors;
    anchor = workspace.zeros(task.sensing.columns(), c.columns());
    distance = workspace.block(anchor.rows(), c.columns());
    residual = workspace.copyOf(c);
  }

  /** Says that {@code known} is c − Ax. */
  void anchorAt(Block x, Block known) {
    vectors.copy(x, anchor);
    vectors.copy(known, residual);
  }

  /** Says whether the next product is with a large A itself, which is cheaper for a sparser x. */
  boolean gainFromZeros() {
    return exactSteps > 0
        && c.columns() == 1
        && task.sensing.isLarge()
        && task.sensing.isStoredDensely();
  }

  /** z += c − Ax and g = Aᵀz, where the last z had the length {@code scale}. */
  void advance(Block x, double scale, Block z, Block g) {
    RoughCopy rough = exactSteps-- > 0 ? null : task.sensing.roughCopy(task);
    vectors.combine(1, x, -1, anchor, distance);
    double drift = task.norm(distance.reshape(x.rows() * x.columns(), 1));
    if (drift > 0 && (rough == null || rough.roughness() * drift > MOST_DRIFT * scale)) {
      task.sensing.operator().applySparse(x, residual);
      vectors.combine(1, c, -1, residual, residual);
      vectors.copy(x, anchor);
      vectors.fill(0, distance);
    }
    vectors.combine(1, z, 1, residual, z);
    if (rough == null) {
      task.sensing.operator().applyAdjoint(z, g);
    } else {
      rough.sweep(distance, z, z, g);
    }
  }
}
