package io.sparsolve.bench.internal.imaging;

import io.sparsolve.Backend;
import io.sparsolve.ComplexMatrix;
import io.sparsolve.HostMatrix;
import io.sparsolve.Operators;
import io.sparsolve.Precision;
import io.sparsolve.bench.internal.problems.Kind;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.operator.Blur;
import io.sparsolve.internal.operator.Fourier;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Simulated scanners and lenses. */
public final class Scans {
  /**
   * Toft's version of Shepp and Logan's head: brightness, half axes, centre and degrees of turn.
   */
  private static final double[][] ELLIPSES = {
    {1, 0.69, 0.92, 0, 0, 0},
    {-0.8, 0.6624, 0.874, 0, -0.0184, 0},
    {-0.2, 0.11, 0.31, 0.22, 0, -18},
    {-0.2, 0.16, 0.41, -0.22, 0, 18},
    {0.1, 0.21, 0.25, 0, 0.35, 0},
    {0.1, 0.046, 0.046, 0, 0.1, 0},
    {0.1, 0.046, 0.046, 0, -0.1, 0},
    {0.1, 0.046, 0.023, -0.08, -0.605, 0},
    {0.1, 0.023, 0.023, 0, -0.606, 0},
    {0.1, 0.023, 0.046, 0.06, -0.605, 0}
  };

  private Scans() {}

  private static HostMatrix blank(int rows, int columns) {
    return HostMatrix.zeros(rows, columns, Precision.F64, HostMatrix.Order.COLUMN_MAJOR);
  }

  public static HostMatrix phantom(int side) {
    HostMatrix image = blank(side, side);
    for (double[] e : ELLIPSES) {
      double cos = Math.cos(Math.toRadians(e[5]));
      double sin = Math.sin(Math.toRadians(e[5]));
      for (int i = 0; i < side; i++) {
        for (int j = 0; j < side; j++) {
          double x = 2.0 * j / (side - 1) - 1 - e[3];
          double y = 1 - 2.0 * i / (side - 1) - e[4];
          if (Math.hypot((x * cos + y * sin) / e[1], (y * cos - x * sin) / e[2]) <= 1) {
            image.set(i, j, image.get(i, j) + e[0]);
          }
        }
      }
    }
    return image;
  }

  /** Lines through the zero frequency, which is first. */
  public static HostMatrix radialMask(int side, int lines) {
    HostMatrix mask = blank(side, side);
    for (int line = 0; line < lines; line++) {
      double cos = Math.cos(Math.PI * line / lines);
      double sin = Math.sin(Math.PI * line / lines);
      double longer = Math.max(Math.abs(cos), Math.abs(sin));
      for (int k = 1 - side / 2; k < side / 2; k++) {
        mask.set(
            Math.floorMod(Math.round(k * sin / longer), side),
            Math.floorMod(Math.round(k * cos / longer), side),
            1);
      }
    }
    return mask;
  }

  /** A quarter of the frequencies, with a density that falls as the square of the frequency. */
  static HostMatrix variableMask(int rows, int columns, SplittableRandom random) {
    double[] ranks = new double[rows * columns];
    for (int k = 0; k < ranks.length; k++) {
      int i = k % rows;
      int j = k / rows;
      double frequency =
          Math.hypot(
              (double) Math.min(i, rows - i) / rows, (double) Math.min(j, columns - j) / columns);
      ranks[k] = random.nextDouble() * (1 + Math.pow(frequency / 0.04, 2));
    }
    double cut = Arrays.stream(ranks).sorted().toArray()[ranks.length / 4];
    return HostMatrix.ofColumns(
        Arrays.stream(ranks).map(rank -> rank < cut ? 1 : 0).toArray(), rows, columns);
  }

  /** Returns the Fourier transform where the mask is not zero, with noise of this relative size. */
  public static ComplexMatrix scan(
      Backend backend, HostMatrix image, HostMatrix mask, double noise, SplittableRandom random) {
    int n = image.rows() * image.columns();
    double[] marks = mask.toArray();
    double[] c =
        Operators.apply(
            new Fourier(Engine.of(backend), image.rows(), image.columns()),
            Arrays.copyOf(image.toArray(), 2 * n));
    int[] measured = IntStream.range(0, 2 * n).filter(k -> marks[k % n] != 0).toArray();
    double deviation =
        noise
            * Math.sqrt(Arrays.stream(measured).mapToDouble(k -> c[k] * c[k]).average().orElse(0));
    Arrays.setAll(c, k -> marks[k % n] == 0 ? 0 : c[k] + deviation * random.nextGaussian());
    return new ComplexMatrix(
        HostMatrix.ofColumns(Arrays.copyOf(c, n), image.rows(), image.columns()),
        HostMatrix.ofColumns(Arrays.copyOfRange(c, n, 2 * n), image.rows(), image.columns()));
  }

  /** A bell of this deviation in pixels, with the sum 1. */
  public static HostMatrix bell(double deviation) {
    int half = (int) Math.ceil(3.5 * deviation);
    double[] line =
        IntStream.rangeClosed(-half, half)
            .mapToDouble(k -> Math.exp(-k * k / (2 * deviation * deviation)))
            .toArray();
    double sum = Math.pow(Arrays.stream(line).sum(), 2);
    int side = line.length;
    return HostMatrix.ofColumns(
        IntStream.range(0, side * side)
            .mapToDouble(k -> line[k % side] * line[k / side] / sum)
            .toArray(),
        side,
        side);
  }

  public static HostMatrix blur(
      Backend backend, HostMatrix image, HostMatrix kernel, double noise, SplittableRandom random) {
    double[] c =
        Operators.apply(
            new Blur(Engine.of(backend), image.rows(), image.columns(), kernel), image.toArray());
    double deviation = noise * Math.sqrt(Arrays.stream(c).map(v -> v * v).average().orElse(0));
    return HostMatrix.ofColumns(
        Arrays.stream(c).map(v -> v + deviation * random.nextGaussian()).toArray(),
        image.rows(),
        image.columns());
  }

  /** One pixel in 200 is a point, of a brightness from 0.5 to 1.5. */
  public static HostMatrix stars(int side, SplittableRandom random) {
    return HostMatrix.ofColumns(
        Kind.planted(side * side / 200, 1, r -> r.nextDouble(0.5, 1.5)).draw(random, side * side),
        side,
        side);
  }
}
