package io.sparsolve.dictionary.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.CodeKernels;
import io.sparsolve.internal.kernel.ReductionKernels;
import io.sparsolve.internal.kernel.ReductionKernels.Reduction;
import io.sparsolve.internal.kernel.SparseCodes;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.ipad.internal.Totals;

/**
 * Signals Y, a dictionary D and sparse codes W on a backend. Whatever is dense and has a column for
 * each signal is formed one tile at a time.
 */
public final class Factorisation {
  /** Work on {@code count} signals from {@code first}. */
  interface TileTask {
    void run(int first, int count);
  }

  /** Entries of a dense tile: enough to fill a GPU, and few enough for a CPU's last cache. */
  private static final int TILE_ENTRIES = 1 << 20;

  final Workspace workspace;
  final Block signals;
  final Block dictionary;
  final SparseCodes codes;
  final CodeCost goal;
  final int tile;
  final Totals totals;

  /** Each signal's share of the objective, as of the latest {@link #evaluate}. */
  final Block costs;

  private final CodeKernels codeKernels;
  private final ReductionKernels reductions;
  private final VectorKernels vectors;
  private final Block residuals;
  private final Block figures;

  /** Starts with empty codes. The blocks stay the caller's, and the dictionary is changed. */
  public Factorisation(Workspace workspace, Block signals, Block dictionary, CodeCost goal) {
    this.workspace = workspace;
    this.signals = signals;
    this.dictionary = dictionary;
    this.goal = goal;
    int count = signals.columns();
    int height = Math.max(dictionary.rows(), dictionary.columns());
    tile = Math.min(count, Math.max(256, TILE_ENTRIES / height));
    codeKernels = workspace.kernels(CodeKernels.class);
    reductions = workspace.kernels(ReductionKernels.class);
    vectors = workspace.kernels(VectorKernels.class);
    codes = SparseCodes.allocate(workspace, goal.slots(), count);
    totals = new Totals(workspace, Math.max(count, dictionary.columns()));
    costs = workspace.block(1, count);
    residuals = workspace.block(signals.rows(), tile);
    figures = workspace.block(3, tile);
    clearCodes();
  }

  public void clearCodes() {
    // Selecting from rows of zeros leaves every code empty.
    vectors.fill(0, costs);
    codeKernels.select(costs, 0, 1, codes);
  }

  /** Returns the objective, and refreshes {@link #costs}. */
  public double evaluate() {
    eachTile(
        (first, count) ->
            costs(
                first, codes.range(first, count), goal.lambda(), costs.columnRange(first, count)));
    return totals.sum(costs);
  }

  /** As {@link #evaluate}, from the residuals that a pursuit has just left in the codes. */
  public double evaluateAsCoded() {
    Block sizes = totals.figures(3, signals.columns());
    codeKernels.change(codes, codes, sizes);
    vectors.zip(VectorKernels.Binary.MULTIPLY, codes.residuals(), codes.residuals(), costs);
    vectors.combine(0.5, costs, goal.lambda(), sizes.row(2), costs);
    return totals.sum(costs);
  }

  /** out = DW. */
  public void synthesise(Block out) {
    codeKernels.synthesise(null, 1, dictionary, codes, out);
  }

  /** Returns ‖Y − DW‖². */
  double misfit() {
    Block row = totals.figures(1, signals.columns());
    eachTile(
        (first, count) ->
            costs(first, codes.range(first, count), 0, row.columnRange(first, count)));
    return 2 * totals.sum(row);
  }

  void eachTile(TileTask task) {
    for (int first = 0; first < signals.columns(); first += tile) {
      task.run(first, Math.min(tile, signals.columns() - first));
    }
  }

  /** Returns Y − DW for codes of the tile at {@code first}, valid until the next call. */
  Block residuals(int first, SparseCodes tileCodes) {
    Block out = residuals.columnRange(0, tileCodes.signals());
    codeKernels.synthesise(
        signals.columnRange(first, out.columns()), -1, dictionary, tileCodes, out);
    return out;
  }

  /** Writes ½‖y − Dw‖² + λ‖w‖₀ for codes of the tile at {@code first}. */
  void costs(int first, SparseCodes tileCodes, double lambda, Block out) {
    reductions.reduce(Reduction.SUM_SQUARES, residuals(first, tileCodes), out);
    if (lambda == 0) {
      vectors.scale(0.5, out, out);
    } else {
      Block sizes = figures.columnRange(0, out.columns());
      codeKernels.change(tileCodes, tileCodes, sizes);
      vectors.combine(0.5, out, lambda, sizes.row(2), out);
    }
  }
}
