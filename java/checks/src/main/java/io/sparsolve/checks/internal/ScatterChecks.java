package io.sparsolve.checks.internal;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.SparseBlock;
import io.sparsolve.internal.kernel.ScatterKernels;
import java.util.List;

final class ScatterChecks implements CheckSuite {
  @Override
  public List<CrossCheck> checks() {
    return List.of(
        EachShape.check("scatter.multiplyAdjoint", ScatterChecks::multiplyAdjoint),
        EachShape.check("scatter.columns", ScatterChecks::columns),
        // Enough entries for the CPU to share both among threads.
        new CrossCheck(
            "scatter.large",
            trial -> {
              multiplyAdjoint(trial, 301, 601);
              columns(trial, 301, 601);
            }));
  }

  private static void multiplyAdjoint(Trial trial, int rows, int columns) {
    SparseBlock a = trial.workspace().sparse(trial.sparseMatrix(rows, columns, 0.6));
    Block x = trial.output(columns, 1);
    Block squares = trial.output(columns, 1);
    trial.kernels(ScatterKernels.class).multiplyAdjoint(a, trial.gaussian(rows, 1), x, squares);
    trial.agree(x);
    trial.agree(squares);
    trial.kernels(ScatterKernels.class).multiplyAdjoint(a, trial.gaussian(rows, 1), x, null);
    trial.agree(x);
  }

  private static void columns(Trial trial, int rows, int columns) {
    SparseBlock a = trial.workspace().sparse(trial.sparseMatrix(rows, columns, 0.6));
    int[] listed = trial.distinct(Math.ceilDiv(columns, 3), columns).toArray();
    HostSparseMatrix picked = trial.kernels(ScatterKernels.class).columns(a, listed);
    trial.identical("starts", picked.rowStarts());
    trial.identical("rows", picked.columnIndices());
    trial.agree("values", picked.values(), 0);
  }
}
