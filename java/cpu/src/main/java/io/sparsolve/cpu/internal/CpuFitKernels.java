package io.sparsolve.cpu.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.SparseBlock;
import io.sparsolve.internal.kernel.FitKernels;
import io.sparsolve.internal.loss.RowLoss;
import org.jspecify.annotations.Nullable;

final class CpuFitKernels implements FitKernels {
  /** An exponential takes about as long as streaming this many entries. */
  private static final int EXPONENTIAL_COST = 16;

  private final Workers workers;

  CpuFitKernels(CpuEngine engine) {
    workers = engine.workers();
  }

  @Override
  public void multiplyRows(SparseBlock a, int first, Block x, Block out) {
    FitKernels.requireRows(a, first, x, out);
    int[] starts = a.host().rowStarts();
    int[] columns = a.host().columnIndices();
    Panel values = Panel.of(a.values());
    Panel in = Panel.of(x);
    Panel result = Panel.of(out);
    long entries = (long) starts[first + out.rows()] - starts[first];
    workers.split(
        out.rows(),
        2 + 3 * entries / Math.max(1, out.rows()),
        (from, to) -> {
          for (int i = from; i < to; i++) {
            double sum = 0;
            for (int k = starts[first + i]; k < starts[first + i + 1]; k++) {
              sum += values.get(k, 0) * in.get(columns[k], 0);
            }
            result.set(i, 0, sum);
          }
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
    Panel scores = Panel.of(products);
    Panel targets = Panel.of(y);
    Panel anchor = anchors == null ? null : Panel.of(anchors);
    Panel result = Panel.of(out);
    double offset = Panel.of(intercept).get(0, 0);
    workers.split(
        out.rows(),
        loss.isOfResidual() ? 1 : EXPONENTIAL_COST,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            double slope = loss.slope(scores.get(i, 0) + offset, targets.get(i, 0));
            result.set(i, 0, weight * (anchor == null ? slope : slope - anchor.get(i, 0)));
          }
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
    int[] listed = CpuSelectionKernels.checked(features, table.rows());
    Panel figures = Panel.of(table);
    Panel current = Panel.of(u);
    Panel slopes = Panel.of(gradient);
    Panel moved = Panel.of(proposal);
    Panel lengths = Panel.of(steps);
    workers.split(
        listed.length,
        8,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            double t = rate * figures.get(listed[i], 0);
            double spread = figures.get(listed[i], 1);
            double shrink = 1 / (1 + t * spread * ridge);
            double slope = slopes.get(i, 0) + spread * figures.get(listed[i], 2);
            moved.set(i, 0, shrink * (current.get(i, 0) - t * slope));
            lengths.set(i, 0, shrink * t * spread);
          }
        });
  }
}
