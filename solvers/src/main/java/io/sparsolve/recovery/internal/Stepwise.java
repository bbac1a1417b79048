package io.sparsolve.recovery.internal;

import io.sparsolve.Status;
import io.sparsolve.internal.driver.Iteration;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import java.util.Arrays;
import java.util.List;

/**
 * Forward and backward selection. A step adds the columns most correlated with the residual, fits,
 * and eliminates down to the best score. It chooses the support when there is noise, and it copes
 * with coherent columns, which thresholding does not.
 */
final class Stepwise implements Iteration {
  static final String NAME = "stepwise";

  private static final int MOST_STEPS = 200;

  /** A gain in score below this is rounding, or not worth another pass over A. */
  private static final double LEAST_GAIN = 0.5;

  private final Task task;
  private final Block r;
  private final Block g;
  private int[] columns;
  private SparseFit best = SparseFit.EMPTY;
  private boolean fitted;
  private boolean brief;
  private int failures;

  private Stepwise(Task task, Workspace workspace, int[] start) {
    this.task = task;
    columns = task.sensing.groups().closed(start);
    r = workspace.copyOf(task.c);
    g = workspace.block(task.sensing.columns(), 1);
  }

  /** Improves on a support. The status is STALLED where it ended by finding nothing better. */
  static Estimate from(Task task, String method, int[] start) {
    try (Workspace workspace = task.workspace.scope()) {
      Stepwise search = new Stepwise(task, workspace, start);
      Status status = task.driver.attempt(NAME, search, task.goal.tolerance(), MOST_STEPS);
      return new Estimate(search.best, method, status, Refit.isExact(task, search.best));
    }
  }

  /** Builds a support from nothing, until a step gains little or the rows are too few for it. */
  static Estimate briefly(Task task) {
    try (Workspace workspace = task.workspace.scope()) {
      Stepwise search = new Stepwise(task, workspace, new int[0]);
      search.brief = true;
      Status status = task.driver.attempt(NAME, search, task.goal.tolerance(), MOST_STEPS);
      return new Estimate(search.best, NAME, status, false);
    }
  }

  @Override
  public List<String> measures() {
    return List.of("residual", "nonzeros");
  }

  @Override
  public void step(double[] measures) {
    if (fitted) {
      columns = withCandidates(best.support());
    }
    try (LeastSquares equations = LeastSquares.over(task, task.sensing.operator(), columns)) {
      SparseFit fit = Elimination.best(task, equations, columns);
      double gain = task.goal.score(best) - task.goal.score(fit);
      failures =
          gain > (brief ? 0.1 * task.sensing.rows() : LEAST_GAIN) || !fitted ? 0 : failures + 1;
      if (gain > 0 || fit.residual() <= task.sensing.rounding()) {
        best = fit;
        task.vectors.copy(equations.residual(), r);
      }
    }
    fitted = true;
    measures[0] = best.residual();
    measures[1] = best.size();
  }

  @Override
  public boolean stalled() {
    return failures == 2 || (brief && (failures == 1 || 4 * best.size() > task.sensing.rows()));
  }

  /** A few candidates usually do; after a failure, many more are tried once. */
  private int[] withCandidates(int[] support) {
    int rows = task.sensing.rows();
    int wanted =
        Math.max(Math.max(2, task.sensing.measuredRows() / 64), support.length / 4)
            * (failures == 0 ? 1 : task.sensing.isLarge() ? 2 : 4);
    int room =
        Math.max(task.sensing.mostNonzeros(), Math.min(task.goal.mostNonzeros() + 1, rows))
            - support.length;
    int sparseRoom = task.sensing.mostSparseColumns() - support.length;
    // Sparse columns are fitted in clusters, which too many candidates would merge.
    wanted =
        sparseRoom > 0
            ? Math.min(wanted, Math.min(sparseRoom, Math.max(rows / 128, support.length / 2)))
            : wanted;
    if (failures > 0 && sparseRoom > 0 && task.sensing.looksCoherent()) {
      // Two spikes may stand for one between them, for which the residual does not ask.
      wanted = Math.min(sparseRoom, Math.max(wanted, 2 * support.length));
      correlateWithSupport();
    } else {
      task.correlate(r, g);
    }
    task.put(support, new double[support.length], g);
    int[] added = task.largest(g, Math.clamp(room, 0, wanted)).support();
    return SparseFit.joined(support, added);
  }

  private void correlateWithSupport() {
    try (Workspace scratch = task.workspace.scope()) {
      Block image = scratch.block(r.rows(), 1);
      task.vectors.fill(0, g);
      task.put(best.support(), Arrays.stream(best.values()).map(Math::signum).toArray(), g);
      task.sensing.operator().applySparse(g, image);
      task.correlate(image, g);
    }
  }
}
