package io.sparsolve.recovery.internal;

import io.sparsolve.Status;
import io.sparsolve.internal.engine.Block;

/**
 * The default method. No one method wins on every problem, but an exact sparse fit is cheap to
 * verify, so it tries them in order of cost. If none is exact, the best score wins.
 */
final class Cascade {
  /** The slow stages take thousands of products. Up to this cost of one, that is about a second. */
  private static final long CHEAP = 1 << 21;

  /** The passes over A that the slow stages usually take. */
  private static final double SLOW_PASSES = 1000;

  private final Task task;
  private final int problems;
  private Estimate best = new Estimate(SparseFit.EMPTY, Stepwise.NAME, Status.STALLED, false);

  private Cascade(Task task, int problems) {
    this.task = task;
    this.problems = problems;
  }

  /** Solves one of {@code problems} right-hand sides, which share the time for slow stages. */
  static Estimate solve(Task task, int problems) {
    return new Cascade(task, problems).solve();
  }

  /** What a slow stage hands on when it fails: a fit on its strongest entries. */
  static Estimate proposal(Task task, String method, Status status, Block x) {
    int count = Math.min(task.sensing.rows() / 2, task.sensing.mostNonzeros());
    boolean usable = status == Status.CONVERGED || status == Status.STALLED;
    SparseFit fit = usable ? Refit.of(task, task.largest(x, count).support()) : SparseFit.EMPTY;
    return new Estimate(fit, method, usable ? Status.STALLED : status, false);
  }

  private Estimate solve() {
    Estimate fast = FastLadmp.solve(task, 0);
    // A support that has run away would lead stepwise selection to a dense fit.
    boolean ranAway = 3L * fast.fit().size() > task.sensing.rows();
    if (ends(fast)
        || ends(Stepwise.from(task, ranAway ? new int[0] : fast.fit().support()))
        || (isWorthSlowStages() && slowStagesEnd())) {
      return best;
    }
    return new Estimate(
        best.fit(), best.method(), isAnswer(best.fit()) ? Status.CONVERGED : Status.STALLED, false);
  }

  private boolean slowStagesEnd() {
    task.workspace.engine().forecast(SLOW_PASSES * problems);
    int[] live = task.sensing.liveColumns();
    if (live.length <= task.sensing.rows() && task.sensing.canGather(live.length)) {
      SparseFit fit = Refit.of(task, live);
      boolean fits = fit.residual() <= task.goal.tolerance();
      boolean exact = Refit.isExact(task, fit);
      boolean unique = task.sensing.rank().atLeast(live.length);
      if (exact || (fits && unique && !task.goal.acceptsResidual())) {
        best = new Estimate(fit, "least-squares", Status.CONVERGED, exact);
        return true;
      }
      if (unique) {
        // No other x fits better, so only a better choice among the columns is left to find.
        return ends(Stepwise.from(task, fit.support()));
      }
    }
    Estimate careful = CarefulLadmp.attempt(task);
    if (ends(careful)) {
      return true;
    }
    if (looksNoisy()) {
      // What hid below the large amplitudes would be uneven, and careful LADMP would have found it.
      return ends(Stepwise.from(task, careful.fit().support()));
    }
    Estimate pursuit = BasisPursuit.attempt(task);
    return ends(pursuit)
        || ends(Stepwise.from(task, careful.fit().support()))
        || ends(Stepwise.from(task, pursuit.fit().support()));
  }

  /** Records a stage's estimate, and says whether the cascade ends with it. */
  private boolean ends(Estimate estimate) {
    Goal goal = task.goal;
    SparseFit fit = estimate.fit();
    Status status = estimate.status();
    // A fit to rounding error that is not exact has a rival, and a later stage may find a sparser
    // one.
    boolean meetsTolerance = status == Status.CONVERGED && fit.residual() > task.sensing.rounding();
    if (estimate.exact() || (meetsTolerance && Refit.isSparse(task, fit))) {
      best = new Estimate(fit, estimate.method(), Status.CONVERGED, estimate.exact());
      return true;
    }
    boolean stopped = estimate.wasStopped();
    // Only a stepwise fit has been pruned by the score, so another serves only if time is up.
    if ((stopped || estimate.method().equals(Stepwise.NAME))
        && goal.score(fit) < goal.score(best.fit())) {
      best = estimate;
    }
    if (stopped) {
      Estimate kept = best.fit().size() == 0 && fit.size() <= goal.mostNonzeros() ? estimate : best;
      best = new Estimate(kept.fit(), kept.method(), status, false);
    }
    return stopped;
  }

  private boolean isWorthSlowStages() {
    if (task.goal.noise().isPresent()) {
      return !task.goal.isWithinNoise(best.fit().residual()) || task.goal.couldBeChance(best.fit());
    }
    return !looksNoisy() || task.sensing.operator().cost() <= CHEAP / problems;
  }

  /** A few columns that explain nearly all of c point to noise, which no stage can fit exactly. */
  private boolean looksNoisy() {
    SparseFit fit = best.fit();
    return task.goal.noise().isEmpty()
        && fit.residual() > task.sensing.rounding()
        && fit.residual() < 0.3
        && 6L * fit.size() <= task.sensing.rows();
  }

  /** An inexact fit is an answer if it agrees with what the caller said of the noise. */
  private boolean isAnswer(SparseFit fit) {

    if (task.goal.noise().isPresent()) {
      // A stated noise is rarely exact, and the criterion leaves out amplitudes that drown in it.
      return task.goal.isWithinNoise(fit.residual() / 1.5) && !task.goal.couldBeChance(fit);
    }
    return fit.size() > 0
        && (task.goal.acceptsResidual() || Refit.isSparse(task, fit) || isOverdetermined());
  }

  /** With independent columns and rows to spare, even a dense fit is not chance. */
  private boolean isOverdetermined() {
    int live = task.sensing.liveColumns().length;
    return 4L * live <= 3L * task.sensing.rows()
        && task.sensing.canGather(live)
        && task.sensing.rank().atLeast(live);
  }
}
