package io.sparsolve.cuda.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.kernel.AgentKernels;
import io.sparsolve.internal.loss.RowLoss;

/** Two launches serve all agents, however unequal their shares of the samples. */
final class CudaAgentKernels implements AgentKernels {
  private final CudaEngine engine;
  private final Kernel sampleTerms;
  private final Kernel agentSums;
  private final Kernel descend;

  CudaAgentKernels(CudaEngine engine) {
    this.engine = engine;
    KernelModule module = engine.module("agent");
    sampleTerms = module.kernel("sample_terms");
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
    agentSums.launch(
        sumGrid(features.columns(), out), weight, samples.starts(), terms, slope, features, out);
  }

  /** Gives each entry of an agent a thread for every few samples of an average share. */
  private Grid sumGrid(int samples, Block out) {
    int share = samples / Math.max(out.columns(), 1);
    int across = Grids.powerOfTwo(share / 4, Grid.THREADS / Grids.powerOfTwo(out.rows(), 32));
    int down = Grids.powerOfTwo(out.rows(), Grid.THREADS / across);
    int most = engine.grids().mostBlocks();
    int x = Math.min(Math.ceilDiv(out.rows(), down), most);
    return new Grid(x, Math.min(out.columns(), most / Math.max(x, 1)), down, across, 0);
  }
}
