package io.sparsolve.checks.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.kernel.FourierKernels;
import io.sparsolve.internal.operator.Dct;
import io.sparsolve.internal.operator.Operator;
import java.util.Arrays;
import java.util.List;

final class FourierChecks implements CheckSuite {
  @Override
  public List<CrossCheck> checks() {
    return List.of(
        new CrossCheck("fourier.pass", FourierChecks::pass),
        new CrossCheck("fourier.modulate", FourierChecks::modulate),
        EachShape.check("fourier.reorder", FourierChecks::reorder),
        new CrossCheck("fourier.lines", FourierChecks::lines),
        new CrossCheck("fourier.dct", FourierChecks::dct));
  }

  private static void pass(Trial trial) {
    for (int radix : new int[] {2, 3, 4, 5, 7, 8, 31}) {
      for (int stride : new int[] {1, 19, 275}) {
        int n = radix * stride * (stride == 1 ? 261 / radix + 2 : 2);
        double[] roots = new double[2 * n];
        Arrays.setAll(
            roots,
            t -> t < n ? Math.cos(2 * Math.PI * t / n) : -Math.sin(2 * Math.PI * (t - n) / n));
        int columns = stride == 19 ? 3 : 1;
        Block x = trial.gaussian(2 * n, columns);
        Block out = trial.output(2 * n, columns);
        trial
            .kernels(FourierKernels.class)
            .pass(radix, stride, trial.block(2 * n, 1, roots), stride == 19, x, out);
        trial.agree(out);
      }
    }
  }

  private static void modulate(Trial trial) {
    FourierKernels kernels = trial.kernels(FourierKernels.class);
    Block factors = trial.gaussian(2 * 37, 1);
    Block x = trial.gaussian(2 * 37, 3);
    Block padded = trial.output(2 * 4099, 3);
    kernels.modulate(x, factors, false, padded);
    trial.agree(padded);
    kernels.modulate(padded, factors, true, padded);
    kernels.modulate(padded, factors, false, x);
    trial.agree(x);
  }

  private static void reorder(Trial trial, int rows, int columns) {
    int length = columns == 2 ? rows + 1 : rows;
    Block x = trial.gaussian(length, columns);
    Block out = trial.output(length, columns);
    for (boolean inverse : new boolean[] {false, true}) {
      trial.kernels(FourierKernels.class).reorder(x, inverse, out);
      trial.identical(out);
    }
  }

  private static void lines(Trial trial) {
    for (int[] shape : new int[][] {{1, 9}, {32, 70}, {105, 11}, {37, 19}, {24, 3}}) {
      FourierKernels.Lines lines =
          trial.kernels(FourierKernels.class).lines(trial.workspace(), shape[0], shape[1]);
      for (boolean across : new boolean[] {false, true}) {
        int rows = shape[across ? 1 : 0];
        int columns = shape[across ? 0 : 1];
        Block real = trial.output(rows, columns);
        Block imaginary = trial.output(rows, columns);
        lines.transform(
            trial.gaussian(rows, columns),
            trial.gaussian(rows, columns),
            across,
            false,
            0.5,
            real,
            imaginary);
        trial.agree(real);
        lines.transform(real, imaginary, across, true, 1, real, imaginary);
        trial.agree(real);
        trial.agree(imaginary);
      }
    }
  }

  private static void dct(Trial trial) {
    for (int length : new int[] {1, 105, 148, 768}) {
      int[] frequencies = trial.random().ints(length / 3 + 1, 0, length).toArray();
      Operator dct =
          new Dct(trial.workspace().engine(), length, frequencies).bind(trial.workspace(), 3);
      Block x = trial.gaussian(length, 2);
      Block y = trial.output(frequencies.length, 2);
      dct.apply(x, y);
      trial.agree(y);
      dct.applyAdjoint(y, x);
      trial.agree(x);
    }
  }
}
