package io.sparsolve.checks.internal;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Replay;
import io.sparsolve.internal.engine.SparseBlock;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.DenseKernels;
import io.sparsolve.internal.kernel.ReductionKernels;
import io.sparsolve.internal.kernel.SelectionKernels;
import io.sparsolve.internal.kernel.SparseKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** What a GPU does differently at sizes and in sequences that no one kernel's checks reach. */
final class EngineChecks implements CheckSuite {
  @Override
  public List<CrossCheck> checks() {
    return List.of(
        new CrossCheck("engine.transfers", EngineChecks::transfers),
        new CrossCheck("engine.replay", EngineChecks::replay),
        new CrossCheck("engine.longVectors", EngineChecks::longVectors),
        new CrossCheck("engine.unevenRows", EngineChecks::unevenRows));
  }

  /** Three staging buffers' worth, whole and as a view with gaps. */
  private static void transfers(Trial trial) {
    int rows = 1021;
    int columns = (9 << 20) / trial.precision().bytes() / rows;
    double[] entries = new double[rows * columns];
    Arrays.setAll(entries, k -> k);
    Block block = trial.workspace().block(rows, columns);
    block.write(entries);
    trial.identical("hash of the whole", Arrays.hashCode(block.toArray()));
    trial.identical("hash of a view", Arrays.hashCode(block.rowRange(2, rows - 5).toArray()));
  }

  /** Our own kernels, cuBLAS and cuSPARSE in one graph, with other work between its runs. */
  private static void replay(Trial trial) {
    Workspace workspace = trial.workspace();
    VectorKernels vectors = trial.kernels(VectorKernels.class);
    SparseBlock sparse = workspace.sparse(trial.sparseMatrix(90, 40, 0.2));
    Block dense = trial.gaussian(40, 90);
    Block x = workspace.copyOf(trial.gaussian(40, 1));
    Block y = workspace.filled(90, 1, Double.NaN);
    Block norm = trial.output(1, 1);
    Replay step =
        workspace.record(
            () -> {
              trial.kernels(SparseKernels.class).multiply(0.01, sparse, x, 0, y);
              trial.kernels(DenseKernels.class).multiply(1, dense, y, 1, x);
              trial
                  .kernels(ReductionKernels.class)
                  .reduce(ReductionKernels.Reduction.MAX_ABS, x, norm);
              vectors.zip(VectorKernels.Binary.DIVIDE, x, norm, x);
            });
    trial.identical(x);
    for (int run = 0; run < 4; run++) {
      step.run();
      trial.agree(x);
      vectors.scale(-2, x, x);
    }
    // A larger product outgrows the scratch that the graph uses, which must not go to a new owner.
    SparseBlock larger = workspace.sparse(trial.sparseMatrix(200, 200, 0.5));
    trial
        .kernels(SparseKernels.class)
        .multiply(1, larger, workspace.zeros(200, 1), 0, workspace.block(200, 1));
    List<Indices> newcomers =
        IntStream.range(1, 100).mapToObj(length -> workspace.indices(new int[length])).toList();
    step.run();
    trial.agree(x);
    newcomers.forEach(list -> trial.identical("a new list", list.toArray()));
  }

  /** Long enough for a large GPU to split one column among more blocks than a block has threads. */
  private static void longVectors(Trial trial) {
    Block x = trial.sparse(trial.isLarge() ? 2_000_003 : 270_001, 1, 0.02);
    Block sum = trial.output(1, 1);
    trial.kernels(ReductionKernels.class).reduce(ReductionKernels.Reduction.SUM_ABS, x, sum);
    trial.agree(sum);
    SelectionKernels selection = trial.kernels(SelectionKernels.class);
    Indices positions = trial.workspace().indices(x.rows());
    trial.identical("support", positions.range(0, selection.support(x, positions)).toArray());
    selection.largest(x.rowRange(0, 50_001), positions.range(0, 2000));
    trial.identical("largest", positions.range(0, 2000).toArray());
  }

  /** One full row among nearly empty ones, and rows that are all long. */
  private static void unevenRows(Trial trial) {
    for (HostSparseMatrix matrix :
        List.of(trial.sparseMatrix(61, 2111, 0.001), trial.sparseMatrix(3, 2111, 1))) {
      SparseBlock a = trial.workspace().sparse(matrix);
      Block c = trial.gaussian(a.rows(), 5);
      trial.kernels(SparseKernels.class).multiply(1, a, trial.gaussian(a.columns(), 5), 2, c);
      trial.agree(c);
    }
  }
}
