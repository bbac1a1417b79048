package io.sparsolve.checks.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.kernel.ThresholdKernels;
import java.util.List;
import java.util.SplittableRandom;

final class ThresholdChecks implements CheckSuite {
  private interface Kernel {
    void apply(
        ThresholdKernels family,
        Block x,
        double weight,
        Block step,
        boolean nonNegative,
        Block out);
  }

  @Override
  public List<CrossCheck> checks() {
    return List.of(
        check("threshold.hard", ThresholdKernels::hard),
        check("threshold.soft", ThresholdKernels::soft));
  }

  private static CrossCheck check(String name, Kernel kernel) {
    return EachShape.checkLargeToo(
        name,
        (trial, rows, columns) -> {
          // Eighths land exactly on some thresholds, in both precisions.
          SplittableRandom random = trial.random();
          Block x =
              trial.block(
                  rows,
                  columns,
                  () -> random.nextInt(99) == 0 ? Double.NaN : random.nextInt(-20, 21) / 8.0);
          Block step = trial.block(1, columns, () -> random.nextInt(5) / 4.0);
          Block out = trial.output(rows, columns);
          kernel.apply(trial.kernels(ThresholdKernels.class), x, 0.5, step, false, out);
          trial.identical(out);
          kernel.apply(trial.kernels(ThresholdKernels.class), x, 2, step, true, x);
          trial.identical(x);
        });
  }
}
