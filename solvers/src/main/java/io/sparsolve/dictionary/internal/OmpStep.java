package io.sparsolve.dictionary.internal;

import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.CodeKernels;
import io.sparsolve.internal.kernel.OmpRule;
import io.sparsolve.internal.kernel.SparseCodes;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.internal.kernel.VectorKernels.Binary;
import io.sparsolve.recovery.internal.omp.BatchOmp;

/** The code step by orthogonal matching pursuit. */
public final class OmpStep {
  /** Taking the atom that lowers the residual most gives sparser codes at the same cost. */
  private static final OmpRule GREEDY = OmpRule.DEFAULT.withOrderRecursive(true);

  private final Factorisation model;
  private final BatchOmp omp;
  private final VectorKernels vectors;
  private final SparseCodes candidates;
  private final Block gains;
  private final Block limits;

  public OmpStep(Factorisation model) {
    this.model = model;
    Workspace workspace = model.workspace;
    Block d = model.dictionary;
    int slots = model.goal.slots();
    omp = new BatchOmp(workspace, d.rows(), d.columns(), slots, model.tile);
    vectors = workspace.kernels(VectorKernels.class);
    candidates = SparseCodes.allocate(workspace, slots, model.tile);
    gains = workspace.block(1, model.tile);
    double bound = model.goal.bound();
    limits = workspace.vector(-bound, bound);
  }

  /**
   * Returns the rule that adds atoms until the residual's mean square is at most level². It takes
   * the most correlated atom: the other choice favours nearly dependent ones, which ruins long
   * codes in single precision, and nothing checks these codes as {@link #improve} does.
   */
  public static OmpRule downTo(double level, int rows) {
    return OmpRule.DEFAULT.withResidualSquared(rows * level * level);
  }

  /** Codes signals to the end, so that an interruption cannot leave a step half done. */
  public static void codeAll(BatchOmp omp, Block signals, OmpRule rule, SparseCodes codes) {
    Driver unlimited = new Driver(signals.backend(), Settings.defaults());
    boolean interrupted = false;
    while (omp.code(signals, rule, codes, unlimited) != Status.CONVERGED) {
      interrupted |= Thread.interrupted();
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Replaces every code, whatever that does to the objective. */
  public void recode(OmpRule rule) {
    omp.setDictionary(model.dictionary);
    codeAll(omp, model.signals, rule, model.codes);
    clip(model.codes);
  }

  /**
   * Replaces the codes that a pursuit improves on. OMP does not meet Criterion 1, so this safeguard
   * is what keeps the objective from rising. The model's costs must be up to date.
   */
  void improve() {
    OmpRule rule = GREEDY.withLeastGain(2 * model.goal.lambda());
    CodeKernels codes = model.workspace.kernels(CodeKernels.class);
    omp.setDictionary(model.dictionary);
    model.eachTile(
        (first, count) -> {
          SparseCodes fresh = candidates.range(0, count);
          Block gain = gains.columnRange(0, count);
          codeAll(omp, model.signals.columnRange(first, count), rule, fresh);
          clip(fresh);
          model.costs(first, fresh, model.goal.lambda(), gain);
          vectors.combine(1, model.costs.columnRange(first, count), -1, gain, gain);
          codes.copy(gain, fresh, model.codes.range(first, count));
        });
  }

  private void clip(SparseCodes codes) {
    if (Double.isFinite(model.goal.bound())) {
      vectors.zip(Binary.MAX, codes.values(), limits.row(0), codes.values());
      vectors.zip(Binary.MIN, codes.values(), limits.row(1), codes.values());
    }
  }
}
