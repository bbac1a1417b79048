package io.sparsolve.cuda.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.SparseBlock;
import io.sparsolve.internal.kernel.FitKernels;
import io.sparsolve.internal.loss.RowLoss;
import org.jspecify.annotations.Nullable;

final class CudaFitKernels implements FitKernels {

  /** Entries from which a row is worth a whole block of threads. */
  private static final int LONG_ROW = 2048;

  private final CudaEngine engine;
  private final Kernel multiplyRows;
  private final Kernel derivatives;
  private final Kernel descend;

  CudaFitKernels(CudaEngine engine) {
    this.engine = engine;
    KernelModule module = engine.module("fit");
    multiplyRows = module.kernel("multiply_row_range");
    derivatives = module.kernel("loss_derivatives");
    descend = module.kernel("descend");
  }

  @Override
  public void multiplyRows(SparseBlock a, int first, Block x, Block out) {
    FitKernels.requireRows(a, first, x, out);
    int[] starts = a.host().rowStarts();
    int average = (starts[first + out.rows()] - starts[first]) / Math.max(1, out.rows());
    int lanes =
        Math.max(1, Grids.powerOfTwo(average / 2, average > LONG_ROW ? Grid.THREADS : Grid.WARP));
    int rowsAtOnce = Grid.THREADS / lanes;
    int blocks = Math.min(Math.ceilDiv(out.rows(), rowsAtOnce), engine.grids().mostBlocks());
    multiplyRows.launch(
        new Grid(blocks, 1, lanes, rowsAtOnce, 0),
        a.rowStarts().range(first, out.rows() + 1),
        a.columnIndices(),
        a.values(),
        x,
        out);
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
    derivatives.launch(
        engine.grids().items(out.rows()),
        loss.kernelCase(),
        loss.parameter(),
        products,
        intercept,
        y,
        anchors,
        weight,
        out);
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
    descend.launch(
        engine.grids().items(u.rows()), features, table, u, gradient, rate, ridge, proposal, steps);
  }
}
