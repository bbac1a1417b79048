package io.sparsolve.internal.operator;

import io.sparsolve.Backend;
import io.sparsolve.InvalidInputException;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.SelectionKernels;
import java.util.BitSet;
import java.util.function.BiConsumer;

/** The listed distinct rows of a map, in the order of the list. */
public final class Sampled implements OperatorSource {
  private final OperatorSource transform;
  private final int[] listed;

  public Sampled(OperatorSource transform, int[] rows) {
    this.transform = transform;
    listed = rows.clone();
    BitSet seen = new BitSet();
    for (int row : listed) {
      if (row < 0 || row >= transform.rows()) {
        throw new InvalidInputException(
            "an operator of %d rows, counted from 0, has no row %d"
                .formatted(transform.rows(), row));
      }
      if (seen.get(row)) {
        throw new InvalidInputException("row " + row + " of an operator is listed twice");
      }
      seen.set(row);
    }
  }

  public OperatorSource transform() {
    return transform;
  }

  @Override
  public int rows() {
    return listed.length;
  }

  @Override
  public int columns() {
    return transform.columns();
  }

  @Override
  public Backend backend() {
    return transform.backend();
  }

  @Override
  public double roundoff() {
    return transform.roundoff();
  }

  @Override
  public Operator bind(Workspace workspace, int width) {
    return new Bound(workspace, Math.max(width, 1));
  }

  private final class Bound extends MatrixFree {
    private final SelectionKernels selection;
    private final Operator whole;
    private final Indices places;
    private final Block all;

    Bound(Workspace workspace, int width) {
      super(workspace, Sampled.this, width);
      selection = workspace.kernels(SelectionKernels.class);
      whole = transform.bind(workspace, width);
      places = workspace.indices(listed);
      all = workspace.block(transform.rows(), whole instanceof Columnwise ? 1 : width);
    }

    @Override
    public void apply(Block x, Block y) {
      sample(y, (first, part) -> whole.apply(x.columnRange(first, part.columns()), part));
    }

    @Override
    public void applySparse(Block x, Block y) {
      sample(y, (first, part) -> whole.applySparse(x.columnRange(first, part.columns()), part));
    }

    @Override
    public void gatherColumns(Indices columns, Block out) {
      Shapes.require(out, listed.length, columns.length());
      sample(out, (first, part) -> whole.gatherColumns(columns.range(first, part.columns()), part));
    }

    @Override
    public void applyAdjoint(Block y, Block x) {
      for (int first = 0; first < y.columns(); first += all.columns()) {
        Block part = all.columnRange(0, Math.min(all.columns(), y.columns() - first));
        vectors.fill(0, part);
        selection.scatterRows(y.columnRange(first, part.columns()), places, part);
        whole.applyAdjoint(part, x.columnRange(first, part.columns()));
      }
    }

    @Override
    public void columnSquares(Block squares) {
      Shapes.require(squares, columns(), 1);
      try (Workspace scratch = workspace.scope()) {
        if (!(transform instanceof Orthonormal known
            && known.sampledSquares(scratch, whole, listed, squares))) {
          super.columnSquares(squares);
        }
      }
    }

    @Override
    public int mostGathered() {
      return whole.mostGathered();
    }

    @Override
    public long cost() {
      return whole.cost() + transform.rows() + 2L * listed.length;
    }

    @Override
    public boolean isRecordable() {
      return whole.isRecordable();
    }

    /** Fills out from whole columns, which {@code source} writes from the given column on. */
    private void sample(Block out, BiConsumer<Integer, Block> source) {
      for (int first = 0; first < out.columns(); first += all.columns()) {
        Block part = all.columnRange(0, Math.min(all.columns(), out.columns() - first));
        source.accept(first, part);
        selection.gatherRows(part, places, out.columnRange(first, part.columns()));
      }
    }
  }
}
