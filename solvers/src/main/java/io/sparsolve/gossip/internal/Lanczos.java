package io.sparsolve.gossip.internal;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.internal.numerics.Tridiagonal;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;

/**
 * Finds λ₂ and λₙ by the Lanczos recurrence on vectors that sum to zero. It keeps three vectors and
 * does not reorthogonalise: lost orthogonality only repeats eigenvalues that have already been
 * found. It takes a few times √(λₙ/λ₂) products, like one gossip of a single number.
 */
final class Lanczos {
  private static final double TOLERANCE = 1e-9;
  private static final double ROUNDOFF = Math.ulp(1.0);

  private final HostSparseMatrix laplacian;

  /** The largest degree. Dividing by it puts the eigenvalues between 0 and 2. */
  private final double scale;

  private double[] previous;
  private double[] current;
  private double[] diagonal = new double[64];
  private double[] offDiagonal = new double[64];
  private int size;
  private boolean settled;

  Lanczos(HostSparseMatrix laplacian) {
    this.laplacian = laplacian;
    scale = Arrays.stream(laplacian.values()).max().orElseThrow();
    previous = new double[laplacian.rows()];
    // A fixed seed makes the spectrum a property of the graph alone.
    current = new SplittableRandom(1).doubles(laplacian.rows(), -1, 1).toArray();
    centreAndNormalise(current);
  }

  /** Steps until both ends stay put over the last fifth of the run, or it is told to end. */
  Spectrum run(int steps, BooleanSupplier stop) {
    double second = Double.POSITIVE_INFINITY;
    double largest = 0;
    boolean ended = false;
    while (!settled && !ended) {
      long nextLook = size + size / 4L + 20;
      boolean exhausted = false;
      while (size < nextLook && !exhausted && !ended) {
        exhausted = step() <= 16 * ROUNDOFF;
        ended = size >= steps || stop.getAsBoolean();
      }
      double low = Tridiagonal.eigenvalue(diagonal, offDiagonal, size, 0, 0, 2);
      double high = Tridiagonal.eigenvalue(diagonal, offDiagonal, size, size - 1, 0, 2);
      boolean still =
          second - low <= TOLERANCE * low + 4 * ROUNDOFF && high - largest <= TOLERANCE * high;
      settled = exhausted || (still && !ended);
      second = low;
      largest = high;
    }
    return new Spectrum(scale * Math.max(second, ROUNDOFF), scale * largest);
  }

  boolean isSettled() {
    return settled;
  }

  /** Adds a row to the tridiagonal matrix, and returns the length of the new direction. */
  private double step() {
    int[] starts = laplacian.rowStarts();
    int[] neighbours = laplacian.columnIndices();
    double[] values = laplacian.values();
    double[] next = previous;
    double beta = size == 0 ? 0 : offDiagonal[size - 1];
    double alpha = 0;
    for (int i = 0; i < next.length; i++) {
      double sum = 0;
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        sum += values[k] * (current[neighbours[k]] - current[i]);
      }
      next[i] = sum / scale - beta * previous[i];
      alpha += next[i] * current[i];
    }
    for (int i = 0; i < next.length; i++) {
      next[i] -= alpha * current[i];
    }
    if (size == diagonal.length) {
      diagonal = Arrays.copyOf(diagonal, 2 * size);
      offDiagonal = Arrays.copyOf(offDiagonal, 2 * size);
    }
    diagonal[size] = alpha;
    offDiagonal[size] = centreAndNormalise(next);
    previous = current;
    current = next;
    return offDiagonal[size++];
  }

  /** Removes the eigenvector of 0, which rounding would bring back, and returns the length left. */
  private static double centreAndNormalise(double[] vector) {
    double sum = 0;
    for (double entry : vector) {
      sum += entry;
    }
    double mean = sum / vector.length;
    double squares = 0;
    for (double entry : vector) {
      squares += (entry - mean) * (entry - mean);
    }
    double length = Math.sqrt(squares);
    double inverse = length > 0 ? 1 / length : 0;
    for (int i = 0; i < vector.length; i++) {
      vector[i] = (vector[i] - mean) * inverse;
    }
    return length;
  }
}
