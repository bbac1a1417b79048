package io.sparsolve.image.internal;

import io.sparsolve.Status;
import io.sparsolve.dictionary.LearningMethod;
import io.sparsolve.dictionary.internal.Factorisation;
import io.sparsolve.dictionary.internal.ProximalLearning;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.driver.Iteration;
import io.sparsolve.internal.kernel.OmpRule;
import java.util.List;

/** Dictionary learning on noisy patches, with the loose stopping rules that denoising needs. */
final class Training {
  private static final double PROXIMAL_TOLERANCE = 1e-2;
  private static final double GREEDY_TOLERANCE = 7e-3;
  private static final long STEP_LIMIT = 300;

  private Training() {}

  /** A method of the IPAD paper, with its rule for images: it stops on ‖D⁺ − D‖/‖D‖. */
  static Status proximal(Factorisation model, LearningMethod method, Driver driver) {
    // A cosine that thresholding leaves unused stays, because the final OMP can still use it.
    ProximalLearning learning = new ProximalLearning(model, method, 0);
    Iteration iteration =
        new Iteration() {
          @Override
          public List<String> measures() {
            return learning.measures();
          }

          @Override
          public void step(double[] measures) {
            learning.step(measures);
            measures[0] = learning.dictionaryChange();
          }
        };
    return run(method, iteration, PROXIMAL_TOLERANCE, driver);
  }

  /** As the dictionary improves, a rule takes fewer atoms; this stops when that has slowed. */
  static Status greedy(Factorisation model, LearningMethod method, OmpRule rule, Driver driver) {
    PursuitRounds rounds = new PursuitRounds(model, method);
    Iteration iteration =
        new Iteration() {
          private double objective;

          @Override
          public List<String> measures() {
            return List.of("change", "objective");
          }

          @Override
          public void step(double[] measures) {
            double before = objective;
            objective = rounds.take(rule);
            measures[0] = before == 0 ? 1 : Math.max(0, 1 - objective / before);
            measures[1] = objective;
          }
        };
    return run(method, iteration, GREEDY_TOLERANCE, driver);
  }

  private static Status run(
      LearningMethod method, Iteration iteration, double usual, Driver driver) {
    double tolerance = driver.settings().tolerance().orElse(usual);
    return driver.run(method.toString(), iteration, tolerance, STEP_LIMIT);
  }
}
