package io.sparsolve.reference.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.SparseBlock;
import io.sparsolve.internal.kernel.FitKernels;
import io.sparsolve.internal.loss.RowLoss;
import org.jspecify.annotations.Nullable;

final class ReferenceFitKernels implements FitKernels {
  @Override
  public void multiplyRows(SparseBlock a, int first, Block x, Block out) {
    FitKernels.requireRows(a, first, x, out);
    int[] starts = a.host().rowStarts();
    Grid values = Grid.of(a.values());
    Grid vector = Grid.of(x);
    Grid.of(out)
        .setAll(
            (i, _) -> {
              double sum = 0;
              for (int k = starts[first + i]; k < starts[first + i + 1]; k++) {
                sum += values.get(k, 0) * vector.get(a.host().columnIndices()[k], 0);
              }
              return sum;
            });
  }

  @Override
  public void derivatives(
      RowLoss loss,
      Block products,
      Block intercept,
      Block y,
      @Nullable Block anchors,
      double weight,
      Block out) {
    FitKernels.requireScores(products, intercept, y, anchors, out);
    Grid.Formula anchor = anchors == null ? (_, _) -> 0 : Grid.of(anchors)::get;
    Grid.of(out)
        .setAll(
            (i, _) -> {
              double z = Grid.of(products).get(i, 0) + Grid.of(intercept).get(0, 0);
              return weight * (loss.slope(z, Grid.of(y).get(i, 0)) - anchor.at(i, 0));
            });
  }

  @Override
  public void descend(
      Indices features,
      Block table,
      Block u,
      Block gradient,
      double rate,
      double ridge,
      Block proposal,
      Block steps) {
    FitKernels.requireStep(features, table, u, gradient, proposal, steps);
    int[] listed = features.toArray();
    Grid figures = Grid.of(table);
    for (int i = 0; i < listed.length; i++) {
      double t = rate * figures.get(listed[i], 0);
      double spread = figures.get(listed[i], 1);
      double slope = Grid.of(gradient).get(i, 0) + spread * figures.get(listed[i], 2);
      Grid.of(proposal).set(i, 0, (Grid.of(u).get(i, 0) - t * slope) / (1 + t * spread * ridge));
      Grid.of(steps).set(i, 0, t * spread / (1 + t * spread * ridge));
    }
  }
}
