package io.sparsolve.dictionary.internal;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.dictionary.CodingResult;
import io.sparsolve.internal.driver.DrivenResult;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.driver.Outcome;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.OmpRule;
import io.sparsolve.internal.kernel.SparseCodes;
import io.sparsolve.recovery.internal.omp.BatchOmp;

/** One call of batch OMP, with its result in host memory. */
public final class CodingRun {
  private static final int DOWNLOADED_SIGNALS = 4096;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Coded(HostSparseMatrix codes, double[] residuals, Outcome outcome)
      implements CodingResult, DrivenResult {}

  private CodingRun() {}

  public static CodingResult solve(Block d, Block signals, int sparsity, Settings settings) {
    Driver driver = new Driver(d.backend(), settings);
    try (Workspace workspace = Workspace.beside(d, signals)) {
      int slots = Math.min(sparsity, Math.min(d.rows(), d.columns()));
      BatchOmp omp = new BatchOmp(workspace, d.rows(), d.columns(), slots, signals.columns());
      SparseCodes codes = SparseCodes.allocate(workspace, slots, signals.columns());
      double target = settings.tolerance().orElse(0);
      OmpRule rule = OmpRule.DEFAULT.withResidualSquared(target * target);
      omp.setDictionary(d);
      Status overall = omp.code(workspace.columnMajor(signals), rule, codes, driver);
      Status status =
          BatchOmp.statuses(codes, rule, overall).stream()
              .filter(each -> each != Status.CONVERGED)
              .findFirst()
              .orElse(Status.CONVERGED);
      return new Coded(
          PackedCodes.download(codes, DOWNLOADED_SIGNALS).toMatrix(d.columns()),
          codes.residuals().toArray(),
          driver.finish("omp", status));
    }
  }
}
