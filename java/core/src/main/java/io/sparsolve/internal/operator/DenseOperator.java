package io.sparsolve.internal.operator;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.kernel.DenseKernels;
import io.sparsolve.internal.kernel.SelectionKernels;

/** A dense matrix, in either order, as an operator. */
public final class DenseOperator implements Operator {
  private final Block matrix;
  private final Block transpose;
  private final DenseKernels dense;
  private final SelectionKernels selection;

  public DenseOperator(Block matrix) {
    this.matrix = matrix;
    transpose = matrix.transpose();
    dense = matrix.backend().kernels(DenseKernels.class);
    selection = matrix.backend().kernels(SelectionKernels.class);
  }

  public Block matrix() {
    return matrix;
  }

  @Override
  public int rows() {
    return matrix.rows();
  }

  @Override
  public int columns() {
    return matrix.columns();
  }

  @Override
  public void apply(Block x, Block y) {
    dense.multiply(1, matrix, x, 0, y);
  }

  @Override
  public void applySparse(Block x, Block y) {
    if (x.columns() == 1) {
      dense.multiplySparse(matrix, x, y);
    } else {
      apply(x, y);
    }
  }

  @Override
  public void applyAdjoint(Block y, Block x) {
    dense.multiply(1, transpose, y, 0, x);
  }

  @Override
  public void columnSquares(Block squares) {
    dense.columnSquares(matrix, squares);
  }

  @Override
  public void applyAdjointWithSquares(Block y, Block x, Block squares) {
    dense.adjointWithSquares(matrix, y, x, squares);
  }

  @Override
  public void gatherColumns(Indices columns, Block out) {
    selection.gatherColumns(matrix, columns, out);
  }

  @Override
  public Operator firstRows(int count) {
    return new DenseOperator(matrix.rowRange(0, count));
  }

  @Override
  public long cost() {
    return matrix.size();
  }
}
