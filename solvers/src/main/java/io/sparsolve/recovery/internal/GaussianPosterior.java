package io.sparsolve.recovery.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.DenseKernels;
import io.sparsolve.internal.kernel.FactorKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import java.util.Arrays;

/**
 * The linear step of expectation propagation. With independent unknowns of means m and variances V,
 * c has the covariance C = σ²I + AVAᵀ. A tall A is first replaced by the square R with RᵀR = AᵀA.
 */
final class GaussianPosterior {
  /**
   * What c says of the unknowns.
   *
   * @param precisions Sᵢ = AᵢᵀC⁻¹Aᵢ
   * @param pulls g = AᵀC⁻¹(c − Am)
   * @param misfit the squared residual of the posterior mean
   * @param surprise as in {@link Posterior}
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed once made.
  record Solution(double[] precisions, double[] pulls, double misfit, double surprise) {}

  private final Task task;
  private final VectorKernels vectors;
  private final DenseKernels dense;
  private final FactorKernels factors;
  private final Block a;
  private final Block c;
  private final Block scaled;
  private final Block covariance;
  private final Block kept;
  private final Block e;
  private final Block entries;
  private final int rowsLeftOut;
  private final double squaresLeftOut;

  GaussianPosterior(Task task, Workspace workspace, int[] columns) {
    this.task = task;
    vectors = task.vectors;
    dense = workspace.kernels(DenseKernels.class);
    factors = workspace.kernels(FactorKernels.class);
    int n = columns.length;
    int rows = Math.min(task.sensing.rows(), n);
    rowsLeftOut = task.sensing.rows() - rows;
    a = workspace.zeros(rows, n);
    c = workspace.block(rows, 1);
    scaled = workspace.block(rows, n);
    covariance = workspace.zeros(rows, rows);
    kept = workspace.block(rows, 1);
    e = workspace.block(rows, 1);
    entries = workspace.block(n, 1);
    if (rowsLeftOut == 0) {
      task.sensing.operator().gatherColumns(workspace.indices(columns), a);
      vectors.copy(task.c, c);
      squaresLeftOut = 0;
      return;
    }
    try (Workspace scratch = workspace.scope()) {
      Block tall = scratch.padded(task.sensing.rows(), n);
      task.sensing.operator().gatherColumns(scratch.indices(columns), tall);
      vectors.fill(n * resolution(), a.diagonal());
      dense.gram(1, tall, 1, a);
      factors.cholesky(a, 0, kept);
      dense.multiply(1, tall.transpose(), task.c, 0, c);
      factors.solveTransposed(a, c);
      squaresLeftOut = Math.max(0, 1 - Math.pow(task.norm(c), 2));
    }
  }

  /** Returns the smallest share of a sum that survives its rounding. */
  double resolution() {
    return 10 * task.workspace.precision().epsilon();
  }

  Solution solve(double[] means, double[] variances, double wantedNoise) {
    double noise = Math.max(wantedNoise, resolution() * Arrays.stream(variances).sum());
    entries.write(Arrays.stream(variances).map(v -> Math.sqrt(v / noise)).toArray());
    vectors.zip(VectorKernels.Binary.MULTIPLY, a, entries.transpose(), scaled);
    vectors.fill(0, covariance);
    vectors.fill(1, covariance.diagonal());
    dense.gram(1, scaled.transpose(), 1, covariance);
    factors.cholesky(covariance, 0, kept);

    vectors.copy(a, scaled);
    factors.solveTransposed(covariance, scaled);
    dense.columnSquares(scaled, entries);
    double[] precisions = Arrays.stream(entries.toArray()).map(s -> s / noise).toArray();

    entries.write(means);
    vectors.copy(c, e);
    dense.multiply(-1, a, entries, 1, e);
    factors.solveTransposed(covariance, e);
    double quadratic = Math.pow(task.norm(e), 2) + squaresLeftOut;
    dense.multiply(1, scaled.transpose(), e, 0, entries);
    double[] pulls = Arrays.stream(entries.toArray()).map(g -> g / noise).toArray();
    factors.solve(covariance, e);

    double surprise =
        task.sensing.rows() * (Math.log(noise) - 1)
            + 2 * Arrays.stream(covariance.diagonal().toArray()).map(Math::log).sum()
            + quadratic / noise;
    return new Solution(precisions, pulls, Math.pow(task.norm(e), 2) + squaresLeftOut, surprise);
  }
}
