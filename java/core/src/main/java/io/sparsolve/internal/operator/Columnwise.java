package io.sparsolve.internal.operator;

import io.sparsolve.LinearOperator;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.engine.Workspace;

/** A matrix-free map that takes one vector at a time, so that its buffers hold only one. */
abstract class Columnwise extends MatrixFree {
  Columnwise(Workspace workspace, LinearOperator shape) {
    super(workspace, shape, 1);
  }

  /** out = A·x or Aᵀ·x for one vector. */
  abstract void map(Block x, boolean adjoint, Block out);

  @Override
  public final void apply(Block x, Block y) {
    Shapes.require(x, columns(), x.columns());
    Shapes.require(y, rows(), x.columns());
    for (int j = 0; j < x.columns(); j++) {
      map(x.column(j), false, y.column(j));
    }
  }

  @Override
  public final void applyAdjoint(Block y, Block x) {
    Shapes.require(y, rows(), y.columns());
    Shapes.require(x, columns(), y.columns());
    for (int j = 0; j < y.columns(); j++) {
      map(y.column(j), true, x.column(j));
    }
  }
}
