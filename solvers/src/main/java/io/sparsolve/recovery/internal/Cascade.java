package io.sparsolve.recovery.internal;

import io.sparsolve.Status;
import io.sparsolve.recovery.RecoveryMethod;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;

/**
 * The default method: stages in order of cost, and one {@link Judge}. A stage runs if the judge has
 * no certain answer yet, and the {@link Budget} allows it.
 */
final class Cascade {
  private final Task task;
  private final Sensing sensing;
  private final Budget budget;
  private final Judge judge;

  /** Whether the matrix is large, and one for which AMP is known to be as good as any method. */
  private boolean trustsAmp;

  private Cascade(Task task, Budget budget, String firstMethod) {
    this.task = task;
    this.budget = budget;
    sensing = task.sensing;
    judge = new Judge(task, budget, firstMethod);
  }

  static Estimate solve(Task task, Budget budget) {
    Cascade cascade = new Cascade(task, budget, FastLadmp.NAME);
    return cascade.judge.after(
        () -> {
          if (task.sensing.isLarge() && Amp.looksSuited(task)) {
            SparseFit start = cascade.headStart();
            cascade.trustsAmp = !cascade.isOver() && !task.sensing.looksCoherent();
            if (cascade.trustsAmp) {
              cascade.passMessages(start);
            }
          }
          cascade.runAll();
        });
  }

  /** Goes on from what message passing on a block found for this column. */
  static Estimate resume(Task task, Budget budget, Finding found, SparseFit clearPart) {
    Cascade cascade = new Cascade(task, budget, Amp.NAME);
    cascade.trustsAmp = true;
    return cascade.judge.after(
        () -> {
          if (found.status() == Status.STALLED) {
            cascade.judge.conclude(found, clearPart);
          }
          cascade.passMessages(clearPart);
          if (task.goal.options().method() == RecoveryMethod.AUTO) {
            cascade.runAll();
          }
        });
  }

  /** Runs one stage alone, for the caller who named it. */
  static Estimate solve(Task task, Budget budget, Stage stage) {
    String name = task.goal.options().method().toString();
    Cascade cascade = new Cascade(task, budget, name);
    cascade.trustsAmp =
        stage == Stage.AMP
            && task.sensing.isLarge()
            && Amp.looksSuited(task)
            && !task.sensing.looksCoherent();
    return cascade.judge.after(
        () -> {
          if (stage == Stage.EP
              && Candidates.count(task.sensing, 0) < task.sensing.liveColumns().length) {
            // Its candidate columns must come from somewhere.
            cascade.judge.searchFrom(name, new int[0]);
          }
          cascade.run(stage, /* asked= */ true);
          if (stage == Stage.LASSO) {
            cascade.run(Stage.NON_NEGATIVE_FIT, /* asked= */ true);
          }
        });
  }

  /** The stages, in their usual order. */
  enum Stage {
    LADMP,
    AMP,
    INVERSE,
    VAMP,
    NON_NEGATIVE_FIT,
    LASSO,
    EP
  }

  private boolean isOver() {
    return judge.hasEnded() || task.driver.interruption() != null;
  }

  private void runAll() {
    order().forEach(stage -> run(stage, /* asked= */ false));
  }

  private List<Stage> order() {
    List<Stage> order = new ArrayList<>(List.of(Stage.values()));
    if (trustsAmp) {
      order.remove(Stage.AMP);
    }
    if (sensing.isLarge() && sensing.looksCoherent()) {
      order.removeAll(List.of(Stage.AMP, Stage.VAMP));
    }
    if (sensing.mostSparseColumns() > 0 && sensing.looksCoherent()) {
      // Greedy steps go astray under a large blur, and no walk can mend them.
      order.remove(Stage.LASSO);
      order.set(0, Stage.LASSO);
    } else if (sensing.isLarge()) {
      // Without a factor VAMP is the slower.
      order.remove(Stage.LASSO);
      order.add(order.indexOf(Stage.INVERSE) + 1, Stage.LASSO);
    }
    if (sensing.groups().copies() > 1) {
      // Right-hand sides that share a support share EP's factor, which makes it the cheapest.
      order.remove(Stage.EP);
      order.addFirst(Stage.EP);
    }
    return order;
  }

  private void ladmp() {
    if (!judge.isInDoubt()) {
      return;
    }
    int[] start = {};
    if (sensing.groups().isNone()) {
      Estimate fast = FastLadmp.solve(task, 0);
      if (judge.ends(fast)) {
        return;
      }
      // A support that has run away would lead stepwise selection to a dense fit.
      start =
          3L * fast.fit().size() > sensing.rows() || fast.fit().residual() >= 1
              ? start
              : fast.fit().support();
    }
    judge.searchFrom(Stepwise.NAME, start.length == 0 ? stepwiseOnFirstRows() : start);
  }

  /** The many steps that build a support cost a third as much on a third of the rows. */
  private int[] stepwiseOnFirstRows() {
    int rows = sensing.rows() / 3;
    Estimate found =
        sensing.isLarge()
                && sensing.isStoredDensely()
                && rows >= HeadStart.LEAST_ROWS
                && task.goal.options().sparsity().isEmpty()
            ? HeadStart.onFirstRows(task, rows, null, Stepwise::briefly)
            : null;
    return found == null ? new int[0] : found.fit().support();
  }

  /** Returns what LADMP makes of the first rows, if the signal looks sparse enough for that. */
  private SparseFit headStart() {
    if (!sensing.groups().isNone()) {
      return SparseFit.EMPTY;
    }
    Estimate early =
        !sensing.isStoredDensely()
            ? FastLadmp.solve(task, 0)
            : HeadStart.isPromising(task) ? FastLadmp.onFirstRows(task, 0) : null;
    if (early == null) {
      return SparseFit.EMPTY;
    }
    if (early.exact() || early.wasStopped()) {
      judge.ends(early);
    }
    return 3L * early.fit().size() > sensing.rows() ? SparseFit.EMPTY : early.fit();
  }

  /**
   * Where AMP settles on a large matrix, no other stage has much to add, and all are far slower.
   */
  private void passMessages(SparseFit start) {
    if (isOver()) {
      return;
    }
    Finding found =
        Amp.find(
            task,
            start,
            start.size() > 0 ? Widths.suiting(sensing, start) : judge.widths(),
            Amp.MOST_STEPS);
    if (!trustsAmp
        || task.goal.options().sparsity().isPresent()
        || task.wasStopped(found.status())) {
      judge.consider(found);
    } else if (found.posterior() == null) {
      sensing.dropRoughCopy();
    } else if (found.status() == Status.STALLED) {
      judge.conclude(found, found.clearPart());
    } else {
      SparseFit fit = Refit.from(task, found.clearPart());
      Status status = fit.residual() <= task.goal.tolerance() ? Status.CONVERGED : Status.STALLED;
      if (!judge.ends(new Estimate(fit, Amp.NAME, status, Refit.isExact(task, fit)))) {
        judge.consider(found);
      }
    }
  }

  private void run(Stage stage, boolean asked) {
    if (judge.hasEnded() || (stage != Stage.LADMP && isOver())) {
      return;
    }
    double pass = Budget.ofPass(sensing);
    int size = judge.bestFit().size();
    switch (stage) {
      case LADMP -> ladmp();
      case AMP -> within(2 * pass, Amp.MOST_STEPS, asked, _ -> passMessages(SparseFit.EMPTY));
      case INVERSE -> {
        if (Inverse.isPossible(sensing)) {
          within(Inverse.work(sensing) / 100, 100, asked, _ -> invert());
        }
      }
      case VAMP ->
          within(
              Ridge.work(sensing),
              Vamp.MOST_STEPS,
              asked,
              n -> judge.consider(Vamp.find(task, judge.widths(), n)));
      case NON_NEGATIVE_FIT -> {
        if (task.goal.nonNegative()
            && sensing.groups().isNone()
            && task.goal.options().sparsity().isEmpty()) {
          within(NonNegativeFit.work(sensing, size), 500, asked, this::fitNonNegative);
        }
      }
      case LASSO -> {
        // The lasso takes entries one by one, and would solve each copy by itself.
        if (sensing.groups().copies() == 1) {
          within(pass * 5, Lasso.PASSES, asked, _ -> judge.consider(Lasso.find(task)));
        }
      }
      case EP -> {
        int count = ExpectationPropagation.columns(sensing, size);
        if (count > 0) {
          within(
              ExpectationPropagation.work(sensing, count),
              ExpectationPropagation.MOST_STEPS,
              asked,
              this::propagate);
        }
      }
    }
  }

  /** Gives a stage its number of steps, if it is to run at all. */
  private void within(double work, int most, boolean asked, LongConsumer stage) {
    long steps = asked ? most : budget.steps(work, most, judge.isInDoubt());
    if (steps > 0 && sensing.liveColumns().length > 0) {
      budget.announce(task.workspace, work * steps);
      stage.accept(steps);
    }
  }

  private void propagate(long steps) {
    int[] columns =
        sensing.groups().copies() > 1
            ? sensing.liveColumns()
            : Candidates.around(task, judge.bestFit());
    judge.consider(ExpectationPropagation.find(task, columns, judge.widths(), steps));
  }

  private void fitNonNegative(long steps) {
    Estimate found = NonNegativeFit.from(task, judge.bestFit(), steps);
    if (!judge.ends(found)) {
      judge.weigh(found);
    }
  }

  private void invert() {
    int[] live = sensing.liveColumns();
    SparseFit fit = Refit.of(task, live);
    Estimate found = new Estimate(fit, Inverse.NAME, Status.CONVERGED, Refit.isExact(task, fit));
    if (found.exact()) {
      judge.accept(found);
    } else if (sensing.rank().atLeast(live.length)) {
      if (fit.residual() > task.goal.tolerance() || task.goal.acceptsResidual()) {
        judge.searchFrom(Stepwise.NAME, fit.support());
      } else if (fit.size() < sensing.rows() || task.goal.noise().isPresent()) {
        // A row to spare has confirmed it, or the caller has said that there is no noise.
        judge.accept(found.with(new Trust(fit.residual(), 0, false, null)));
      } else {
        judge.weigh(found, Inverse.withoutNoise(task, fit, judge.widths()));
      }
    }
  }
}
