package io.sparsolve.internal.operator;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.ThresholdKernels;

/** A square map of a signal or an image whose transpose is its inverse. */
abstract class Orthonormal implements OperatorSource {
  /** Roundoffs of the mean below which a column's squared norm counts as 0. */
  private static final double ZERO_ROUNDOFFS = 100;

  final Plane plane;
  private final Engine engine;

  Orthonormal(Engine engine, int rows, int columns) {
    this.engine = engine;
    plane = Plane.upright(rows, columns);
  }

  @Override
  public int rows() {
    return plane.size();
  }

  @Override
  public final int columns() {
    return rows();
  }

  @Override
  public final Engine backend() {
    return engine;
  }

  /**
   * Writes the exact squared norms of the columns of the listed rows, where {@code bound} is this
   * map. Returns false, and writes nothing, if there is no formula for them.
   */
  boolean sampledSquares(Workspace scratch, Operator bound, int[] listed, Block squares) {
    return false;
  }

  /** Zeroes what a transform's rounding leaves in squared norms that have the given mean. */
  static void dropRoundoff(Workspace scratch, double mean, Block squares) {
    double noise = ZERO_ROUNDOFFS * scratch.precision().epsilon() * mean;
    scratch
        .kernels(ThresholdKernels.class)
        .hard(squares, noise / 2, scratch.filled(1, 1, noise), true, squares);
  }

  /** The bound map, whose columns are unit vectors. */
  abstract class Bound extends Columnwise {
    private final long cost;

    Bound(Workspace workspace, long cost) {
      super(workspace, Orthonormal.this);
      this.cost = cost;
    }

    @Override
    public final void columnSquares(Block squares) {
      Shapes.require(squares, columns(), 1);
      vectors.fill(1, squares);
    }

    @Override
    public final long cost() {
      return cost;
    }
  }
}
