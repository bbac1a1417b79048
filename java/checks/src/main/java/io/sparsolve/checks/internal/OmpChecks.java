package io.sparsolve.checks.internal;

import io.sparsolve.Settings;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.OmpKernels;
import io.sparsolve.internal.kernel.OmpRule;
import io.sparsolve.internal.kernel.SparseCodes;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.recovery.internal.omp.BatchOmp;
import java.util.List;

final class OmpChecks implements CheckSuite {
  private static final OmpRule CLASSICAL = OmpRule.DEFAULT;
  private static final OmpRule RECURSIVE = CLASSICAL.withOrderRecursive(true);

  @Override
  public List<CrossCheck> checks() {
    return List.of(
        new CrossCheck("omp.sparsity", trial -> compare(trial, 37, 301, 7, 11, CLASSICAL)),
        new CrossCheck(
            "omp.residual",
            trial -> compare(trial, 16, 43, 9, 29, RECURSIVE.withResidualSquared(6))),
        new CrossCheck(
            "omp.gain", trial -> compare(trial, 16, 64, 9, 13, RECURSIVE.withLeastGain(2))),
        new CrossCheck(
            "omp.nonNegative",
            trial -> compare(trial, 19, 23, 19, 13, CLASSICAL.withNonNegative(true))),
        new CrossCheck(
            "omp.edges",
            trial -> {
              compare(trial, 1, 1, 1, 1, CLASSICAL);
              compare(trial, 9, 3, 130, 5, RECURSIVE);
              // On a GPU: a whole block for a signal, and then too much for its shared memory.
              compare(trial, 24, 1101, 2, 2, CLASSICAL);
              compare(trial, 10_301, 9, 2, 2, CLASSICAL);
              compare(trial, 5, 7, 0, 2, CLASSICAL);
              compare(trial, 5, 7, 2, 0, CLASSICAL);
            }));
  }

  private static void compare(
      Trial trial, int rows, int atoms, int slots, int width, OmpRule rule) {
    Workspace workspace = trial.workspace();
    VectorKernels vectors = trial.kernels(VectorKernels.class);
    Block dictionary = trial.gaussian(rows, atoms, /* transposed= */ atoms % 2 == 0);
    Block signals = trial.gaussian(rows, width);
    if (width > 3) {
      // A zero signal, one that is not finite, and an exactly sparse one.
      vectors.fill(0, signals.column(0));
      signals.view(1, 1, 1, 1).write(Double.NaN);
      Block pair = workspace.copyOf(dictionary.columnRange(1, 2));
      vectors.combine(3, pair.column(0), 1, pair.column(1), signals.column(2));
    }
    if (!dictionary.isTransposed() && atoms > 1) {
      vectors.fill(0, dictionary.column(0));
    }
    BatchOmp omp = new BatchOmp(workspace, rows, atoms, slots, width);
    omp.setDictionary(dictionary);
    SparseCodes codes = SparseCodes.allocate(workspace, slots, width + 1).range(1, width);
    omp.code(signals, rule, codes, new Driver(workspace.engine(), Settings.defaults()));
    Block dense = trial.output(atoms, width);
    trial.kernels(OmpKernels.class).expand(codes, dense);

    trial.identical("counts", codes.counts().toArray());
    trial.identical("atoms", codes.atoms().toArray());
    trial.identical("ends", codes.ends().toArray());
    // The normal equations square the condition of the chosen atoms.
    double tolerance = 1000 * trial.precision().epsilon();
    trial.agree("values", codes.values().toArray(), tolerance);
    trial.agree("dense codes", dense.toArray(), tolerance);
    trial.agree("residuals", codes.residuals().toArray(), tolerance);
  }
}
