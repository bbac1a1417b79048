package io.sparsolve.internal.operator;

import io.sparsolve.Backend;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.SparseBlock;
import io.sparsolve.internal.engine.Workspace;

/** The transpose of a map that has no cheaper one. */
public record Transposed(OperatorSource original) implements OperatorSource {
  public static OperatorSource of(OperatorSource a) {
    return switch (a) {
      case Block dense -> dense.transpose();
      case SparseBlock sparse -> sparse.transpose();
      case ScaledIdentity identity -> identity;
      case Transposed transposed -> transposed.original;
      case SideBySide row -> new Stacked(row.parts().stream().map(Transposed::of).toList());
      case Stacked column -> new SideBySide(column.parts().stream().map(Transposed::of).toList());
      case Composed product -> new Composed(of(product.inner()), of(product.outer()));
      default -> new Transposed(a);
    };
  }

  @Override
  public int rows() {
    return original.columns();
  }

  @Override
  public int columns() {
    return original.rows();
  }

  @Override
  public Backend backend() {
    return original.backend();
  }

  @Override
  public double roundoff() {
    return original.roundoff();
  }

  @Override
  public Operator bind(Workspace workspace, int width) {
    Operator a = original.bind(workspace, width);
    return new MatrixFree(workspace, this, width) {
      @Override
      public void apply(Block x, Block y) {
        a.applyAdjoint(x, y);
      }

      @Override
      public void applyAdjoint(Block y, Block x) {
        a.apply(y, x);
      }

      @Override
      public void columnSquares(Block squares) {
        if (original instanceof Dct
            || original instanceof Orthonormal
            || (original instanceof Sampled some && some.transform() instanceof Orthonormal)) {
          // Its rows are unit vectors.
          vectors.fill(1, squares);
        } else {
          super.columnSquares(squares);
        }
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
