package io.sparsolve.cpu.internal;

import io.sparsolve.cpu.internal.simd.GossipLoops;
import io.sparsolve.cpu.internal.simd.Loops;
import io.sparsolve.host.internal.Memory;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.kernel.AgentKernels;
import io.sparsolve.internal.loss.RowLoss;

/** Takes samples four at a time, and uses them twice while they are in cache. */
final class CpuAgentKernels implements AgentKernels {
  /** A thread keeps its share of the agents unless that has this many times its due of samples. */
  private static final double MOST_IMBALANCE = 1.25;

  private final Workers workers;
  private final Loops loops;
  private final GossipLoops gossipLoops;

  CpuAgentKernels(CpuEngine engine) {
    workers = engine.workers();
    loops = engine.loops();
    gossipLoops = GossipLoops.of(engine.precision(), engine.isVectorised());
  }

  @Override
  public void gradients(RowLoss loss, double weight, LocalData samples, Block x, Block out) {
    samples.requireShapes(x);
    Shapes.same(x, out);
    Panel features = Panel.of(samples.features());
    Panel targets = Panel.of(samples.targets());
    Panel models = Panel.of(x);
    Panel gradients = Panel.of(out);
    long starts = samples.starts().address();
    int rows = x.rows();
    overAgents(
        samples,
        (from, to) -> {
          long[] four = new long[4];
          double[] slopes = new double[4];
          for (int agent = from; agent < to; agent++) {
            gradients.clear(0, agent, rows);
            int end = Memory.getInt(starts, agent + 1L);
            for (int s = Memory.getInt(starts, agent); s < end; s += 4) {
              // A short last group repeats a sample, with no weight.
              for (int k = 0; k < 4; k++) {
                four[k] = features.at(0, Math.min(s + k, end - 1));
              }
              loops.dot4(four, models.at(0, agent), rows, slopes);
              for (int k = 0; k < 4; k++) {
                slopes[k] = s + k < end ? weight * loss.slope(slopes[k], targets.get(s + k, 0)) : 0;
              }
              loops.axpy4(slopes, four, gradients.at(0, agent), rows);
            }
          }
        });
  }

  @Override
  public void losses(RowLoss loss, double weight, LocalData samples, Block x, Block out) {
    samples.requireShapes(x);
    Shapes.require(out, 1, x.columns());
    Panel features = Panel.of(samples.features());
    Panel targets = Panel.of(samples.targets());
    Panel models = Panel.of(x);
    Panel sums = Panel.of(out);
    long starts = samples.starts().address();
    overAgents(
        samples,
        (from, to) -> {
          for (int agent = from; agent < to; agent++) {
            double sum = 0;
            int end = Memory.getInt(starts, agent + 1L);
            for (int s = Memory.getInt(starts, agent); s < end; s++) {
              double prediction = loops.dot(features.at(0, s), models.at(0, agent), models.rows());
              sum += loss.value(prediction, targets.get(s, 0));
            }
            sums.set(0, agent, weight * sum);
          }
        });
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
    long l1 = penalty.l1().address();
    long l2 = penalty.l2().address();
    Panel start = Panel.of(point);
    Panel slope = Panel.of(gradient);
    Panel price = Panel.of(dual);
    Panel now = Panel.of(x);
    Panel before = Panel.of(previous);
    Panel sum = Panel.of(total);
    new AgentShares(workers, x.columns(), x.rows())
        .split(
            3L * x.rows(),
            (from, to) -> {
              for (int j = from; j < to; j++) {
                gossipLoops.descend(
                    step,
                    l1,
                    l2,
                    start.at(0, j),
                    slope.at(0, j),
                    price.at(0, j),
                    now.at(0, j),
                    before.at(0, j),
                    sum.at(0, j),
                    now.rows());
              }
            });
  }

  private void overAgents(LocalData samples, Workers.Range range) {
    int agents = samples.starts().length() - 1;
    Block features = samples.features();
    long cost = features.rows() + features.size() / Math.max(1, agents);
    AgentShares shares = new AgentShares(workers, agents, features.rows());
    long starts = samples.starts().address();
    boolean balanced = true;
    for (int share = 0; share < shares.count(); share++) {
      int held =
          Memory.getInt(starts, shares.start(share + 1))
              - Memory.getInt(starts, shares.start(share));
      balanced &= held <= MOST_IMBALANCE * features.columns() / shares.count();
    }
    if (balanced) {
      shares.split(cost, range);
    } else {
      workers.split(agents, cost, range);
    }
  }
}
