package io.sparsolve.dictionary.internal;

import io.sparsolve.dictionary.LearningMethod;
import io.sparsolve.internal.driver.Iteration;
import io.sparsolve.ipad.internal.Alternation;
import io.sparsolve.ipad.internal.Criterion;
import io.sparsolve.ipad.internal.Move;
import java.util.List;
import java.util.function.Supplier;

/** PALM, mPALM, INV and the IPAD variants: thresholding for the codes, then a dictionary step. */
public final class ProximalLearning implements Iteration {
  /** Unit atoms make the curvature of the codes' subproblem 1. */
  private static final Criterion PITH = new Criterion(0.1, 0.049, 20);

  private static final Criterion TWO_PITH_STEPS = new Criterion(PITH.eta(), PITH.errorBound(), 2);

  private final int seedsPerStep;
  private final AtomStep atoms;
  private final Alternation alternation;

  /**
   * Prepares a method.
   *
   * @param seedsPerStep the most unused atoms that one step replaces. Many signals at once would be
   *     alike, which raises ‖D‖ and so shortens every code step.
   */
  public ProximalLearning(Factorisation model, LearningMethod method, int seedsPerStep) {
    this.seedsPerStep = seedsPerStep;
    Thresholding thresholding = new Thresholding(model);
    Supplier<Move> codes =
        switch (method) {
          case IPAD_PITH -> () -> thresholding.inexact(PITH);
          case IPAD_P2A -> () -> thresholding.inexact(TWO_PITH_STEPS);
          default -> thresholding::proxLinear;
        };
    atoms = new AtomStep(model, method);
    double emptyCost = model.totals.squares(model.signals) / 2;
    alternation = new Alternation(List.of(codes, atoms::take), model::evaluate, emptyCost);
  }

  @Override
  public List<String> measures() {
    return alternation.measures();
  }

  @Override
  public void step(double[] measures) {
    alternation.step(measures);
    atoms.reseedUnused(seedsPerStep);
  }

  /** Returns ‖D⁺ − D‖/‖D‖ of the latest step. */
  public double dictionaryChange() {
    return alternation.move(1).relative();
  }
}
