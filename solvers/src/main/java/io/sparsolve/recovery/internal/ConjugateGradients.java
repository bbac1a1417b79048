package io.sparsolve.recovery.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Replay;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.ReductionKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.internal.operator.Operator;
import java.util.stream.IntStream;

/** Least squares by CGLS, for supports too large to gather. Its step lengths stay on the device. */
final class ConjugateGradients implements LeastSquares {
  private static final int STEPS_PER_CHECK = 3;
  private static final int MOST_CHECKS = 150;

  private final Task task;
  private final Operator a;
  private final Block c;
  private final int[] columns;
  private final Workspace workspace;
  private final VectorKernels vectors;
  private final ReductionKernels reductions;
  private final Indices support;
  private final Block mask;
  private final Block x;
  private final Block r;
  private final Block g;
  private final Block p;
  private final Block ap;
  private final Block gamma;
  private final Block nextGamma;
  private final Block curvature;
  private final Replay step;

  ConjugateGradients(Task task, Operator a, int[] columns, Block c) {
    this.task = task;
    this.a = a;
    this.c = c;
    this.columns = columns;
    workspace = task.workspace.scope();
    vectors = task.vectors;
    reductions = workspace.kernels(ReductionKernels.class);
    support = workspace.indices(columns);
    mask = workspace.zeros(a.columns(), 1);
    task.selection.scatterRows(workspace.filled(columns.length, 1, 1), support, mask);
    x = workspace.zeros(a.columns(), 1);
    g = workspace.block(a.columns(), 1);
    p = workspace.block(a.columns(), 1);
    r = workspace.block(a.rows(), 1);
    ap = workspace.block(a.rows(), 1);
    gamma = workspace.block(1, 1);
    nextGamma = workspace.block(1, 1);
    curvature = workspace.block(1, 1);
    step = a.isRecordable() ? workspace.record(this::step) : this::step;
  }

  @Override
  public double[] solve() {
    updateResidual();
    gradient(gamma);
    vectors.copy(g, p);
    double epsilon = workspace.precision().epsilon();
    for (int check = 0; check < MOST_CHECKS && task.driver.interruption() == null; check++) {
      // A large residual leaves x uncertain by far more than a small gradient would mend.
      if (!(Math.sqrt(gamma.scalar()) > Math.max(epsilon, 1e-6 * task.norm(r)))) {
        break;
      }
      for (int i = 0; i < STEPS_PER_CHECK; i++) {
        step.run();
      }
    }
    updateResidual();
    Block values = g.rowRange(0, columns.length);
    task.selection.gatherRows(x, support, values);
    return values.toArray();
  }

  private void step() {
    // α = ‖g‖²/‖Ap‖²,   x += α·p,   r −= α·Ap
    a.applySparse(p, ap);
    reductions.reduce(ReductionKernels.Reduction.SUM_SQUARES, ap, curvature);
    vectors.addRatio(x, 1, gamma, curvature, p, x);
    vectors.addRatio(r, -1, gamma, curvature, ap, r);
    // p = g⁺ + (‖g⁺‖²/‖g‖²)·p
    gradient(nextGamma);
    vectors.addRatio(g, 1, nextGamma, gamma, p, p);
    vectors.copy(nextGamma, gamma);
  }

  private void gradient(Block squares) {
    a.applyAdjoint(r, g);
    vectors.zip(VectorKernels.Binary.MULTIPLY, g, mask, g);
    reductions.reduce(ReductionKernels.Reduction.SUM_SQUARES, g, squares);
  }

  private void updateResidual() {
    a.applySparse(x, r);
    vectors.combine(1, c, -1, r, r);
  }

  @Override
  public Block residual() {
    return r;
  }

  @Override
  public void keepOnly(boolean[] kept) {
    task.put(
        columns, IntStream.range(0, kept.length).mapToDouble(i -> kept[i] ? 1 : 0).toArray(), mask);
    vectors.zip(VectorKernels.Binary.MULTIPLY, x, mask, x);
  }

  @Override
  public void close() {
    workspace.close();
  }
}
