package io.sparsolve.recovery.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.DenseKernels;
import io.sparsolve.internal.kernel.FactorKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The linear step of expectation propagation. With independent unknowns of means m and variances V,
 * c has the covariance C = σ²I + AVAᵀ. A tall A is first replaced by the square R with RᵀR = AᵀA.
 * The copies of a block-diagonal A have the same variances, and so share one factor.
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
  private final double squaresLeftOut;

  GaussianPosterior(Task task, Workspace workspace, int[] all) {
    this.task = task;
    vectors = task.vectors;
    dense = workspace.kernels(DenseKernels.class);
    factors = workspace.kernels(FactorKernels.class);
    int copies = task.sensing.groups().copies();
    int t = task.sensing.rows() / copies;
    int n = all.length / copies;
    int rows = Math.min(t, n);
    a = workspace.zeros(rows, n);
    c = workspace.block(rows, copies);
    scaled = workspace.block(rows, n);
    covariance = workspace.zeros(rows, rows);
    kept = workspace.block(rows, 1);
    e = workspace.block(rows, copies);
    entries = workspace.block(n, copies);
    Block sides = task.c.reshape(t, copies);
    try (Workspace scratch = workspace.scope()) {
      Block whole = rows == t ? a : scratch.padded(t, n);
      // The columns of the first copy come with the zeros of all the others, so few at a time.
      int width = Math.max(1, n / copies);
      Block part = scratch.block(t * copies, width);
      for (int first = 0; first < n; first += width) {
        int count = Math.min(width, n - first);
        task.sensing
            .operator()
            .gatherColumns(
                scratch.indices(Arrays.copyOfRange(all, first, first + count)),
                part.columnRange(0, count));
        vectors.copy(part.view(0, t, 0, count), whole.columnRange(first, count));
      }
      if (rows == t) {
        vectors.copy(sides, c);
      } else {
        vectors.fill(n * resolution(), a.diagonal());
        dense.gram(1, whole, 1, a);
        factors.cholesky(a, 0, kept);
        dense.multiply(1, whole.transpose(), sides, 0, c);
        factors.solveTransposed(a, c);
      }
      squaresLeftOut = rows == t ? 0 : Math.max(0, 1 - squares(c));
    }
  }

  private double squares(Block block) {
    return Math.pow(task.norm(block.reshape(block.rows() * block.columns(), 1)), 2);
  }

  /** Returns the smallest share of a sum that survives its rounding. */
  double resolution() {
    return 10 * task.workspace.precision().epsilon();
  }

  Solution solve(double[] means, double[] variances, double wantedNoise) {
    int n = a.columns();
    Block first = entries.column(0);
    double noise = Math.max(wantedNoise, resolution() * Arrays.stream(variances, 0, n).sum());
    first.write(Arrays.stream(variances, 0, n).map(v -> Math.sqrt(v / noise)).toArray());
    vectors.zip(VectorKernels.Binary.MULTIPLY, a, first.transpose(), scaled);
    vectors.fill(0, covariance);
    vectors.fill(1, covariance.diagonal());
    dense.gram(1, scaled.transpose(), 1, covariance);
    factors.cholesky(covariance, 0, kept);

    vectors.copy(a, scaled);
    factors.solveTransposed(covariance, scaled);
    dense.columnSquares(scaled, first);
    double[] shared = first.toArray();
    double[] precisions =
        IntStream.range(0, means.length).mapToDouble(i -> shared[i % n] / noise).toArray();

    entries.write(means);
    vectors.copy(c, e);
    dense.multiply(-1, a, entries, 1, e);
    factors.solveTransposed(covariance, e);
    double quadratic = squares(e) + squaresLeftOut;
    dense.multiply(1, scaled.transpose(), e, 0, entries);
    double[] pulls = Arrays.stream(entries.toArray()).map(g -> g / noise).toArray();
    factors.solve(covariance, e);

    double surprise =
        task.sensing.rows() * (Math.log(noise) - 1)
            + 2 * c.columns() * Arrays.stream(covariance.diagonal().toArray()).map(Math::log).sum()
            + quadratic / noise;
    return new Solution(precisions, pulls, squares(e) + squaresLeftOut, surprise);
  }
}
