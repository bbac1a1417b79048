package io.sparsolve.recovery.internal;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.SelectionKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.internal.operator.Operator;
import org.jspecify.annotations.Nullable;

/** A·diag(scales), without touching A. */
final class ScaledColumns implements Operator {
  private final Operator a;
  private final Block scales;
  private final Block scratch;
  private final VectorKernels vectors;
  private final SelectionKernels selection;

  ScaledColumns(Workspace workspace, Operator a, Block scales, int width) {
    this.a = a;
    this.scales = scales;
    scratch = workspace.block(a.columns(), width);
    vectors = workspace.kernels(VectorKernels.class);
    selection = workspace.kernels(SelectionKernels.class);
  }

  @Override
  public int rows() {
    return a.rows();
  }

  @Override
  public int columns() {
    return a.columns();
  }

  @Override
  public void apply(Block x, Block y) {
    a.apply(scaled(x), y);
  }

  @Override
  public void applySparse(Block x, Block y) {
    a.applySparse(scaled(x), y);
  }

  @Override
  public void applyAdjoint(Block y, Block x) {
    a.applyAdjoint(y, x);
    vectors.zip(VectorKernels.Binary.MULTIPLY, x, scales, x);
  }

  @Override
  public void columnSquares(Block squares) {
    a.columnSquares(squares);
    vectors.zip(VectorKernels.Binary.MULTIPLY, squares, scales, squares);
    vectors.zip(VectorKernels.Binary.MULTIPLY, squares, scales, squares);
  }

  @Override
  public void gatherColumns(Indices columns, Block out) {
    Block chosen = scratch.reshape(columns.length(), 1);
    a.gatherColumns(columns, out);
    selection.gatherRows(scales, columns, chosen);
    vectors.zip(VectorKernels.Binary.MULTIPLY, out, chosen.transpose(), out);
  }

  @Override
  public @Nullable HostSparseMatrix sparseColumns(int[] columns) {
    HostSparseMatrix found = a.sparseColumns(columns);
    if (found == null || columns.length == 0) {
      return found;
    }
    double[] factors = scales.toArray();
    int[] starts = found.rowStarts();
    double[] values = found.values();
    for (int k = 0; k < columns.length; k++) {
      for (int at = starts[k]; at < starts[k + 1]; at++) {
        values[at] *= factors[columns[k]];
      }
    }
    return found;
  }

  @Override
  public int mostGathered() {
    return a.mostGathered();
  }

  @Override
  public long cost() {
    return a.cost();
  }

  @Override
  public boolean isRecordable() {
    return a.isRecordable();
  }

  private Block scaled(Block x) {
    Block product = scratch.columnRange(0, x.columns());
    vectors.zip(VectorKernels.Binary.MULTIPLY, x, scales, product);
    return product;
  }
}
