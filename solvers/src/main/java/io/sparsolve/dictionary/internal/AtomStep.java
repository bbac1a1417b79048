package io.sparsolve.dictionary.internal;

import io.sparsolve.Prox;
import io.sparsolve.dictionary.LearningMethod;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.AtomKernels;
import io.sparsolve.internal.kernel.ProxKernels;
import io.sparsolve.internal.kernel.SelectionKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.ipad.internal.AdmmScheme;
import io.sparsolve.ipad.internal.Criterion;
import io.sparsolve.ipad.internal.InexactStep;
import io.sparsolve.ipad.internal.Move;
import io.sparsolve.ipad.internal.Palm;
import io.sparsolve.ipad.internal.QuadraticSubproblem;
import io.sparsolve.ipad.internal.ShiftedSystem;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The dictionary step of each method, subproblem 16, and the reseeding of unused atoms. */
public final class AtomStep {
  private static final Criterion ADMM = new Criterion(0.004, 0.0019, 20);

  /** mPALM's step constant for an atom, as a multiple of that atom's Lipschitz constant. */
  private static final double MPALM_DAMPING = 1.05;

  /** Saves a third of the rounds on photographs. Beyond 2 the atoms oscillate. */
  private static final double OVER_RELAXATION = 1.8;

  /** INV's proximal weight, relative to the mean curvature; unused atoms need some. */
  private static final double INV_ETA = 1e-3;

  private final Factorisation model;
  private final AtomKernels atoms;
  private final VectorKernels vectors;
  private final QuadraticSubproblem problem;
  private final Supplier<Move> update;
  private final Indices worst;
  private final Block seeds;

  public AtomStep(Factorisation model, LearningMethod method) {
    this.model = model;
    Workspace workspace = model.workspace;
    Block d = model.dictionary;
    atoms = workspace.kernels(AtomKernels.class);
    vectors = workspace.kernels(VectorKernels.class);
    problem = new QuadraticSubproblem(workspace, d, Prox.unitColumns());
    worst = workspace.indices(d.columns());
    seeds = workspace.block(d.rows(), d.columns());
    update =
        switch (method) {
          case PALM, IPAD_PITH -> () -> Palm.step(problem);
          case IPAD_ADMM, IPAD_P2A -> {
            AdmmScheme admm = new AdmmScheme(workspace, problem);
            yield () -> InexactStep.take(problem, ADMM, admm);
          }
          case MPALM -> measured(() -> sweep(MPALM_DAMPING));
          case OMP_SWEEP -> measured(() -> sweep(1));
          case INV -> measured(leastSquares());
          case KSVD -> measured(new Ksvd(model, seeds, () -> sweep(1)));
        };
  }

  /** Improves the dictionary for the present codes. */
  public Move take() {
    atoms.moments(model.signals, model.codes, problem.gram(), problem.cross());
    return update.get();
  }

  /**
   * Moves each atom in turn beyond its best place, as successive over-relaxation does. That
   * anticipates the codes' answer, but may raise the objective.
   */
  public void overshoot() {
    atoms.moments(model.signals, model.codes, problem.gram(), problem.cross());
    sweep(1 / OVER_RELAXATION);
  }

  /**
   * Replaces up to {@code most} atoms that no code used in the latest step, which leaves the
   * objective as it is. The model's costs must be up to date.
   */
  public void reseedUnused(int most) {
    double[] energies = energies();
    reseed(IntStream.range(0, energies.length).filter(j -> energies[j] == 0).limit(most).toArray());
  }

  /** Returns the sum of the squares of each atom's coefficients in the latest step. */
  double[] energies() {
    return problem.diagonal().toArray();
  }

  /** Points atoms along the signals that cost most, for as many as there are signals. */
  void reseed(int[] replaced) {
    int count = Math.min(replaced.length, model.signals.columns());
    if (count == 0) {
      return;
    }
    SelectionKernels selection = model.workspace.kernels(SelectionKernels.class);
    Block fresh = seeds.columnRange(0, count);
    selection.largest(model.costs.transpose(), worst.range(0, count));
    selection.gatherColumns(model.signals, worst.range(0, count), fresh);
    model.workspace.kernels(ProxKernels.class).normalise(fresh, fresh);
    for (int k = 0; k < count; k++) {
      vectors.copy(fresh.column(k), model.dictionary.column(replaced[k]));
    }
  }

  private Supplier<Move> measured(Runnable change) {
    return () -> {
      vectors.copy(model.dictionary, seeds);
      change.run();
      return model.totals.move(seeds, model.dictionary);
    };
  }

  private void sweep(double damping) {
    atoms.sweep(problem.gram(), problem.cross(), damping, model.dictionary);
  }

  private Runnable leastSquares() {
    Block d = model.dictionary;
    ShiftedSystem system = new ShiftedSystem(model.workspace, problem);
    Block shifts = model.workspace.block(1, d.columns());
    return () -> {
      // D ← the unit columns of (B + ηD)(A + ηI)⁻¹
      double eta = INV_ETA * problem.curvature();
      vectors.fill(eta, shifts);
      system.factor(shifts);
      vectors.combine(1, problem.cross(), eta, d, d);
      system.solve(d);
      model.workspace.kernels(ProxKernels.class).normalise(d, d);
    };
  }
}
