package io.sparsolve.dictionary.internal;

import io.sparsolve.dictionary.LearningMethod;
import io.sparsolve.internal.driver.Iteration;
import io.sparsolve.ipad.internal.Alternation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * K-SVD and the default method: OMP for the codes, then a dictionary step. The default also leaves
 * local minima, in which one atom stands for two and another for none, by replacing weak atoms on
 * trial. A trial that does not pay is undone, so the objective never rises.
 */
final class GreedyLearning implements Iteration {
  private static final int STEPS_BETWEEN_TRIALS = 8;
  private static final int ROUNDS_IN_A_TRIAL = 4;

  private final Factorisation model;
  private final OmpStep pursuit;
  private final AtomStep atoms;
  private final @Nullable WeakAtoms weakAtoms;
  private final double tolerance;
  private final double emptyCost;
  private long steps;
  private double objective;

  GreedyLearning(Factorisation model, LearningMethod method, double tolerance, long stepsTaken) {
    this.model = model;
    this.tolerance = tolerance;
    steps = stepsTaken;
    pursuit = new OmpStep(model);
    atoms = new AtomStep(model, method);
    weakAtoms = method == LearningMethod.OMP_SWEEP ? new WeakAtoms(model, atoms) : null;
    emptyCost = model.totals.squares(model.signals) / 2;
    objective = model.evaluate();
  }

  @Override
  public List<String> measures() {
    return List.of("change", "objective");
  }

  @Override
  public void step(double[] measures) {
    double before = objective;
    round();
    steps++;
    if (weakAtoms != null && (steps % STEPS_BETWEEN_TRIALS == 0 || change(before) <= tolerance)) {
      trial(weakAtoms);
    }
    measures[0] = change(before);
    measures[1] = objective;
  }

  private void round() {
    pursuit.improve();
    atoms.take();
    objective = model.evaluate();
    atoms.reseedUnused(Integer.MAX_VALUE);
  }

  private void trial(WeakAtoms weak) {
    double before = objective;
    if (!weak.replace()) {
      return;
    }
    objective = model.evaluate();
    for (int round = 0; round < ROUNDS_IN_A_TRIAL; round++) {
      round();
    }
    if (!(objective < before)) {
      weak.undo();
      objective = model.evaluate();
    }
  }

  private double change(double before) {
    return Alternation.relativeChange(before, objective, emptyCost);
  }
}
