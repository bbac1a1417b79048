package io.sparsolve.cuda.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.engine.SparseBlock;
import io.sparsolve.internal.kernel.SparseKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.stream.IntStream;

/**
 * Products are cuSPARSE's SpMV, a column at a time. Many columns and rows of similar length use our
 * own kernel instead, because no SpMM algorithm of CUDA 12 can be relied on to repeat bit for bit.
 */
final class CudaSparseKernels implements SparseKernels {
  /** The columns that {@code multiply_rows} takes at once, which must match WIDTH in sparse.cu. */
  private static final int WIDTH = 4;

  /** The length from which a row is worth more threads than a warp has. */
  private static final int LONG_ROW = 2048;

  private final Map<SparseBlock, Integer> longestRows =
      Collections.synchronizedMap(new WeakHashMap<>());
  private final CudaEngine engine;
  private final VectorKernels vector;
  private final Kernel multiplyRows;
  private final Kernel rowSquares;
  private final Kernel expandRows;

  CudaSparseKernels(CudaEngine engine) {
    this.engine = engine;
    vector = engine.kernels(VectorKernels.class);
    KernelModule module = engine.module("sparse");
    multiplyRows = module.kernel("multiply_rows");
    rowSquares = module.kernel("row_squares");
    expandRows = module.kernel("expand_rows");
  }

  @Override
  public void multiply(double alpha, SparseBlock a, Block b, double beta, Block c) {
    Shapes.product(a, b, c);
    Shapes.same(b);
    if (!suitsLibrary(a, c.columns())) {
      Grid grid = rowGrid(a, Math.ceilDiv(c.columns(), WIDTH));
      multiplyRows.launch(grid, alpha, a.rowStarts(), a.columnIndices(), a.values(), b, beta, c);
      return;
    }
    if (beta == 0) {
      // cuSPARSE does not promise to ignore a NaN in c.
      vector.fill(0, c);
    }
    for (int j = 0; j < c.columns(); j++) {
      engine.sparseBlas().multiply(alpha, a, b.column(j), beta, c.column(j));
    }
  }

  @Override
  public void rowSquares(SparseBlock a, Block squares) {
    Shapes.require(squares, a.rows(), 1);
    rowSquares.launch(rowGrid(a, 1), a.rowStarts(), a.values(), squares);
  }

  @Override
  public void expandRows(SparseBlock a, Indices rows, Block out) {
    Shapes.require(out, a.columns(), rows.length());
    vector.fill(0, out);
    Grid grid = engine.grids().tasks(rows.length(), Grid.THREADS);
    expandRows.launch(grid, a.rowStarts(), a.columnIndices(), a.values(), rows, out);
  }

  /**
   * cuSPARSE shares out a row that is far longer than the others, on which our kernel would wait.
   */
  private boolean suitsLibrary(SparseBlock a, int columns) {
    // The SpMV of CUDA 12 that repeats is known to go wrong on a single row or column.
    if (a.rows() == 1 || a.columns() == 1) {
      return false;
    }
    long entries = a.values().size();
    if (entries == 0 || columns < WIDTH) {
      return entries > 0;
    }
    int longest = longestRows.computeIfAbsent(a, CudaSparseKernels::longestRow);
    return longest > LONG_ROW && longest > 32 * entries / a.rows();
  }

  private static int longestRow(SparseBlock a) {
    int[] starts = a.host().rowStarts();
    return IntStream.range(0, a.rows()).map(i -> starts[i + 1] - starts[i]).max().orElse(0);
  }

  /** Gives each row about as many threads as an average row has pairs of entries. */
  private Grid rowGrid(SparseBlock a, int batches) {
    int average = (int) (a.values().size() / Math.max(a.rows(), 1));
    int lanes = Math.max(4, Grids.powerOfTwo(average / 2, average > LONG_ROW ? Grid.THREADS : 32));
    int rowsAtOnce = Grid.THREADS / lanes;
    int most = engine.grids().mostBlocks();
    int x = Math.min(Math.ceilDiv(a.rows(), rowsAtOnce), most);
    return new Grid(x, Math.min(batches, most / Math.max(x, 1)), lanes, rowsAtOnce, 0);
  }
}
