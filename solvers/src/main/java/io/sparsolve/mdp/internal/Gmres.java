package io.sparsolve.mdp.internal;

import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.BellmanKernels;
import io.sparsolve.internal.kernel.ReductionKernels;
import io.sparsolve.internal.kernel.VectorKernels;

/**
 * One cycle of GMRES for (I − M)x = r, with M = γP, up to a constant in x.
 *
 * <p>It solves (I − Mˢ)y = r and returns x = (I + M + … + Mˢ⁻¹)y. The s sweeps of each product
 * remove the modes that mix quickly, so a short basis is enough for the few that do not.
 */
final class Gmres {
  /** The power s. */
  static final int STRIDE = 32;

  private static final int DIMENSION = 12;

  private final BellmanKernels kernels;
  private final VectorKernels vectors;
  private final ReductionKernels reductions;
  private final BellmanKernels.Chain chain;
  private final double discount;
  private final double breakdown;

  /** Column 0 is constant: orthogonalising against it discards what changes no decision. */
  private final Block basis;

  private final Block zeros;
  private final Block spare;
  private final Block scalar;

  /** The Hessenberg matrix by columns, rotated to a triangle. Like the basis, it counts from 1. */
  private final double[][] triangle = new double[DIMENSION + 1][DIMENSION + 2];

  private final double[] cosines = new double[DIMENSION + 1];
  private final double[] sines = new double[DIMENSION + 1];
  private final double[] weights = new double[DIMENSION + 2];

  Gmres(Workspace workspace, BellmanKernels.Chain chain, double discount) {
    this.chain = chain;
    this.discount = discount;
    kernels = workspace.kernels(BellmanKernels.class);
    vectors = workspace.kernels(VectorKernels.class);
    reductions = workspace.kernels(ReductionKernels.class);
    breakdown = 16 * workspace.precision().epsilon();
    int states = chain.chosen().length();
    basis = workspace.block(states, DIMENSION + 2);
    zeros = workspace.zeros(states, 1);
    spare = workspace.block(states, 1);
    scalar = workspace.block(1, 1);
  }

  /**
   * Replaces r by x, and returns the sweeps that it took.
   *
   * @param scale the size of r's entries, by which they are divided so that no square overflows
   * @param reduction the share of the residual's norm that may remain
   */
  long solve(Block r, double scale, double reduction, Driver driver) {
    vectors.fill(1 / Math.sqrt(r.rows()), basis.column(0));
    vectors.scale(1 / scale, r, basis.column(1));
    double norm = orthonormalise(1, triangle[0]);
    weights[1] = 1;
    int used = 0;
    boolean exhausted = !(norm > 0);
    while (!exhausted && used < DIMENSION && driver.interruption() == null) {
      int j = ++used;
      // w = (I − Mˢ)qⱼ
      Block w = basis.column(j + 1);
      sweeps(zeros, basis.column(j), w);
      vectors.combine(1, basis.column(j), -1, w, w);
      triangle[j][j + 1] = orthonormalise(j + 1, triangle[j]);
      exhausted = !(triangle[j][j + 1] > breakdown);
      rotate(j);
      exhausted |= Math.abs(weights[j + 1]) <= reduction / 4;
    }
    // y = Q·R⁻¹·weights
    Block y = basis.column(used + 1);
    vectors.fill(0, y);
    for (int j = used; j >= 1; j--) {
      double weight = weights[j] / triangle[j][j];
      for (int i = 1; i < j; i++) {
        weights[i] -= weight * triangle[j][i];
      }
      vectors.combine(1, y, weight * norm * scale, basis.column(j), y);
    }
    // x = (I + M + … + Mˢ⁻¹)y
    sweeps(y, zeros, r);
    return (used + 1L) * STRIDE;
  }

  /** Applies x = costs + Mx to {@code start}, s times. As s is even, that ends in {@code out}. */
  private void sweeps(Block costs, Block start, Block out) {
    BellmanKernels.Chain along = chain.withCosts(costs);
    for (int k = 0; k < STRIDE; k += 2) {
      kernels.sweep(along, discount, 0, k == 0 ? start : out, spare, null);
      kernels.sweep(along, discount, 0, spare, out, null);
    }
  }

  /** Modified Gram–Schmidt on one column of the basis. Returns the norm that was left. */
  private double orthonormalise(int column, double[] coefficients) {
    Block w = basis.column(column);
    for (int i = 0; i < column; i++) {
      reductions.dots(basis.column(i), w, scalar);
      coefficients[i] = scalar.scalar();
      vectors.combine(1, w, -coefficients[i], basis.column(i), w);
    }
    reductions.dots(w, w, scalar);
    double norm = Math.sqrt(scalar.scalar());
    vectors.scale(norm > 0 ? 1 / norm : 0, w, w);
    return norm;
  }

  /** Applies the earlier Givens rotations to column j, and a new one that clears its last entry. */
  private void rotate(int j) {
    double[] column = triangle[j];
    for (int i = 1; i < j; i++) {
      double upper = cosines[i] * column[i] + sines[i] * column[i + 1];
      column[i + 1] = cosines[i] * column[i + 1] - sines[i] * column[i];
      column[i] = upper;
    }
    double length = Math.hypot(column[j], column[j + 1]);
    cosines[j] = column[j] / length;
    sines[j] = column[j + 1] / length;
    column[j] = length;
    weights[j + 1] = -sines[j] * weights[j];
    weights[j] *= cosines[j];
  }
}
