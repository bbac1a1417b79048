package io.sparsolve.fit.internal.workingset;

import io.sparsolve.fit.internal.objective.Regulariser;
import io.sparsolve.fit.internal.objective.Vectors;
import io.sparsolve.internal.driver.Driver;
import java.util.Arrays;

/**
 * Minimises a quadratic plus an elastic net through its dual, by semismooth Newton steps (Li, Sun
 * and Toh 2018). With more non-zeros than rows, only the ridge B holds the coefficients in most
 * directions, and primal steps take thousands of sweeps to settle their signs. The dual
 *
 * <pre>φ(v) = ½vᵀHv + Σ (|sₖ| − Aₖ)₊²/2B,   s = the quadratic's slopes at v</pre>
 *
 * <p>has only as many dimensions as there are rows, and no constraints. Its point v stands for the
 * coefficients u(v) = soft(−s, A)/B. With r = u(v) − v, their duality gap is ½rᵀHr.
 */
final class DualNewton {
  /** An attempt may fail, so it must cost less than the sweeps that it could save. */
  private static final int MOST_PRODUCTS = 500;

  /** With a ridge below this share of the mean curvature, the dual is the harder problem. */
  private static final double LEAST_RIDGE = 1e-4;

  private static final int BISECTIONS = 12;

  /** A Newton system is solved until its squared residual has shrunk by this factor. */
  private static final double FORCING = 1e-3;

  private final Quadratic quadratic;
  private final Regulariser penalty;
  private final double ridge;
  private final int[] all;
  private final double[] weights;
  private final double[] v;
  private final double[] slopes;
  private int products;

  /** Starts at v = u, where the quadratic must be. */
  DualNewton(
      Quadratic quadratic, QuadraticDescent.Penalties penalties, Regulariser penalty, double[] u) {
    this.quadratic = quadratic;
    this.penalty = penalty;
    ridge = penalty.ridge();
    all = Vectors.range(u.length);
    v = u.clone();
    weights = new double[u.length];
    slopes = new double[u.length];
    Arrays.setAll(weights, k -> penalties.tangent(k, u[k]));
    Arrays.setAll(slopes, quadratic::slope);
  }

  static boolean suits(Quadratic quadratic, double ridge, int size) {
    double trace = 0;
    for (int k = 0; k < size; k++) {
      trace += quadratic.diagonal(k);
    }
    return ridge * size > LEAST_RIDGE * trace;
  }

  /**
   * Moves u, and the quadratic with it, to where the gap is about {@code goal}. If the attempt ends
   * at no better a point than u, this changes nothing.
   */
  void improve(double[] u, double goal, Driver driver) {
    double[] startSlopes = slopes.clone();
    double[] residual = new double[v.length];
    while (products < MOST_PRODUCTS && driver.interruption() == null) {
      Arrays.setAll(residual, k -> coefficient(k, slopes[k]) - v[k]);
      double[] image = times(residual);
      if (!(Vectors.dot(residual, image) > 2 * goal)) {
        break;
      }
      double[] direction = newtonDirection(residual, image);
      double[] turn = times(direction);
      double length = search(direction, turn);
      if (length == 0) {
        break;
      }
      Vectors.add(length, direction, v, v.length);
      Vectors.add(length, turn, slopes, v.length);
    }
    adopt(u, startSlopes);
  }

  /**
   * Solves (I + PH/B)·δ = r, where P keeps the non-zeros of u(v), by conjugate gradients in the
   * inner product of H. This uses up r and its image Hr.
   */
  private double[] newtonDirection(double[] residual, double[] image) {
    double[] solution = new double[v.length];
    double[] direction = residual.clone();
    double[] directionImage = image.clone();
    double[] mapped = new double[v.length];
    double size = Vectors.dot(residual, image);
    double goal = FORCING * size;
    while (products < MOST_PRODUCTS && size > goal) {
      for (int k = 0; k < v.length; k++) {
        mapped[k] =
            direction[k] + (penalty.pull(slopes[k]) > weights[k] ? directionImage[k] / ridge : 0);
      }
      double length = size / Vectors.dot(mapped, directionImage);
      if (!(length > 0 && Double.isFinite(length))) {
        break;
      }
      Vectors.add(length, direction, solution, v.length);
      Vectors.add(-length, mapped, residual, v.length);
      Vectors.add(-length, times(mapped), image, v.length);
      double previous = size;
      size = Vectors.dot(residual, image);
      for (int k = 0; k < v.length; k++) {
        direction[k] = residual[k] + size / previous * direction[k];
        directionImage[k] = image[k] + size / previous * directionImage[k];
      }
    }
    return solution;
  }

  /** Returns a length of at most 1 that is just short of φ's minimum along δ, given Hδ. */
  private double search(double[] direction, double[] turn) {
    double low = 1;
    while (low > 0 && !descends(direction, turn, low)) {
      low = low > Math.ulp(1.0) ? low / 2 : 0;
    }
    double high = Math.min(1, 2 * low);
    for (int round = 0; round < BISECTIONS && low < high; round++) {
      double middle = (low + high) / 2;
      if (descends(direction, turn, middle)) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** φ′ = (Hδ)ᵀ(v − u(v)), at v + length·δ. */
  private boolean descends(double[] direction, double[] turn, double length) {
    double derivative = 0;
    for (int k = 0; k < v.length; k++) {
      derivative +=
          turn[k] * (v[k] + length * direction[k] - coefficient(k, slopes[k] + length * turn[k]));
    }
    return derivative < 0;
  }

  private void adopt(double[] u, double[] startSlopes) {
    double[] move = new double[u.length];
    Arrays.setAll(move, k -> coefficient(k, slopes[k]) - u[k]);
    double change = Vectors.dot(move, times(move)) / 2;
    for (int k = 0; k < u.length; k++) {
      change += (startSlopes[k] + ridge * (u[k] + move[k] / 2)) * move[k];
      change += weights[k] * (Math.abs(u[k] + move[k]) - Math.abs(u[k]));
    }
    for (int k = 0; change < 0 && k < u.length; k++) {
      quadratic.move(k, move[k]);
      u[k] += move[k];
    }
  }

  private double coefficient(int k, double slope) {
    double excess = penalty.pull(slope) - weights[k];
    return excess > 0 ? -Math.copySign(excess, slope) / ridge : 0;
  }

  private double[] times(double[] x) {
    double[] image = new double[x.length];
    quadratic.multiply(x, all, all.length, image);
    products++;
    return image;
  }
}
