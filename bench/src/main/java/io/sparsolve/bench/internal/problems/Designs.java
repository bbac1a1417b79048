package io.sparsolve.bench.internal.problems;

import io.sparsolve.HostMatrix;
import io.sparsolve.Precision;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Sensing matrices from the literature on sparse recovery. */
public final class Designs {
  /** A matrix by its entries, which are asked for column after column. */
  interface Entry {
    double at(int row, int column);
  }

  private Designs() {}

  static HostMatrix of(int rows, int columns, Entry entry) {
    HostMatrix a = HostMatrix.zeros(rows, columns, Precision.F64, HostMatrix.Order.COLUMN_MAJOR);
    for (int j = 0; j < columns; j++) {
      for (int i = 0; i < rows; i++) {
        a.set(i, j, entry.at(i, j));
      }
    }
    return a;
  }

  static HostMatrix gaussian(SplittableRandom random, int rows, int columns) {
    return of(rows, columns, (_, _) -> random.nextGaussian());
  }

  /** Makes each column of a Gaussian matrix resemble the one before it, in place. */
  public static HostMatrix correlated(HostMatrix a, double correlation) {
    double fresh = Math.sqrt(1 - correlation * correlation);
    for (int j = 1; j < a.columns(); j++) {
      for (int i = 0; i < a.rows(); i++) {
        a.set(i, j, correlation * a.get(i, j - 1) + fresh * a.get(i, j));
      }
    }
    return a;
  }

  /** A product of two Gaussian matrices, whose k-th inner direction has the weight decay^k. */
  static HostMatrix product(
      SplittableRandom random, int rows, int rank, int columns, double decay) {
    double[] left = of(rank, rows, (k, _) -> Math.pow(decay, k) * random.nextGaussian()).toArray();
    double[] right = gaussian(random, rank, columns).toArray();
    return of(
        rows,
        columns,
        (i, j) ->
            IntStream.range(0, rank)
                .mapToDouble(k -> left[i * rank + k] * right[j * rank + k])
                .sum());
  }

  static double bell(double distance) {
    return Math.exp(-distance * distance / 2);
  }

  /** The Ricker wavelet of seismology. */
  static double ricker(double lag) {
    return (1 - lag * lag) * bell(lag);
  }

  /** Parallel rays through a square image, from a few angles. */
  static HostMatrix rays(int side, int angles) {
    int rays = 3 * side / 2;
    double middle = (side - 1) / 2.0;
    return of(
        rays * angles,
        side * side,
        (i, j) -> {
          double angle = Math.PI * Math.floorDiv(i, rays) / angles;
          double offset =
              (j % side - middle) * Math.cos(angle)
                  + (Math.floorDiv(j, side) - middle) * Math.sin(angle);
          return Math.max(0, 1 - Math.abs(i % rays - rays / 2.0 - offset));
        });
  }

  /** Smooth positive spectra, each a few bands on a common floor. */
  static HostMatrix spectra(SplittableRandom random, int bands, int materials) {
    int peaks = 5;
    double[] p = random.doubles(3L * peaks * materials).toArray();
    return of(
        bands,
        materials,
        (i, j) ->
            0.25
                + IntStream.range(peaks * j, peaks * (j + 1))
                    .mapToDouble(
                        k ->
                            p[3 * k]
                                * bell(
                                    ((double) i / bands - p[3 * k + 1])
                                        / (0.015 + 0.12 * p[3 * k + 2])))
                    .sum());
  }

  /** The potentials on a sphere of dipoles inside it, as in EEG. */
  static HostMatrix dipoles(SplittableRandom random, int sensors, int sources) {
    double[][] outside = new double[sensors][];
    double[][] inside = new double[sources][];
    double[][] moments = new double[sources][];
    Arrays.setAll(outside, _ -> point(random, 1));
    Arrays.setAll(inside, _ -> point(random, random.nextDouble(0.5, 0.85)));
    Arrays.setAll(moments, _ -> point(random, 1));
    return of(
        sensors,
        sources,
        (i, j) -> {
          double along = 0;
          double squares = 0;
          for (int axis = 0; axis < 3; axis++) {
            double gap = outside[i][axis] - inside[j][axis];
            along += gap * moments[j][axis];
            squares += gap * gap;
          }
          return along / Math.pow(squares, 1.5);
        });
  }

  private static double[] point(SplittableRandom random, double radius) {
    double height = random.nextDouble(-1, 1);
    double turn = random.nextDouble(2 * Math.PI);
    double ring = radius * Math.sqrt(1 - height * height);
    return new double[] {ring * Math.cos(turn), ring * Math.sin(turn), radius * height};
  }

  /**
   * Cosines at random times, whose frequencies are {@code finer} times too close to be orthogonal.
   */
  static HostMatrix cosines(SplittableRandom random, int rows, int columns, int finer) {
    double[] times = random.doubles(rows).toArray();
    return of(rows, columns, (i, j) -> Math.cos(2 * Math.PI * times[i] * (j + 1) / finer));
  }

  /** Returns entry i of the k-th orthonormal cosine of length n. */
  static double cosine(int n, int i, int k) {
    return Math.sqrt((k == 0 ? 1.0 : 2.0) / n) * Math.cos(Math.PI * (i + 0.5) * k / n);
  }
}
