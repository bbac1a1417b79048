package io.sparsolve.fit.internal.workingset;

import io.sparsolve.fit.internal.objective.Regulariser;
import io.sparsolve.internal.driver.Driver;
import java.util.Arrays;

/**
 * Conjugate gradients, preconditioned by the diagonal, on the coefficients that are not zero. While
 * they keep their signs, the penalties lie under their tangents and the problem is a quadratic. A
 * coefficient that reaches zero stays there, and the rest start again.
 */
final class SupportGradients {
  /** Projecting more than this share of the signs would lose most of what the steps gained. */
  private static final double MOST_CROSSED = 0.02;

  /** A direction with less than this share of its diagonal's curvature lies in the null space. */
  private static final double FLAT = 1e-14;

  private final Quadratic quadratic;
  private final QuadraticDescent.Penalties penalties;
  private final double ridge;
  private final boolean nonNegative;
  private final double[] u;
  private final int[] free;
  private final boolean[] kinked;
  private final double[] slopes;
  private final double[] inverseDiagonal;
  private final double[] residual;
  private final double[] direction;
  private final double[] image;
  private final double[] move;

  /** The move up to the first change of sign, which is sure to be a descent. */
  private final double[] safeMove;

  private int count;
  private int products;

  SupportGradients(
      Quadratic quadratic, QuadraticDescent.Penalties penalties, Regulariser penalty, double[] u) {
    this.quadratic = quadratic;
    this.penalties = penalties;
    ridge = penalty.ridge();
    nonNegative = penalty.nonNegative();
    this.u = u;
    free = new int[u.length];
    kinked = new boolean[u.length];
    slopes = new double[u.length];
    inverseDiagonal = new double[u.length];
    residual = new double[u.length];
    direction = new double[u.length];
    image = new double[u.length];
    move = new double[u.length];
    safeMove = new double[u.length];
  }

  /** Moves u until Σ slopeₖ²/Hₖₖ is at most {@code goal}, and returns the products taken. */
  int improve(double goal, Driver driver) {
    products = 0;
    // Few coefficients are cheap to restart, and may be so correlated that only this moves them.
    int restarts = u.length <= 256 ? 32 : 2;
    boolean crossed = true;
    for (int round = 0; crossed && round < restarts; round++) {
      crossed = descend(goal, driver);
      for (int at = 0; at < count; at++) {
        int k = free[at];
        quadratic.move(k, move[k]);
        u[k] += move[k];
      }
      products++;
    }
    return products;
  }

  /** Sets {@link #move}, and says whether it takes a coefficient to zero. */
  private boolean descend(double goal, Driver driver) {
    double size = start();
    double gain = 0;
    double safeGain = Double.NaN;
    int limit = Math.min(4 * count + 10, 400);
    for (int step = 0; step < limit && size > goal && driver.interruption() == null; step++) {
      double curvature = curvatureAlong(direction);
      double diagonal = 0;
      for (int at = 0; at < count; at++) {
        diagonal += direction[free[at]] * direction[free[at]] / inverseDiagonal[free[at]];
      }
      boolean flat = !(curvature > FLAT * diagonal);
      double length = flat ? Double.POSITIVE_INFINITY : size / curvature;
      if (Double.isNaN(safeGain)) {
        safeGain = gain + stopAtFirstZero(length, size, curvature);
      }
      if (flat) {
        break;
      }
      gain += length * size / 2;
      double previous = size;
      size = 0;
      int crossings = 0;
      for (int at = 0; at < count; at++) {
        int k = free[at];
        move[k] += length * direction[k];
        residual[k] -= length * image[k];
        size += residual[k] * residual[k] * inverseDiagonal[k];
        crossings += crosses(k, move[k]) ? 1 : 0;
      }
      if (crossings > MOST_CROSSED * count) {
        break;
      }
      for (int at = 0; at < count; at++) {
        int k = free[at];
        direction[k] = residual[k] * inverseDiagonal[k] + size / previous * direction[k];
      }
    }
    return !Double.isNaN(safeGain) && project(safeGain);
  }

  private double start() {
    Arrays.fill(move, 0);
    Arrays.fill(direction, 0);
    count = 0;
    double size = 0;
    for (int k = 0; k < u.length; k++) {
      if (u[k] != 0 && quadratic.diagonal(k) > 0) {
        double tangent = penalties.tangent(k, u[k]);
        free[count++] = k;
        kinked[k] = tangent > 0 || nonNegative;
        slopes[k] = quadratic.slope(k) + Math.copySign(tangent, u[k]) + ridge * u[k];
        inverseDiagonal[k] = 1 / (quadratic.diagonal(k) + ridge);
        residual[k] = -slopes[k];
        direction[k] = residual[k] * inverseDiagonal[k];
        size += residual[k] * direction[k];
      }
    }
    return size;
  }

  /** Sets the image to (H + ridge)·v, and returns its product with v. */
  private double curvatureAlong(double[] v) {
    quadratic.multiply(v, free, count, image);
    products++;
    double curvature = 0;
    for (int at = 0; at < count; at++) {
      int k = free[at];
      image[k] += ridge * v[k];
      curvature += v[k] * image[k];
    }
    return curvature;
  }

  /** Sets the safe move and returns what its last stretch gains, or NaN if no sign would change. */
  private double stopAtFirstZero(double length, double size, double curvature) {
    int first = -1;
    double reach = length;
    for (int at = 0; at < count; at++) {
      int k = free[at];
      if (kinked[k] && direction[k] * u[k] < 0 && -(u[k] + move[k]) / direction[k] < reach) {
        reach = -(u[k] + move[k]) / direction[k];
        first = k;
      }
    }
    if (first < 0) {
      return Double.NaN;
    }
    for (int k = 0; k < u.length; k++) {
      safeMove[k] = k == first ? -u[k] : move[k] + reach * direction[k];
    }
    return reach * (size - reach * curvature / 2);
  }

  /** Stops each crossing coefficient at zero, unless the safe move gains more. */
  private boolean project(double safeGain) {
    double gain = 0;
    boolean crossed = false;
    for (int at = 0; at < count; at++) {
      int k = free[at];
      if (crosses(k, move[k])) {
        move[k] = -u[k];
        crossed = true;
      }
      gain -= slopes[k] * move[k];
    }
    if (!(gain - curvatureAlong(move) / 2 > safeGain)) {
      System.arraycopy(safeMove, 0, move, 0, move.length);
      return true;
    }
    return crossed;
  }

  private boolean crosses(int k, double by) {
    return kinked[k] && (u[k] + by) * u[k] < 0;
  }
}
