package io.sparsolve.checks.internal;

import io.sparsolve.HostMatrix;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.kernel.ImageKernels;
import io.sparsolve.internal.operator.Blur;
import io.sparsolve.internal.operator.CosineTransform;
import io.sparsolve.internal.operator.Fourier;
import io.sparsolve.internal.operator.Gradient;
import io.sparsolve.internal.operator.Operator;
import io.sparsolve.internal.operator.OperatorSource;
import io.sparsolve.internal.operator.Sampled;
import io.sparsolve.internal.operator.Wavelet;
import java.util.List;
import java.util.stream.IntStream;

final class ImageChecks implements CheckSuite {
  @Override
  public List<CrossCheck> checks() {
    return List.of(
        EachShape.check("image.convolve", ImageChecks::convolve),
        new CrossCheck("image.stamp", ImageChecks::stamp),
        EachShape.check("image.wavelet", ImageChecks::wavelet),
        new CrossCheck("image.hadamard", ImageChecks::hadamard),
        new CrossCheck("image.operators", ImageChecks::operators));
  }

  private static void convolve(Trial trial, int rows, int columns) {
    Block x = trial.gaussian(rows, columns);
    Block out = trial.output(rows, columns);
    for (Block taps : List.of(trial.gaussian(5, 2), trial.gaussian(1, 7))) {
      for (boolean adjoint : new boolean[] {false, true}) {
        trial.kernels(ImageKernels.class).convolve(taps, taps.rows() / 3, 1, adjoint, x, out);
        trial.agree(out);
      }
    }
  }

  private static void stamp(Trial trial) {
    for (int height : new int[] {1, 3, 301}) {
      Block out = trial.output(height * 13, 4);
      Indices places =
          trial.workspace().indices(new int[] {13 * height - 1, 0, 13 * height / 2, 0});
      trial.kernels(ImageKernels.class).stamp(trial.gaussian(6, 5), 2, 3, height, places, out);
      trial.identical(out);
    }
  }

  private static void wavelet(Trial trial, int rows, int columns) {
    Block x = trial.gaussian(rows, columns);
    Block out = trial.output(rows, columns);
    for (Block filter : List.of(trial.gaussian(2, 1), trial.gaussian(8, 1))) {
      for (int way = 0; way < 4; way++) {
        trial.kernels(ImageKernels.class).wavelet(filter, way >= 2, way % 2 == 1, x, out);
        trial.agree(out);
      }
    }
  }

  private static void hadamard(Trial trial) {
    for (int length : new int[] {1, 2, 32, 512, 1 << 13}) {
      Block out = trial.output(length, 1);
      trial.kernels(ImageKernels.class).hadamard(0.3, trial.gaussian(length, 1), out);
      trial.agree(out);
    }
  }

  private static void operators(Trial trial) {
    Engine engine = trial.workspace().engine();
    for (int[] shape : new int[][] {{37, 30}, {1, 301}}) {
      int rows = shape[0];
      int columns = shape[1];
      HostMatrix kernel = HostMatrix.ofColumns(trial.random().doubles(1640).toArray(), 41, 40);
      int[] listed = IntStream.range(0, rows * columns).filter(i -> i % 3 == 0).toArray();
      for (OperatorSource source :
          List.of(
              new Sampled(new Fourier(engine, rows, columns), listed),
              new Sampled(new CosineTransform(engine, rows, columns), listed),
              new Blur(engine, rows, columns, kernel),
              new Wavelet(engine, rows, columns, Wavelet.Family.DB4),
              new Gradient(engine, rows, columns))) {
        Operator a = source.bind(trial.workspace(), 2);
        Block x = trial.gaussian(a.columns(), 2);
        Block y = trial.output(a.rows(), 2);
        a.apply(x, y);
        trial.agree(y);
        a.applyAdjoint(y, x);
        a.columnSquares(x.column(1));
        trial.agree(x);
      }
    }
  }
}
