package io.sparsolve.internal.operator;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.engine.Workspace;

/**
 * Periodic forward differences. For an image, all those down the rows, x[i + 1, j] − x[i, j], are
 * followed by all those across the columns.
 */
public final class Gradient implements OperatorSource {
  private final Engine engine;
  private final Plane plane;
  private final int axes;

  public Gradient(Engine engine, int rows, int columns) {
    this.engine = engine;
    plane = Plane.upright(rows, columns);
    axes = plane.columns() == 1 ? 1 : 2;
  }

  @Override
  public int rows() {
    return axes * plane.size();
  }

  @Override
  public int columns() {
    return plane.size();
  }

  @Override
  public Engine backend() {
    return engine;
  }

  @Override
  public Operator bind(Workspace workspace, int width) {
    return new Bound(workspace);
  }

  private final class Bound extends Columnwise {
    private final int n = plane.size();
    private final int height = plane.rows();

    Bound(Workspace workspace) {
      super(workspace, Gradient.this);
    }

    @Override
    void map(Block x, boolean adjoint, Block out) {
      // Differences of the flattened array are right but for one row, which wraps around.
      subtract(
          x.rowRange(adjoint ? 0 : 1, n - 1),
          x.rowRange(adjoint ? 1 : 0, n - 1),
          out.rowRange(adjoint ? 1 : 0, n - 1));
      Block image = plane.view(x, 0);
      int edge = adjoint ? 0 : height - 1;
      subtract(image.row(height - 1 - edge), image.row(edge), plane.view(out, 0).row(edge));
      if (axes == 1) {
        return;
      }
      int rest = n - height;
      if (adjoint) {
        Block across = x.rowRange(n, n);
        subtract(out, across, out);
        add(across.rowRange(0, rest), out.rowRange(height, rest));
        add(across.rowRange(rest, height), out.rowRange(0, height));
      } else {
        subtract(x.rowRange(height, rest), x.rowRange(0, rest), out.rowRange(n, rest));
        subtract(x.rowRange(0, height), x.rowRange(rest, height), out.rowRange(n + rest, height));
      }
    }

    @Override
    public void columnSquares(Block squares) {
      Shapes.require(squares, n, 1);
      vectors.fill(n == 1 ? 0 : 2 * axes, squares);
    }

    @Override
    public long cost() {
      return 3L * rows();
    }

    private void subtract(Block x, Block y, Block out) {
      vectors.combine(1, x, -1, y, out);
    }

    private void add(Block x, Block sum) {
      vectors.combine(1, x, 1, sum, sum);
    }
  }
}
