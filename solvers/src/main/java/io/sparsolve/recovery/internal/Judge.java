package io.sparsolve.recovery.internal;

import io.sparsolve.Status;
import io.sparsolve.internal.driver.LongWork;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the answer among what the stages find, without the truth. An exact sparse fit ends the
 * search. Otherwise each finding gives a model of the signal, the models are weighed by their
 * evidence, and the answer is the one with the least expected error under them.
 */
final class Judge {
  /** A sparse fit is preferred unless its typical squared error is this many times the mean's. */
  private static final double PRICE_OF_SPARSITY = 1.2;

  /** Over many thousands of entries, a smaller difference is no longer chance. */
  private static final double PRICE_WHEN_LARGE = 1.08;

  /**
   * Up to this estimated error, a fit that is not crowded leaves little for slow stages to gain.
   */
  private static final double CLEAR = 0.05;

  private final Task task;
  private final Sensing sensing;
  private final Goal goal;
  private final Budget budget;
  private final List<Estimate> fits = new ArrayList<>();
  private final List<Posterior> models = new ArrayList<>();
  private final Set<List<Integer>> surveyed = new HashSet<>();
  private Estimate best;
  private @Nullable Estimate ending;
  private @Nullable Posterior provisional;

  Judge(Task task, Budget budget, String firstMethod) {
    this.task = task;
    this.budget = budget;
    sensing = task.sensing;
    goal = task.goal;
    best = new Estimate(SparseFit.EMPTY, firstMethod, Status.STALLED, false);
  }

  /** Adds its trust to an answer that is not to be changed, and stalls it if it has too little. */
  static Estimate examined(Task task, Budget budget, Estimate answer) {
    SparseFit fit = answer.fit();
    if (answer.trust() != null
        || answer.exact()
        || answer.wasStopped()
        || answer.status() == Status.DIVERGED) {
      return answer;
    }
    Judge judge = new Judge(task, budget, answer.method());
    boolean crowded = fit.size() > task.sensing.mostNonzeros();
    judge.survey(
        answer.method(), crowded ? Refit.of(task, fit.strongest(task.sensing.rows() / 2)) : fit);
    Trust trust = Trust.of(task, Posterior.blend(task.sensing, judge.models), fit, false);
    Status status = trust.doubt() == null ? answer.status() : Status.STALLED;
    return new Estimate(fit, answer.method(), status, false, trust);
  }

  /** Says whether the search is over, because an answer is certain or the caller has stopped it. */
  boolean hasEnded() {
    return ending != null;
  }

  /** Returns the sparse fit with the best score so far. */
  SparseFit bestFit() {
    return best.fit();
  }

  double[] widths() {
    return Widths.suiting(sensing, best.fit());
  }

  /** Says whether a stage that takes real time has a prospect of a much better answer. */
  boolean isInDoubt() {
    if (models.isEmpty() || (!goal.acceptsResidual() && 6L * best.fit().size() > sensing.rows())) {
      return true;
    }
    Posterior posterior = Posterior.blend(sensing, models);
    double risk = posterior.risk(sensing, best.fit().dense(sensing.columns()));
    return risk > CLEAR || Trust.of(task, posterior, best.fit(), false).doubt() != null;
  }

  /** Takes a stage's model, and searches from its support. */
  void consider(Finding found) {
    Posterior model = found.posterior();
    if (model != null && goal.options().sparsity().isEmpty()) {
      // AMP's evidence holds only for independent entries, and a later model does not need them.
      models.remove(provisional);
      models.add(model);
      provisional = found.method().equals(Amp.NAME) ? model : null;
    }
    if (task.wasStopped(found.status())) {
      SparseFit soFar =
          model == null ? SparseFit.EMPTY : task.measured(SparseFit.ofDense(model.mean()));
      ends(new Estimate(soFar, found.method(), found.status(), false));
    } else if (found.support().length > 0 || models.isEmpty()) {
      searchFrom(found.method(), found.support());
    }
  }

  /** Improves on a support by stepwise selection, and then by a walk. */
  void searchFrom(String method, int[] support) {
    Estimate polished = Stepwise.from(task, method, support);
    if (!ends(polished)) {
      weigh(polished);
    }
  }

  /** Takes a least-squares fit as it is. */
  void weigh(Estimate estimate) {
    keep(estimate);
    int[] likeliest = survey(estimate.method(), estimate.fit());
    if (surveyed.add(sorted(likeliest))) {
      SparseFit fit = Refit.of(task, likeliest);
      Estimate walked =
          new Estimate(fit, estimate.method(), Status.STALLED, Refit.isExact(task, fit));
      if (!ends(walked)) {
        keep(walked);
      }
    }
  }

  /** Takes a fit together with a model under which it is the answer. */
  void weigh(Estimate estimate, Posterior model) {
    fits.add(estimate);
    models.add(model);
  }

  /** Ends the search with this estimate if it is exact, meets the tolerance, or was stopped. */
  boolean ends(Estimate estimate) {
    SparseFit fit = estimate.fit();
    // A fit to rounding error that is not exact has a rival.
    boolean meetsTolerance =
        estimate.status() == Status.CONVERGED && fit.residual() > sensing.rounding();
    if (estimate.exact() || (meetsTolerance && Refit.isSparse(task, fit))) {
      ending =
          examined(
              task,
              budget,
              new Estimate(fit, estimate.method(), Status.CONVERGED, estimate.exact()));
    } else if (task.wasStopped(estimate.status())) {
      boolean isBetter =
          goal.score(fit) < goal.score(best.fit())
              || (best.fit().size() == 0
                  && fit.residual() < 1
                  && fit.size() <= goal.options().sparsity().orElse(fit.size()));
      Estimate kept = isBetter ? estimate : best;
      ending = new Estimate(kept.fit(), kept.method(), estimate.status(), false);
    }
    return hasEnded();
  }

  /** Ends the search with the only x that fits c. */
  void accept(Estimate estimate) {
    ending = estimate;
  }

  /**
   * Ends the search with a stage's own model, unless it is in doubt and A can still be inverted.
   */
  void conclude(Finding found, SparseFit clearPart) {
    Posterior model = found.posterior();
    if (model != null) {
      Judge alone = new Judge(task, budget, found.method());
      alone.best = new Estimate(clearPart, found.method(), Status.STALLED, false);
      alone.weigh(alone.best, model);
      Estimate answer = alone.choose(PRICE_WHEN_LARGE);
      ending = answer.status() == Status.CONVERGED || !Inverse.isPossible(sensing) ? answer : null;
    }
  }

  /** Runs the stages and returns the answer, which is the best fit so far if they are cut short. */
  Estimate after(Runnable stages) {
    return LongWork.stoppable(
        task.driver,
        () -> {
          stages.run();
          return verdict();
        },
        status -> new Estimate(best.fit(), best.method(), status, false));
  }

  private Estimate verdict() {
    if (ending != null) {
      return ending;
    }
    Status interruption = task.driver.interruption();
    if (interruption != null) {
      return new Estimate(best.fit(), best.method(), interruption, false);
    }
    if (models.isEmpty()) {
      survey(best.method(), best.fit());
    }
    return choose(PRICE_OF_SPARSITY);
  }

  private Estimate choose(double price) {
    Posterior posterior = Posterior.blend(sensing, models);
    ToDoubleFunction<Estimate> loss =
        e -> posterior.typicalLoss(sensing, e.fit().dense(sensing.columns()));
    Estimate chosen = best;
    boolean isMean = false;
    // A stated sparsity asks for the best fit of that size, and a tie is no reason to be dense.
    boolean isTie = best.fit().residual() <= sensing.rounding() && Refit.isSparse(task, best.fit());
    if (goal.options().sparsity().isEmpty() && !isTie) {
      double enough = price * posterior.typicalLoss(sensing, posterior.mean());
      if (loss.applyAsDouble(best) > enough) {
        chosen = fits.stream().min(Comparator.comparingDouble(loss)).orElse(best);
      }
      isMean = loss.applyAsDouble(chosen) > enough;
    }
    SparseFit fit = isMean ? SparseFit.ofDense(posterior.mean()) : chosen.fit();
    fit = Double.isNaN(fit.residual()) ? task.measured(fit) : fit;
    Trust trust = Trust.of(task, posterior, fit, isMean);
    return new Estimate(
        fit,
        isMean ? posterior.method() : chosen.method(),
        trust.doubt() == null ? Status.CONVERGED : Status.STALLED,
        false,
        trust);
  }

  private void keep(Estimate estimate) {
    fits.add(estimate);
    if (goal.score(estimate.fit()) < goal.score(best.fit()) - 1e-6) {
      best = estimate;
    }
  }

  /** Adds the sparse model around a fit, and returns its likeliest support. */
  private int[] survey(String method, SparseFit fit) {
    if (!surveyed.add(sorted(fit.support())) && !models.isEmpty()) {
      return fit.support();
    }
    boolean tooFine =
        fit.residual() > sensing.rounding()
            && fit.residual() < 30 * Math.sqrt(SupportWalk.resolution(task))
            && Refit.isSparse(task, fit);
    // On a large problem the walk would take most of the time, so it must have something to settle.
    Posterior fixed = sensing.isLarge() ? FixedSupport.posterior(task, method, fit) : null;
    boolean isPlain = fixed != null && fixed.risk(sensing, fixed.mean()) < CLEAR / 5;
    if (!tooFine && !isPlain && SupportWalk.isPossible(task, fit)) {
      double[] widths = Widths.suiting(sensing, best.fit().size() > 0 ? best.fit() : fit);
      SupportWalk.Survey survey = SupportWalk.from(task, method, fit, widths, budget.forWalk());
      if (survey.posterior().isFinite()) {
        models.add(survey.posterior());
        return survey.likeliest();
      }
    }
    models.add(fixed != null ? fixed : FixedSupport.posterior(task, method, fit));
    return fit.support();
  }

  private static List<Integer> sorted(int[] support) {
    return Arrays.stream(support).sorted().boxed().toList();
  }
}
