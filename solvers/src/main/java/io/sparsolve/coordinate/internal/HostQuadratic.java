package io.sparsolve.coordinate.internal;

import io.sparsolve.HostMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.Matrix;
import io.sparsolve.coordinate.BlockObjective;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.numerics.PowerIteration;

/** ½xᵀQx − cᵀx on the host. */
final class HostQuadratic implements BlockObjective {
  /** Power iteration approaches the largest eigenvalue from below. */
  private static final double MARGIN = 1.03;

  private final Block q;
  private final double[][] rows;
  private final double[] c;

  HostQuadratic(Matrix q, double[] c) {
    this.q = Block.of(q);
    this.c = c;
    HostMatrix host = q.toHost();
    rows = new double[c.length][c.length];
    double rounding = 100 * Block.of(q).roundoff();
    for (int i = 0; i < c.length; i++) {
      for (int j = 0; j < c.length; j++) {
        rows[i][j] = host.get(i, j);
        double scale = Math.sqrt(host.get(i, i) * host.get(j, j));
        if (!(Math.abs(host.get(i, j) - host.get(j, i)) <= rounding * scale
            && host.get(i, i) > 0)) {
          throw new InvalidInputException(
              "Q must be finite and symmetric with a positive diagonal; see entry ("
                  + i
                  + ", "
                  + j
                  + ")");
        }
      }
    }
  }

  @Override
  public double value(double[] x) {
    double value = 0;
    for (int i = 0; i < x.length; i++) {
      value += x[i] * (product(i, x, 0, x.length) / 2 - c[i]);
    }
    return value;
  }

  @Override
  public void gradient(double[] x, int from, int to, double[] gradient) {
    for (int i = from; i < to; i++) {
      gradient[i] = product(i, x, 0, x.length) - c[i];
    }
  }

  @Override
  public double lipschitz(int from, int to) {
    if (to - from == 1) {
      return rows[from][from];
    }
    try (Workspace workspace = Workspace.beside(q)) {
      int order = to - from;
      return MARGIN * new PowerIteration(workspace, order).of(q.view(from, order, from, order));
    }
  }

  private double product(int row, double[] x, int from, int to) {
    double sum = 0;
    for (int j = from; j < to; j++) {
      sum += rows[row][j] * x[j];
    }
    return sum;
  }
}
