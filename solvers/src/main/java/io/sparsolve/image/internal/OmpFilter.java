package io.sparsolve.image.internal;

import io.sparsolve.Status;
import io.sparsolve.dictionary.internal.OmpStep;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.CodeKernels;
import io.sparsolve.internal.kernel.OmpRule;
import io.sparsolve.internal.kernel.SparseCodes;
import io.sparsolve.recovery.internal.omp.BatchOmp;

/** Approximates each patch with as few atoms as bring its residual down to a level. */
final class OmpFilter implements PatchFilter {
  private final CodeKernels kernels;
  private final Block dictionary;
  private final BatchOmp omp;
  private final SparseCodes codes;
  private OmpRule rule = OmpRule.DEFAULT;

  OmpFilter(Workspace workspace, Block dictionary, int slots, int tile) {
    this.dictionary = dictionary;
    kernels = workspace.kernels(CodeKernels.class);
    omp = new BatchOmp(workspace, dictionary.rows(), dictionary.columns(), slots, tile);
    codes = SparseCodes.allocate(workspace, slots, tile);
  }

  /** Takes the dictionary as it is now, and the root mean square that a residual may have. */
  OmpFilter downTo(double level) {
    omp.setDictionary(dictionary);
    rule = OmpStep.downTo(level, dictionary.rows());
    return this;
  }

  @Override
  public Status apply(Block patches) {
    SparseCodes used = codes.range(0, patches.columns());
    OmpStep.codeAll(omp, patches, rule, used);
    kernels.synthesise(null, 1, dictionary, used, patches);
    return Status.CONVERGED;
  }
}
