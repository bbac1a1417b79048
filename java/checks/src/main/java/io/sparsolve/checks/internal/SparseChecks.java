package io.sparsolve.checks.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.SparseBlock;
import io.sparsolve.internal.kernel.SparseKernels;
import java.util.List;
import java.util.function.BiConsumer;

final class SparseChecks implements CheckSuite {
  @Override
  public List<CrossCheck> checks() {
    return List.of(
        eachMatrix("sparse.multiply", SparseChecks::multiply),
        eachMatrix("sparse.rowSquares", SparseChecks::rowSquares),
        eachMatrix("sparse.expandRows", SparseChecks::expandRows));
  }

  private static CrossCheck eachMatrix(String name, BiConsumer<Trial, SparseBlock> body) {
    return EachShape.check(
        name,
        (trial, rows, columns) -> {
          SparseBlock a = trial.workspace().sparse(trial.sparseMatrix(rows, columns, 0.2));
          body.accept(trial, a);
          body.accept(trial, a.transpose());
        });
  }

  private static void multiply(Trial trial, SparseBlock a) {
    for (int width : new int[] {1, 5}) {
      Block b = trial.gaussian(a.columns(), width);
      Block c = trial.output(a.rows(), width);
      trial.kernels(SparseKernels.class).multiply(2, a, b, 0, c);
      trial.agree(c);
      trial.kernels(SparseKernels.class).multiply(0.5, a, b, -3, c);
      trial.agree(c);
    }
  }

  private static void rowSquares(Trial trial, SparseBlock a) {
    Block squares = trial.output(a.rows(), 1);
    trial.kernels(SparseKernels.class).rowSquares(a, squares);
    trial.agree(squares);
  }

  private static void expandRows(Trial trial, SparseBlock a) {
    Indices rows = trial.distinct(Math.min(a.rows(), 9), a.rows());
    Block out = trial.output(a.columns(), rows.length());
    trial.kernels(SparseKernels.class).expandRows(a, rows, out);
    trial.identical(out);
  }
}
