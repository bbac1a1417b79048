package io.sparsolve.checks.internal;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.BellmanKernels;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

final class BellmanChecks implements CheckSuite {
  @Override
  public List<CrossCheck> checks() {
    return List.of(
        new CrossCheck("bellman.oneState", trial -> backups(trial, 1, 1, false)),
        new CrossCheck(
            "bellman.shortRows",
            trial -> backups(trial, trial.isLarge() ? 400_009 : 4099, 3, false)),
        new CrossCheck("bellman.middlingRows", trial -> backups(trial, 261, 17, false)),
        new CrossCheck("bellman.longRows", trial -> backups(trial, 131, 131, false)),
        new CrossCheck("bellman.hubs", BellmanChecks::hubs),
        new CrossCheck("bellman.notANumber", trial -> backups(trial, 33, 5, true)));
  }

  /** Two states have as many choices as there are states, and some rows reach most states. */
  private static void hubs(Trial trial) {
    int states = trial.isLarge() ? 100_003 : 701;
    int[] starts = new int[states + 1];
    for (int i = 0; i < states; i++) {
      starts[i + 1] = starts[i] + (i % (states / 2) == 1 ? states : 2);
    }
    int rows = starts[states];
    IntUnaryOperator length = row -> row < 2 || row % (rows / 9) == 0 ? states - 33 * (row % 7) : 2;
    backups(trial, starts, transitions(trial.random(), rows, states, length), false);
  }

  /** Eighths and whole numbers add up exactly in any order, so ties must be broken alike too. */
  private static void backups(Trial trial, int states, int longestRow, boolean poisoned) {
    SplittableRandom random = trial.random();
    int[] starts = new int[states + 1];
    for (int i = 0; i < states; i++) {
      starts[i + 1] = starts[i] + (i == states / 2 ? 9 : 1 + random.nextInt(3));
    }
    IntUnaryOperator length = _ -> 1 + random.nextInt(longestRow);
    backups(trial, starts, transitions(random, starts[states], states, length), poisoned);
  }

  private static void backups(
      Trial trial, int[] starts, HostSparseMatrix transitions, boolean poisoned) {
    SplittableRandom random = trial.random();
    int states = transitions.columns();
    Workspace workspace = trial.workspace();
    BellmanKernels kernels = trial.kernels(BellmanKernels.class);
    BellmanKernels.Choices choices =
        new BellmanKernels.Choices(
            workspace.indices(starts),
            workspace.sparse(transitions),
            trial.block(starts[states], 1, () -> 40 + random.nextInt(3)));
    BellmanKernels.Chain chain =
        BellmanKernels.Chain.allocate(workspace, starts, transitions.rowStarts());
    Block next = trial.output(states, 1);
    Block measures = trial.output(BellmanKernels.MEASURES, 1);
    if (poisoned) {
      kernels.backup(choices, 0.5, 0, trial.output(states, 1), chain, next, measures);
      trial.identical(next);
      trial.identical(measures.rowRange(0, BellmanKernels.GAIN));
      return;
    }
    // The drifts make every change positive, and then every change negative.
    for (double drift : new double[] {0.25, 1000}) {
      Block values = trial.block(states, 1, () -> random.nextInt(-4, 4));
      kernels.backup(choices, 0.5, drift, values, chain, next, measures);
      List.of(next, measures, chain.costs()).forEach(trial::identical);
      trial.identical("choices", chain.chosen().toArray());
      kernels.sweep(chain, 0.75, drift, values, next, measures);
      List.of(next, measures).forEach(trial::identical);
    }
    kernels.sweep(chain, 0.9, 0, trial.gaussian(states, 1), next, null);
    trial.agree(next);
  }

  private static HostSparseMatrix transitions(
      SplittableRandom random, int rows, int states, IntUnaryOperator length) {
    int[] sources =
        IntStream.range(0, rows)
            .flatMap(row -> IntStream.generate(() -> row).limit(length.applyAsInt(row)))
            .toArray();
    int[] targets = random.ints(sources.length, 0, states).toArray();
    double[] weights = random.ints(sources.length, 1, 4).mapToDouble(k -> k / 8.0).toArray();
    return HostSparseMatrix.ofEntries(rows, states, sources, targets, weights);
  }
}
