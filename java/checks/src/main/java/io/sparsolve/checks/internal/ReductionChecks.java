package io.sparsolve.checks.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.kernel.ReductionKernels;
import java.util.List;
import java.util.SplittableRandom;

final class ReductionChecks implements CheckSuite {
  @Override
  public List<CrossCheck> checks() {
    return List.of(
        EachShape.check("reduction.reduce", ReductionChecks::reduce),
        EachShape.checkLargeToo("reduction.dots", ReductionChecks::dots),
        EachShape.checkLargeToo("reduction.change", ReductionChecks::change),
        new CrossCheck("reduction.reduce, long columns", trial -> reduce(trial, 20011, 3)),
        new CrossCheck("reduction.reduce, not finite", ReductionChecks::notFinite));
  }

  private static void reduce(Trial trial, int rows, int columns) {
    // A mean of 1/2 keeps the plain sum from cancelling.
    SplittableRandom random = trial.random();
    reduceEachWay(
        trial,
        trial.block(rows, columns, () -> random.nextInt(4) == 0 ? 0 : 0.5 + random.nextGaussian()));
  }

  private static void notFinite(Trial trial) {
    double[] entries = trial.random().doubles(3 * 301).toArray();
    entries[150] = Double.NaN;
    entries[601] = Double.NEGATIVE_INFINITY;
    reduceEachWay(trial, trial.block(301, 3, entries));
  }

  private static void reduceEachWay(Trial trial, Block x) {
    for (ReductionKernels.Reduction reduction : ReductionKernels.Reduction.values()) {
      Block out = trial.output(1, x.columns());
      trial.kernels(ReductionKernels.class).reduce(reduction, x, out);
      trial.agree(out);
    }
  }

  private static void dots(Trial trial, int rows, int columns) {
    Block out = trial.output(1, columns);
    Block x = trial.block(rows, columns, trial.random()::nextDouble);
    trial
        .kernels(ReductionKernels.class)
        .dots(x, trial.block(rows, columns, trial.random()::nextDouble), out);
    trial.agree(out);
  }

  private static void change(Trial trial, int rows, int columns) {
    Block out = trial.output(3, columns);
    trial
        .kernels(ReductionKernels.class)
        .change(trial.sparse(rows, columns, 0.5), trial.gaussian(rows, columns), out);
    trial.agree(out.rowRange(0, 2));
    trial.identical(out.row(2));
  }
}
