package io.sparsolve.cuda.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.kernel.ProxKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.internal.prox.ScalarPenalty;

final class CudaProxKernels implements ProxKernels {

  /** Entries that a thread should handle by itself before more threads share the work. */
  private static final int ENTRIES_PER_THREAD = 4;

  private final Grids grids;
  private final Partials partials;
  private final VectorKernels vectors;
  private final Kernel separable;
  private final Kernel separableValue;
  private final Kernel keepLargest;
  private final Kernel normalise;
  private final Kernel groupNorms;
  private final Kernel scaleGroups;

  CudaProxKernels(CudaEngine engine) {
    grids = engine.grids();
    partials = engine.partials();
    vectors = engine.kernels(VectorKernels.class);
    KernelModule module = engine.module("prox");
    separable = module.kernel("separable");
    separableValue = module.kernel("separable_value");
    keepLargest = module.kernel("keep_largest");
    normalise = module.kernel("normalise");
    groupNorms = module.kernel("group_norms");
    scaleGroups = module.kernel("scale_groups");
  }

  @Override
  public void separable(ScalarPenalty penalty, Block x, Block step, Block out) {
    Shapes.same(x, out);
    Shapes.require(step, 1, x.columns());
    separable.launch(
        grids.entries(out), penalty.kind(), penalty.first(), penalty.second(), x, step, out);
  }

  @Override
  public void separableValue(ScalarPenalty penalty, Block x, Block values) {
    Shapes.require(values, 1, x.columns());
    separableValue.launch(
        grids.columns(x), penalty.kind(), penalty.first(), penalty.second(), x, partials, values);
  }

  @Override
  public void keepLargest(Block x, int k, Block out) {
    Shapes.same(x, out);
    if (k == 0) {
      vectors.fill(0, out);
    } else if (k >= x.rows()) {
      vectors.copy(x, out);
    } else {
      keepLargest.launch(grids.tasks(x.columns(), Math.max(Grid.WARP, team(x.rows()))), x, k, out);
    }
  }

  @Override
  public void normalise(Block x, Block out) {
    Shapes.same(x, out);
    normalise.launch(teams(x.columns(), x.rows()), x, out);
  }

  @Override
  public void groupNorms(Block x, Indices starts, Indices members, Block norms) {
    Shapes.require(x, members.length(), x.columns());
    Shapes.require(norms, starts.length() - 1, x.columns());
    int meanSize = x.rows() / Math.max(norms.rows(), 1);
    groupNorms.launch(teams(norms.size(), meanSize), x, starts, members, norms);
  }

  @Override
  public void scaleGroups(Block x, Indices groups, Block factors, Block out) {
    Shapes.require(x, groups.length(), factors.columns());
    Shapes.same(x, out);
    scaleGroups.launch(grids.entries(out), x, groups, factors, out);
  }

  private static int team(int entries) {
    return Grids.powerOfTwo(Math.ceilDiv(entries, ENTRIES_PER_THREAD), Grid.THREADS);
  }

  /** A row of threads for each task, and as many rows as fill a block. */
  private Grid teams(long tasks, int entries) {
    int across = Grid.THREADS / team(entries);
    int blocks = (int) Math.min(Math.ceilDiv(tasks, across), grids.mostBlocks());
    return new Grid(blocks, 1, team(entries), across, 0);
  }
}
