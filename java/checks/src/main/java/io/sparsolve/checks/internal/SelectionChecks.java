package io.sparsolve.checks.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.kernel.SelectionKernels;
import java.util.List;
import java.util.SplittableRandom;

final class SelectionChecks implements CheckSuite {
  private static final int[] LENGTHS = {0, 1, 33, 597, 9001};

  @Override
  public List<CrossCheck> checks() {
    return List.of(
        new CrossCheck("selection.support", SelectionChecks::support),
        new CrossCheck("selection.largest", SelectionChecks::largest),
        EachShape.check("selection.gatherColumns", SelectionChecks::gatherColumns),
        EachShape.check("selection.gatherRows", SelectionChecks::gatherRows),
        EachShape.check("selection.scatterRows", SelectionChecks::scatterRows));
  }

  private static void support(Trial trial) {
    for (int length : LENGTHS) {
      for (double density : new double[] {0, 0.1, 1}) {
        Indices out = trial.workspace().indices(length);
        int count =
            trial.kernels(SelectionKernels.class).support(trial.sparse(length, 1, density), out);
        trial.identical("support of " + length, out.range(0, count).toArray());
      }
    }
  }

  private static void largest(Trial trial) {
    SplittableRandom random = trial.random();
    for (int length : LENGTHS) {
      Block tied =
          trial.block(
              length, 1, () -> random.nextInt(300) == 0 ? Double.NaN : random.nextInt(-3, 4));
      double ulp = trial.precision().epsilon();
      Block close = trial.block(length, 1, () -> 1 + ulp * random.nextInt(4000));
      for (Block x : List.of(trial.gaussian(length, 1), tied, close)) {
        for (int count : new int[] {Math.min(length, 1), length / 3, length}) {
          Indices out = trial.workspace().indices(count);
          trial.kernels(SelectionKernels.class).largest(x, out);
          trial.identical(count + " largest of " + length, out.toArray());
        }
      }
    }
  }

  private static void gatherColumns(Trial trial, int rows, int columns) {
    for (boolean transposed : new boolean[] {false, true}) {
      Indices chosen = trial.distinct((columns + 1) / 2, columns);
      Block out = trial.output(rows, chosen.length());
      trial
          .kernels(SelectionKernels.class)
          .gatherColumns(trial.gaussian(rows, columns, transposed), chosen, out);
      trial.identical(out);
    }
  }

  private static void gatherRows(Trial trial, int rows, int columns) {
    Indices chosen = trial.distinct((rows + 1) / 2, rows);
    Block out = trial.output(chosen.length(), columns);
    trial.kernels(SelectionKernels.class).gatherRows(trial.gaussian(rows, columns), chosen, out);
    trial.identical(out);
  }

  private static void scatterRows(Trial trial, int rows, int columns) {
    Indices chosen = trial.distinct((rows + 1) / 2, rows);
    Block out = trial.gaussian(rows, columns);
    trial
        .kernels(SelectionKernels.class)
        .scatterRows(trial.gaussian(chosen.length(), columns), chosen, out);
    trial.identical(out);
  }
}
