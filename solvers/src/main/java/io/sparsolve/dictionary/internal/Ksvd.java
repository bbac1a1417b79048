package io.sparsolve.dictionary.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.AtomKernels;
import io.sparsolve.internal.kernel.CodeKernels;
import io.sparsolve.internal.kernel.ReductionKernels;
import io.sparsolve.internal.kernel.ReductionKernels.Reduction;
import io.sparsolve.internal.kernel.SparseCodes;
import io.sparsolve.internal.kernel.VectorKernels;

/** K-SVD's step (Aharon, Elad and Bruckstein): a rank-one fit of each atom and its coefficients. */
final class Ksvd implements Runnable {
  /** The coefficients start near the singular vector, so a few steps find it. */
  private static final int POWER_STEPS = 2;

  private final Factorisation model;
  private final Block formerAtoms;
  private final Runnable atomsAlone;
  private final Block residuals;
  private final boolean bounded;
  private final SparseCodes saved;

  /** Takes a block that holds the atoms before each step, and a step that keeps the codes. */
  Ksvd(Factorisation model, Block formerAtoms, Runnable atomsAlone) {
    this.model = model;
    this.formerAtoms = formerAtoms;
    this.atomsAlone = atomsAlone;
    int signals = model.signals.columns();
    residuals = model.workspace.block(model.signals.rows(), signals);
    bounded = Double.isFinite(model.goal.bound());
    saved = SparseCodes.allocate(model.workspace, model.goal.slots(), bounded ? signals : 0);
  }

  @Override
  public void run() {
    Workspace workspace = model.workspace;
    CodeKernels codes = workspace.kernels(CodeKernels.class);
    codes.synthesise(model.signals, -1, model.dictionary, model.codes, residuals);
    if (bounded) {
      codes.copy(null, model.codes, saved);
    }
    workspace
        .kernels(AtomKernels.class)
        .refit(POWER_STEPS, model.dictionary, model.codes, residuals);
    if (bounded && breaksBound()) {
      // A rank-one fit knows no bound, so this time the atoms move alone.
      codes.copy(null, saved, model.codes);
      workspace.kernels(VectorKernels.class).copy(formerAtoms, model.dictionary);
      atomsAlone.run();
    }
  }

  private boolean breaksBound() {
    Block values = model.codes.values();
    Block largest = model.totals.figures(1, 1);
    model
        .workspace
        .kernels(ReductionKernels.class)
        .reduce(Reduction.MAX_ABS, values.reshape((int) values.size(), 1), largest);
    return largest.scalar() > model.goal.bound();
  }
}
