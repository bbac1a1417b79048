package io.sparsolve.image.internal;

import io.sparsolve.dictionary.LearningMethod;
import io.sparsolve.dictionary.internal.AtomStep;
import io.sparsolve.dictionary.internal.Factorisation;
import io.sparsolve.dictionary.internal.OmpStep;
import io.sparsolve.internal.kernel.OmpRule;

/** Rounds of OMP down to a residual, each followed by a dictionary step. */
final class PursuitRounds {
  private final Factorisation model;
  private final LearningMethod method;
  private final OmpStep pursuit;
  private final AtomStep atoms;

  PursuitRounds(Factorisation model, LearningMethod method) {
    this.model = model;
    this.method = method;
    pursuit = new OmpStep(model);
    atoms = new AtomStep(model, method);
  }

  /** Takes a round, and returns the objective as it was between its two halves. */
  double take(OmpRule rule) {
    pursuit.recode(rule);
    double objective = model.evaluateAsCoded();
    if (method == LearningMethod.OMP_SWEEP) {
      atoms.overshoot();
    } else {
      atoms.take();
    }
    atoms.reseedUnused(Integer.MAX_VALUE);
    return objective;
  }
}
