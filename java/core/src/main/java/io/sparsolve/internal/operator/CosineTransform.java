package io.sparsolve.internal.operator;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Workspace;
import java.util.List;
import java.util.stream.IntStream;

/** The orthonormal DCT-II of a signal, or along both axes of an image. */
public final class CosineTransform extends Orthonormal {
  public CosineTransform(Engine engine, int rows, int columns) {
    super(engine, rows, columns);
  }

  @Override
  public Operator bind(Workspace workspace, int width) {
    Operator down = axis(workspace, plane.rows(), plane.columns());
    if (plane.columns() == 1) {
      return new Bound(workspace, down.cost()) {
        @Override
        void map(Block x, boolean adjoint, Block out) {
          along(down, x, adjoint, out);
        }
      };
    }
    Operator across =
        plane.rows() == plane.columns() ? down : axis(workspace, plane.columns(), plane.rows());
    Block work = workspace.block(plane.size(), 1);
    return new Bound(workspace, down.cost() * plane.columns() + across.cost() * plane.rows()) {
      @Override
      void map(Block x, boolean adjoint, Block out) {
        Block image = plane.view(out, 0);
        Block flipped = plane.transpose().view(out, 0);
        Block turned = plane.transpose().view(work, 0);
        vectors.copy(plane.view(x, 0).transpose(), flipped);
        along(across, flipped, adjoint, turned);
        vectors.copy(turned.transpose(), image);
        Block done = plane.view(work, 0);
        along(down, image, adjoint, done);
        vectors.copy(done, image);
      }
    };
  }

  /** Since 2cos²φ = 1 + cos 2φ along each axis, the norms are one more transform. */
  @Override
  boolean sampledSquares(Workspace scratch, Operator bound, int[] listed, Block squares) {
    int rows = plane.rows();
    double[] weights = new double[plane.size()];
    for (int row : listed) {
      for (Term down : squared(row % rows, rows)) {
        for (Term across : squared(row / rows, plane.columns())) {
          weights[down.frequency + across.frequency * rows] += down.weight * across.weight;
        }
      }
    }
    bound.applyAdjoint(scratch.vector(weights), squares);
    dropRoundoff(scratch, (double) listed.length / plane.size(), squares);
    return true;
  }

  private record Term(int frequency, double weight) {}

  /** Returns the entrywise square of row k of a DCT of length n as a sum of its rows. */
  private static List<Term> squared(int k, int n) {
    Term constant = new Term(0, Math.sqrt(1.0 / n));
    if (k == 0 || 2 * k == n) {
      return List.of(constant);
    }
    double weight = Math.sqrt(0.5 / n);
    return List.of(constant, 2 * k < n ? new Term(2 * k, weight) : new Term(2 * (n - k), -weight));
  }

  private Operator axis(Workspace workspace, int length, int lines) {
    return new Dct(backend(), length, IntStream.range(0, length).toArray()).bind(workspace, lines);
  }

  private static void along(Operator axis, Block x, boolean adjoint, Block out) {
    if (adjoint) {
      axis.applyAdjoint(x, out);
    } else {
      axis.apply(x, out);
    }
  }
}
