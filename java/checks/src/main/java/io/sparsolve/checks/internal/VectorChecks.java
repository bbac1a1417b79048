package io.sparsolve.checks.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.kernel.VectorKernels;
import java.util.List;

final class VectorChecks implements CheckSuite {
  @Override
  public List<CrossCheck> checks() {
    return List.of(
        EachShape.check("vector.fill", VectorChecks::fill),
        EachShape.check("vector.copy", VectorChecks::copy),
        EachShape.checkLargeToo("vector.scale", VectorChecks::scale),
        EachShape.checkLargeToo("vector.combine", VectorChecks::combine),
        EachShape.check("vector.map", VectorChecks::map),
        EachShape.check("vector.zip", VectorChecks::zip),
        new CrossCheck("vector.zip, large", VectorChecks::zipLarge),
        EachShape.checkLargeToo("vector.addRatio", VectorChecks::addRatio));
  }

  private static void fill(Trial trial, int rows, int columns) {
    for (double value : new double[] {0, -2.5}) {
      Block out = trial.output(rows, columns);
      trial.kernels(VectorKernels.class).fill(value, out);
      trial.identical(out);
      trial.identical(trial.workspace().filled(rows, columns, value));
    }
  }

  private static void copy(Trial trial, int rows, int columns) {
    for (boolean transposed : new boolean[] {false, true}) {
      Block out = trial.output(rows, columns);
      trial.kernels(VectorKernels.class).copy(trial.gaussian(rows, columns, transposed), out);
      trial.identical(out);
    }
  }

  private static void scale(Trial trial, int rows, int columns) {
    Block out = trial.output(rows, columns);
    trial.kernels(VectorKernels.class).scale(-0.3, trial.gaussian(rows, columns), out);
    trial.agree(out);
  }

  private static void combine(Trial trial, int rows, int columns) {
    VectorKernels vectors = trial.kernels(VectorKernels.class);
    Block x = trial.gaussian(rows, columns);
    Block out = trial.output(rows, columns);
    vectors.combine(0.7, x, -1.1, trial.gaussian(rows, columns), out);
    trial.agree(out);
    Block packed = trial.workspace().copyOf(x);
    vectors.combine(2, packed, 3, trial.workspace().copyOf(out), packed);
    trial.agree(packed);
  }

  private static void map(Trial trial, int rows, int columns) {
    Block x = trial.sparse(rows, columns, 0.8);
    Block out = trial.output(rows, columns);
    for (VectorKernels.Unary f : VectorKernels.Unary.values()) {
      trial.kernels(VectorKernels.class).map(f, x, out);
      trial.agree(out);
    }
  }

  private static void zip(Trial trial, int rows, int columns) {
    Block x = trial.gaussian(rows, columns);
    Block out = trial.output(rows, columns);
    for (int repeat = 0; repeat < 4; repeat++) {
      Block y = trial.sparse(repeat % 2 == 0 ? rows : 1, repeat < 2 ? columns : 1, 0.8);
      for (VectorKernels.Binary f : VectorKernels.Binary.values()) {
        trial.kernels(VectorKernels.class).zip(f, x, y, out);
        trial.agree(out);
      }
    }
  }

  private static void zipLarge(Trial trial) {
    Block x = trial.gaussian(251, 263);
    VectorKernels vectors = trial.kernels(VectorKernels.class);
    vectors.zip(VectorKernels.Binary.MULTIPLY, x, trial.gaussian(251, 1), x);
    vectors.zip(VectorKernels.Binary.MULTIPLY, x, trial.gaussian(1, 263), x);
    vectors.zip(VectorKernels.Binary.SUBTRACT, x, trial.gaussian(251, 1), x);
    trial.agree(x);
  }

  private static void addRatio(Trial trial, int rows, int columns) {
    Block y = trial.gaussian(rows, columns);
    Block denominator = trial.sparse(1, columns, 0.7);
    trial
        .kernels(VectorKernels.class)
        .addRatio(y, -2, trial.gaussian(1, columns), denominator, trial.gaussian(rows, columns), y);
    trial.agree(y);
  }
}
