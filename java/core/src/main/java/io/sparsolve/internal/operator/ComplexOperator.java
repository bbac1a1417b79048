package io.sparsolve.internal.operator;

import io.sparsolve.Backend;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Workspace;
import java.util.function.BiConsumer;

/**
 * A = R + iJ on vectors that list their real parts and then their imaginary parts. This is the real
 * matrix [R −J; J R], with each part stored once.
 */
public record ComplexOperator(OperatorSource real, OperatorSource imaginary)
    implements OperatorSource {
  @Override
  public int rows() {
    return 2 * real.rows();
  }

  @Override
  public int columns() {
    return 2 * real.columns();
  }

  @Override
  public Backend backend() {
    return real.backend();
  }

  @Override
  public double roundoff() {
    return Math.max(real.roundoff(), imaginary.roundoff());
  }

  @Override
  public Operator bind(Workspace workspace, int width) {
    Operator r = real.bind(workspace, width);
    Operator j = imaginary.bind(workspace, width);
    Block spare = workspace.block(Math.max(r.rows(), r.columns()), Math.max(width, 1));
    return new MatrixFree(workspace, this, 1) {
      @Override
      public void apply(Block x, Block y) {
        multiply(r::apply, j::apply, 1, x, y);
      }

      @Override
      public void applySparse(Block x, Block y) {
        multiply(r::applySparse, j::applySparse, 1, x, y);
      }

      @Override
      public void applyAdjoint(Block y, Block x) {
        multiply(r::applyAdjoint, j::applyAdjoint, -1, y, x);
      }

      private void multiply(
          BiConsumer<Block, Block> byReal,
          BiConsumer<Block, Block> byImaginary,
          int sign,
          Block in,
          Block out) {
        Block term = spare.view(0, out.rows() / 2, 0, out.columns());
        for (int part = 0; part < 2; part++) {
          byReal.accept(half(in, part), half(out, part));
          byImaginary.accept(half(in, 1 - part), term);
          vectors.combine(1, half(out, part), part == 0 ? -sign : sign, term, half(out, part));
        }
      }

      @Override
      public void columnSquares(Block squares) {
        r.columnSquares(half(squares, 0));
        j.columnSquares(half(squares, 1));
        vectors.combine(1, half(squares, 0), 1, half(squares, 1), half(squares, 0));
        vectors.copy(half(squares, 0), half(squares, 1));
      }

      @Override
      public void gatherColumns(Indices listed, Block out) {
        ColumnRuns.gather(
            workspace,
            listed,
            r.columns(),
            out,
            (part, local, into) -> {
              r.gatherColumns(local, half(into, part));
              j.gatherColumns(local, half(into, 1 - part));
              vectors.scale(part == 0 ? 1 : -1, half(into, 0), half(into, 0));
            });
      }

      @Override
      public long cost() {
        return 2 * (r.cost() + j.cost());
      }

      @Override
      public boolean isRecordable() {
        return r.isRecordable() && j.isRecordable();
      }
    };
  }

  private static Block half(Block block, int which) {
    return block.rowRange(which * (block.rows() / 2), block.rows() / 2);
  }
}
