package io.sparsolve.internal.operator;

import io.sparsolve.Backend;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Workspace;

/** A complex map, such as a {@link ComplexOperator}, on real vectors only. */
public record RealArgument(OperatorSource map) implements OperatorSource {
  @Override
  public int rows() {
    return map.rows();
  }

  @Override
  public int columns() {
    return map.columns() / 2;
  }

  @Override
  public Backend backend() {
    return map.backend();
  }

  @Override
  public double roundoff() {
    return map.roundoff();
  }

  @Override
  public Operator bind(Workspace workspace, int width) {
    Operator a = map.bind(workspace, width);
    int n = columns();
    Block both = workspace.block(2 * n, Math.max(width, 1));
    return new MatrixFree(workspace, this, 1) {
      @Override
      public void apply(Block x, Block y) {
        vectors.copy(x, both.view(0, n, 0, x.columns()));
        vectors.fill(0, both.view(n, n, 0, x.columns()));
        a.apply(both.columnRange(0, x.columns()), y);
      }

      @Override
      public void applyAdjoint(Block y, Block x) {
        a.applyAdjoint(y, both.columnRange(0, x.columns()));
        vectors.copy(both.view(0, n, 0, x.columns()), x);
      }

      @Override
      public void columnSquares(Block squares) {
        a.columnSquares(both.column(0));
        vectors.copy(both.view(0, n, 0, 1), squares);
      }

      @Override
      public void gatherColumns(Indices listed, Block out) {
        a.gatherColumns(listed, out);
      }

      @Override
      public long cost() {
        return a.cost();
      }

      @Override
      public boolean isRecordable() {
        return a.isRecordable();
      }
    };
  }
}
