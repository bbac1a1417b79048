package io.sparsolve.internal.operator;

import io.sparsolve.Backend;
import io.sparsolve.InvalidInputException;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;

/** outer·inner. */
public record Composed(OperatorSource outer, OperatorSource inner) implements OperatorSource {
  public Composed {
    if (outer.columns() != inner.rows()) {
      throw new InvalidInputException(
          "an operator of %d columns cannot follow one of %d rows"
              .formatted(outer.columns(), inner.rows()));
    }
  }

  @Override
  public int rows() {
    return outer.rows();
  }

  @Override
  public int columns() {
    return inner.columns();
  }

  @Override
  public Backend backend() {
    return outer.backend();
  }

  @Override
  public double roundoff() {
    return Math.max(outer.roundoff(), inner.roundoff());
  }

  @Override
  public Operator bind(Workspace workspace, int width) {
    Operator a = outer.bind(workspace, width);
    Operator b = inner.bind(workspace, width);
    Block between = workspace.block(inner.rows(), Math.max(width, 1));
    return new MatrixFree(workspace, this, width) {
      @Override
      public void apply(Block x, Block y) {
        Block middle = between.columnRange(0, x.columns());
        b.apply(x, middle);
        a.apply(middle, y);
      }

      @Override
      public void applySparse(Block x, Block y) {
        Block middle = between.columnRange(0, x.columns());
        b.applySparse(x, middle);
        a.apply(middle, y);
      }

      @Override
      public void applyAdjoint(Block y, Block x) {
        Block middle = between.columnRange(0, y.columns());
        a.applyAdjoint(y, middle);
        b.applyAdjoint(middle, x);
      }

      @Override
      public void columnSquares(Block squares) {
        if (outer instanceof ScaledIdentity multiple) {
          b.columnSquares(squares);
          vectors.scale(multiple.factor() * multiple.factor(), squares, squares);
        } else if (outer instanceof Orthonormal
            || (outer instanceof Transposed back && back.original() instanceof Orthonormal)) {
          b.columnSquares(squares);
        } else {
          super.columnSquares(squares);
        }
      }

      @Override
      public long cost() {
        return a.cost() + b.cost();
      }

      @Override
      public boolean isRecordable() {
        return a.isRecordable() && b.isRecordable();
      }
    };
  }
}
