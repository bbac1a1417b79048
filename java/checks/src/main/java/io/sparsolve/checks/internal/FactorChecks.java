package io.sparsolve.checks.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.kernel.DenseKernels;
import io.sparsolve.internal.kernel.FactorKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import java.util.List;
import java.util.function.BiConsumer;

final class FactorChecks implements CheckSuite {
  private static final int[] ORDERS = {0, 1, 7, 67, 131};

  @Override
  public List<CrossCheck> checks() {
    return List.of(
        new CrossCheck("factor.cholesky", FactorChecks::cholesky),
        new CrossCheck(
            "factor.solve", trial -> solve(trial, trial.kernels(FactorKernels.class)::solve)),
        new CrossCheck(
            "factor.solveTransposed",
            trial -> solve(trial, trial.kernels(FactorKernels.class)::solveTransposed)));
  }

  private static void cholesky(Trial trial) {
    VectorKernels vectors = trial.kernels(VectorKernels.class);
    for (int n : ORDERS) {
      Block a = trial.gaussian(3 * n, n);
      // A zero column, and repeated ones on both sides of any panel's edge.
      for (int j = 4; j < n; j += 30) {
        vectors.scale(j == 34 ? 0 : -1, a.column(j / 3), a.column(j));
      }
      Block kept = trial.output(n, 1);
      trial.agree(factor(trial, a, kept));
      trial.identical(kept);
    }
  }

  private static void solve(Trial trial, BiConsumer<Block, Block> kernel) {
    for (int n : ORDERS) {
      Block r = factor(trial, trial.gaussian(3 * n, n), trial.output(n, 1));
      for (int width : new int[] {0, 1, 70}) {
        Block b = trial.gaussian(n, width);
        kernel.accept(r, b);
        trial.agree(b);
      }
    }
  }

  /** The lower triangle stays NaN, so that reading it shows. */
  private static Block factor(Trial trial, Block a, Block kept) {
    Block g = trial.output(a.columns(), a.columns());
    trial.kernels(DenseKernels.class).gram(1.0 / Math.max(1, a.rows()), a, 0, g);
    trial.kernels(FactorKernels.class).cholesky(g, 1e-4, kept);
    return g;
  }
}
