package io.sparsolve.checks.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.kernel.LadmpKernels;
import java.util.List;
import java.util.function.Supplier;

final class LadmpChecks implements CheckSuite {
  @Override
  public List<CrossCheck> checks() {
    return List.of(EachShape.check("ladmp.dualStep", LadmpChecks::dualStep));
  }

  private static void dualStep(Trial trial, int rows, int columns) {
    Supplier<Block> random = () -> trial.gaussian(rows, columns);
    LadmpKernels.Dual dual =
        new LadmpKernels.Dual(
            random.get(),
            random.get(),
            random.get(),
            random.get(),
            trial.output(rows, columns),
            trial.output(rows, columns));
    Block measures = trial.output(2, columns);
    for (boolean twoBlocks : new boolean[] {false, true}) {
      LadmpKernels.Weights weights = new LadmpKernels.Weights(twoBlocks ? 1e15 : 10, 0.1, 0.5);
      Block bottom = twoBlocks ? random.get() : null;
      trial
          .kernels(LadmpKernels.class)
          .dualStep(random.get(), bottom, random.get(), weights, dual, measures);
      List.of(dual.z1(), dual.z2(), dual.q1(), dual.q2(), dual.h1(), dual.h2(), measures)
          .forEach(trial::agree);
    }
  }
}
