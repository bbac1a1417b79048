package io.sparsolve.checks.internal;

import io.sparsolve.Precision;
import io.sparsolve.Prox;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.kernel.ProxKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.internal.prox.ProxMap;
import io.sparsolve.internal.prox.ProxSource;
import io.sparsolve.internal.prox.ScalarPenalty;
import java.util.List;
import java.util.SplittableRandom;

final class ProxChecks implements CheckSuite {
  /** No threshold of these, at a step of whole quarters, is within rounding of an odd 1/16. */
  private static final List<ScalarPenalty> PENALTIES =
      List.of(
          ScalarPenalty.elasticNet(0.5, 0.3),
          ScalarPenalty.boundedL0(0.5, 1),
          ScalarPenalty.lHalf(0.4),
          ScalarPenalty.scad(0.5, 2.2),
          ScalarPenalty.mcp(0.5, 1.5),
          ScalarPenalty.box(-0.5, Double.POSITIVE_INFINITY));

  @Override
  public List<CrossCheck> checks() {
    return List.of(
        check("prox.separable", 3000, ProxChecks::separable),
        check("prox.keepLargest", 200, ProxChecks::keepLargest),
        check("prox.normalise", 3000, ProxChecks::normalise),
        check("prox.groups", 1200, ProxChecks::groups));
  }

  /** Cuts each shape down to about {@code entries}, and to no fewer than three columns. */
  private static CrossCheck check(String name, int entries, EachShape.Body body) {
    return EachShape.check(
        name,
        (trial, rows, columns) ->
            body.run(trial, rows, Math.min(columns, Math.max(3, entries / (rows + 32)))));
  }

  private static void separable(Trial trial, int rows, int columns) {
    ProxKernels kernels = trial.kernels(ProxKernels.class);
    SplittableRandom random = trial.random();
    Block x = trial.block(rows, columns, () -> (2 * random.nextInt(-24, 24) + 1) / 16.0);
    spoil(x);
    Block step = trial.block(1, columns, () -> random.nextInt(17) / 4.0);
    Block out = trial.output(rows, columns);
    Block values = trial.output(1, columns);
    for (ScalarPenalty penalty : PENALTIES) {
      kernels.separable(penalty, x, step, out);
      trial.agree(out);
      kernels.separableValue(penalty, x, values);
      trial.agree(values);
    }
  }

  private static void keepLargest(Trial trial, int rows, int columns) {
    ProxKernels kernels = trial.kernels(ProxKernels.class);
    Block tied = trial.block(rows, columns, () -> trial.random().nextInt(-9, 10) / 3.0);
    spoil(tied);
    Block out = trial.output(rows, columns);
    for (int k : new int[] {0, rows / 3 + 1, rows + 1}) {
      kernels.keepLargest(tied, k, out);
      trial.identical(out);
    }
    Block x = trial.gaussian(rows, Math.min(columns, 3));
    kernels.keepLargest(x, 2, x);
    trial.identical(x);
  }

  private static void normalise(Trial trial, int rows, int columns) {
    Block x = trial.sparse(rows, columns, 0.5);
    if (columns > 2) {
      // The squares of these overflow and underflow.
      double huge = trial.precision() == Precision.F32 ? 1e25 : 1e200;
      trial.kernels(VectorKernels.class).scale(huge, x.column(0), x.column(0));
      trial.kernels(VectorKernels.class).scale(1 / huge, x.column(1), x.column(1));
    }
    spoil(x);
    trial.kernels(ProxKernels.class).normalise(x, x);
    trial.agree(x);
  }

  private static void groups(Trial trial, int rows, int columns) {
    for (int count : new int[] {2, rows / 3 + 1}) {
      int[] labels = trial.random().ints(rows, 0, count).toArray();
      ProxMap map = ProxSource.of(Prox.groupL1(0.7, labels)).bind(trial.workspace(), rows, columns);
      Block x = trial.sparse(rows, columns, 0.7);
      spoil(x);
      Block values = trial.output(1, columns);
      map.value(x, values);
      trial.agree(values);
      map.apply(x, trial.block(1, columns, trial.random()::nextDouble), x);
      trial.agree(x);
    }
  }

  /** Puts NaN in the last of several columns. */
  private static void spoil(Block x) {
    if (x.rows() > 0 && x.columns() > 1) {
      x.view(x.rows() / 2, 1, x.columns() - 1, 1).write(Double.NaN);
    }
  }
}
