package io.sparsolve.recovery.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.operator.Operator;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoublePredicate;

/** Turns a support into a least-squares fit, and decides whether that is an exact recovery. */
final class Refit {
  /** An amplitude this many times the rounding level cannot be an artefact of it. */
  private static final double CLEARLY_ABOVE_ROUNDING = 1e3;

  private Refit() {}

  static SparseFit of(Task task, int[] support) {
    return of(task, task.sensing.operator(), support);
  }

  /** Refits the support of x, starting from its values where that helps. */
  static SparseFit from(Task task, SparseFit x) {
    RoughCopy rough = task.sensing.roughCopyFor(x.size());
    if (rough == null) {
      return of(task, x.support());
    }
    try (LeastSquares equations = new RoughGradients(task, rough, x)) {
      return of(task, equations, x.support());
    }
  }

  /** Fits on columns of {@code source}; the fit's support indexes that operator too. */
  static SparseFit of(Task task, Operator source, int[] support) {
    try (LeastSquares equations = LeastSquares.over(task, source, support)) {
      return of(task, equations, support);
    }
  }

  /** Solves, then sheds the columns that an exact fit does not need and those of the wrong sign. */
  static SparseFit of(Task task, LeastSquares equations, int[] columns) {
    double rounding = task.sensing.rounding();
    double[] values = equations.solve();
    double residual = task.norm(equations.residual());
    if (residual <= rounding) {
      // Ill-conditioned columns leave spurious amplitudes well above the residual, so try the bold
      // cut first. The last cut removes nothing, and restores the fit.
      double[] full = values;
      int tried = kept(full, 0);
      for (double cut :
          new double[] {CLEARLY_ABOVE_ROUNDING * rounding, rounding / 2, rounding / 50, 0}) {
        if (kept(full, cut) != tried) {
          tried = kept(full, cut);
          equations.keepOnly(where(full, v -> Math.abs(v) > cut));
          values = equations.solve();
          residual = task.norm(equations.residual());
        }
        if (residual <= rounding) {
          break;
        }
      }
    }
    while (task.goal.nonNegative() && Arrays.stream(values).anyMatch(v -> v < 0)) {
      equations.keepOnly(where(values, v -> v > 0));
      values = equations.solve();
      residual = task.norm(equations.residual());
    }
    return SparseFit.of(columns, values, residual);
  }

  /** Says whether the fit is exact, too sparse for that to be chance, and without a rival. */
  static boolean isExact(Task task, SparseFit fit) {
    return fit.residual() <= task.sensing.rounding()
        && isSparse(task, fit)
        && !(Twins.arePossible(task, fit.support()) && task.sensing.hasTwin(fit.support()))
        && !(task.goal.mayTie() && fit.size() > 1 && Ties.exist(task, fit.support()));
  }

  /**
   * A support of half the rank is unique in a generic matrix. Up to three quarters also counts if
   * every amplitude is solid, since then the fit cannot have been finished off by fitting noise.
   */
  static boolean isSparse(Task task, SparseFit fit) {
    Sensing sensing = task.sensing;
    int size = fit.size();
    boolean solid = kept(fit.values(), CLEARLY_ABOVE_ROUNDING * sensing.rounding()) == size;
    int rank = (int) Math.min(Integer.MAX_VALUE, solid ? Math.ceilDiv(4L * size, 3) : 2L * size);
    if (size > task.goal.mostNonzeros()
        || rank > Math.min(sensing.rows(), sensing.liveColumns().length)) {
      return false;
    }
    return (sensing.canGather(rank) && sensing.roughCopyFor(rank) == null)
        ? sensing.rank().atLeast(rank)
        : missesMuchOfRange(task, fit.support());
  }

  /** Where the rank cannot be computed: the support must not fit a random vector of A's range. */
  private static boolean missesMuchOfRange(Task task, int[] support) {
    Operator a = task.sensing.operator();
    try (Workspace workspace = task.workspace.scope()) {
      Block weights = workspace.block(a.columns(), 1);
      Block probe = workspace.block(a.rows(), 1);
      weights.write(
          new SplittableRandom(task.driver.settings().seed())
              .doubles(a.columns(), -1, 1)
              .toArray());
      RoughCopy rough = task.sensing.roughCopyFor(2 * support.length);
      if (rough != null) {
        try (RoughGradients equations =
            new RoughGradients(
                task, rough, new SparseFit(support, new double[support.length], 1))) {
          return equations.missedShare(weights) > 0.3 && task.driver.interruption() == null;
        }
      }
      a.apply(weights, probe);
      task.vectors.scale(1 / task.norm(probe), probe, probe);
      try (LeastSquares equations =
          LeastSquares.over(new Task(workspace, task.goal, task.driver, probe, null), a, support)) {
        equations.solve();
        return task.driver.interruption() == null && task.norm(equations.residual()) > 0.3;
      }
    }
  }

  private static int kept(double[] values, double cut) {
    int count = 0;
    for (double value : values) {
      count += Math.abs(value) > cut ? 1 : 0;
    }
    return count;
  }

  private static boolean[] where(double[] values, DoublePredicate test) {
    boolean[] passed = new boolean[values.length];
    for (int i = 0; i < values.length; i++) {
      passed[i] = test.test(values[i]);
    }
    return passed;
  }
}
