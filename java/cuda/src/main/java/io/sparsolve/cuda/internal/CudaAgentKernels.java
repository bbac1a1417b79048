package io.sparsolve.cuda.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.kernel.AgentKernels;
import io.sparsolve.internal.loss.RowLoss;

/** Three launches serve all agents, however unequal their shares of the samples. */
final class CudaAgentKernels implements AgentKernels {
  private static final int SHORTEST_STRETCH = 32;

  private final CudaEngine engine;
  private final Kernel sampleTerms;
  private final Kernel stretchSums;
  private final Kernel agentSums;
  private final Kernel descend;

  CudaAgentKernels(CudaEngine engine) {
    this.engine = engine;
    KernelModule module = engine.module("agent");
    sampleTerms = module.kernel("sample_terms");
    stretchSums = module.kernel("stretch_sums");
    agentSums = module.kernel("agent_sums");
    descend = module.kernel("descend");
  }

  @Override
  public void gradients(RowLoss loss, double weight, LocalData samples, Block x, Block out) {
    Shapes.same(x, out);
    sumByAgent(loss, /* slope= */ true, weight, samples, x, out);
  }

  @Override
  public void losses(RowLoss loss, double weight, LocalData samples, Block x, Block out) {
    Shapes.require(out, 1, x.columns());
    sumByAgent(loss, /* slope= */ false, weight, samples, x, out);
  }

  @Override
  public void descend(
      double step,
      ElasticNet penalty,
      Block point,
      Block gradient,
      Block dual,
      Block x,
      Block previous,
      Block total) {
    penalty.requireShapes(point, gradient, dual, x, previous, total);
    Grid grid = engine.grids().entries(x);
    descend.launch(
        grid, step, penalty.l1(), penalty.l2(), point, gradient, dual, x, previous, total);
  }

  private void sumByAgent(
      RowLoss loss, boolean slope, double weight, LocalData samples, Block x, Block out) {
    samples.requireShapes(x);
    Block features = samples.features();
    Block terms = samples.scratch();
    sampleTerms.launch(
        engine.grids().columns(features),
        loss.kernelCase(),
        loss.parameter(),
        slope,
        features,
        samples.targets(),
        samples.owners(),
        x,
        engine.partials(),
        terms);
    // This keeps both a stretch and the list of one agent's stretches short.
    int length = Math.max(SHORTEST_STRETCH, (int) Math.sqrt(terms.rows()) / 4);
    int stretches = terms.rows() / length;
    Block factors = slope ? features : null;
    try (Scratch sums = engine.scratch((long) Double.BYTES * out.rows() * stretches)) {
      stretchSums.launch(
          engine.grids().entries(out.rows(), stretches),
          out.rows(),
          length,
          samples.owners(),
          terms,
          factors,
          sums);
      agentSums.launch(
          sumGrid(terms.rows(), out), weight, length, samples.starts(), terms, factors, sums, out);
    }
  }

  /** Gives each entry of an agent a thread for every few samples of an average share. */
  private Grid sumGrid(int samples, Block out) {
    int across = Grids.powerOfTwo(samples / Math.max(out.columns(), 1) / 4, Grid.WARP);
    int down = Grid.THREADS / across;
    int blocks = (int) Math.min(Math.ceilDiv(out.size(), down), engine.grids().mostBlocks());
    return new Grid(blocks, 1, down, across, 0);
  }
}
