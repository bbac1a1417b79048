package io.sparsolve.fit.internal.workingset;

import io.sparsolve.fit.internal.objective.Curvature;
import io.sparsolve.fit.internal.objective.Vectors;
import java.util.Arrays;

/**
 * A quadratic in which the intercept and the unpenalised columns follow every move. That takes mmᵀ
 * off the Hessian for each free direction, which centres sparse columns without filling them in.
 */
public final class ProfiledQuadratic implements Quadratic {
  /**
   * A diagonal entry is at least this many roundoffs of what it would be without free columns.
   * Below that it is noise, and dividing by it would throw a coefficient anywhere.
   */
  private static final double DIAGONAL_FLOOR = 16;

  private final Quadratic plain;
  private final double[][] absorbed;
  private final double[] moves;
  private final double[] diagonal;

  public ProfiledQuadratic(WorkingColumns columns, int size, Curvature curvature, double roundoff) {
    plain = columns.quadratic();
    absorbed = curvature.absorbed().stream().map(columns::gradient).toArray(double[][]::new);
    moves = new double[absorbed.length];
    diagonal = new double[size];
    for (int k = 0; k < size; k++) {
      diagonal[k] = plain.diagonal(k);
      for (double[] m : absorbed) {
        diagonal[k] -= m[k] * m[k];
      }
      diagonal[k] = Math.max(diagonal[k], DIAGONAL_FLOOR * roundoff * plain.diagonal(k));
    }
  }

  /**
   * Returns a diagonal entry as it is without free columns, which sets the size of its rounding.
   */
  public double plainDiagonal(int k) {
    return plain.diagonal(k);
  }

  @Override
  public void start(double[] gradient) {
    plain.start(gradient);
    Arrays.fill(moves, 0);
  }

  @Override
  public double diagonal(int k) {
    return diagonal[k];
  }

  @Override
  public double slope(int k) {
    double slope = plain.slope(k);
    for (int a = 0; a < moves.length; a++) {
      slope -= absorbed[a][k] * moves[a];
    }
    return slope;
  }

  @Override
  public void move(int k, double delta) {
    plain.move(k, delta);
    for (int a = 0; a < moves.length; a++) {
      moves[a] += absorbed[a][k] * delta;
    }
  }

  @Override
  public void multiply(double[] v, int[] listed, int count, double[] out) {
    plain.multiply(v, listed, count, out);
    for (double[] m : absorbed) {
      Vectors.add(-Vectors.dot(m, v), m, out, m.length);
    }
  }

  @Override
  public int slotAt(int position) {
    return plain.slotAt(position);
  }

  @Override
  public void column(int k, double[] out) {
    plain.column(k, out);
    for (double[] m : absorbed) {
      Vectors.add(-m[k], m, out, m.length);
    }
  }
}
