package io.sparsolve.reference.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.kernel.AgentKernels;
import io.sparsolve.internal.loss.RowLoss;
import java.util.Arrays;

final class ReferenceAgentKernels implements AgentKernels {
  @Override
  public void gradients(RowLoss loss, double weight, LocalData samples, Block x, Block out) {
    samples.requireShapes(x);
    Shapes.same(x, out);
    Grid features = Grid.of(samples.features());
    Grid targets = Grid.of(samples.targets());
    double[] slopes = predictions(samples, x);
    Arrays.setAll(slopes, s -> loss.slope(slopes[s], targets.get(s, 0)));
    int[] starts = samples.starts().toArray();
    Grid.of(out)
        .setAll(
            (row, agent) -> {
              double sum = 0;
              for (int s = starts[agent]; s < starts[agent + 1]; s++) {
                sum += slopes[s] * features.get(row, s);
              }
              return weight * sum;
            });
  }

  @Override
  public void losses(RowLoss loss, double weight, LocalData samples, Block x, Block out) {
    samples.requireShapes(x);
    Shapes.require(out, 1, x.columns());
    Grid targets = Grid.of(samples.targets());
    double[] predictions = predictions(samples, x);
    int[] owners = samples.owners().toArray();
    double[] sums = new double[x.columns()];
    for (int s = 0; s < owners.length; s++) {
      sums[owners[s]] += loss.value(predictions[s], targets.get(s, 0));
    }
    Grid.of(out).setAll((_, agent) -> weight * sums[agent]);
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
    Grid l1 = Grid.of(penalty.l1());
    Grid l2 = Grid.of(penalty.l2());
    Grid start = Grid.of(point);
    Grid slope = Grid.of(gradient);
    Grid price = Grid.of(dual);
    Grid before = Grid.of(previous);
    Grid sum = Grid.of(total);
    before.setAll(Grid.of(x)::get);
    sum.setAll((i, j) -> sum.get(i, j) + before.get(i, j));
    Grid.of(x)
        .setAll(
            (i, j) -> {
              double moved = start.get(i, j) - step * (slope.get(i, j) + price.get(i, j));
              double size = Math.max(Math.abs(moved) - step * l1.get(i, 0), 0);
              return Math.copySign(size, moved) / (1 + step * l2.get(i, 0));
            });
  }

  private static double[] predictions(LocalData samples, Block x) {
    Grid features = Grid.of(samples.features());
    Grid models = Grid.of(x);
    int[] owners = samples.owners().toArray();
    double[] predictions = new double[owners.length];
    Arrays.setAll(
        predictions,
        s -> features.sumDown(s, (i, j) -> features.get(i, j) * models.get(i, owners[j])));
    return predictions;
  }
}
