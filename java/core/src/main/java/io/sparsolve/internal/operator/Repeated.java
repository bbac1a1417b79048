package io.sparsolve.internal.operator;

import io.sparsolve.Backend;
import io.sparsolve.InvalidInputException;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Workspace;

/** One map on each of several vectors that lie end to end: a block-diagonal matrix. */
public record Repeated(OperatorSource part, int copies) implements OperatorSource {
  public Repeated {
    if ((long) copies * Math.max(part.rows(), part.columns()) > Integer.MAX_VALUE) {
      throw new InvalidInputException(
          "the right-hand sides together are too large for one problem");
    }
  }

  public static OperatorSource of(OperatorSource part, int copies) {
    return copies == 1 ? part : new Repeated(part, copies);
  }

  @Override
  public int rows() {
    return copies * part.rows();
  }

  @Override
  public int columns() {
    return copies * part.columns();
  }

  @Override
  public Backend backend() {
    return part.backend();
  }

  @Override
  public double roundoff() {
    return part.roundoff();
  }

  @Override
  public Operator bind(Workspace workspace, int width) {
    Operator a = part.bind(workspace, copies);
    return new MatrixFree(workspace, this, 1) {
      @Override
      public void apply(Block x, Block y) {
        for (int j = 0; j < x.columns(); j++) {
          a.apply(x.column(j).reshape(a.columns(), copies), y.column(j).reshape(a.rows(), copies));
        }
      }

      @Override
      public void applyAdjoint(Block y, Block x) {
        for (int j = 0; j < x.columns(); j++) {
          a.applyAdjoint(
              y.column(j).reshape(a.rows(), copies), x.column(j).reshape(a.columns(), copies));
        }
      }

      @Override
      public void columnSquares(Block squares) {
        Block first = squares.rowRange(0, a.columns());
        a.columnSquares(first);
        for (int copy = 1; copy < copies; copy++) {
          vectors.copy(first, squares.rowRange(copy * a.columns(), a.columns()));
        }
      }

      @Override
      public void gatherColumns(Indices listed, Block out) {
        ColumnRuns.gather(
            workspace,
            listed,
            a.columns(),
            out,
            (copy, local, into) ->
                a.gatherColumns(local, into.rowRange(copy * a.rows(), a.rows())));
      }

      @Override
      public long cost() {
        return copies * a.cost();
      }

      @Override
      public boolean isRecordable() {
        return a.isRecordable();
      }
    };
  }
}
