package io.sparsolve.recovery.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** A sparse x on the host, and its residual ‖Ax − c‖. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed once made.
record SparseFit(int[] support, double[] values, double residual) {
  /** x = 0, whose residual is the whole of c. */
  static final SparseFit EMPTY = new SparseFit(new int[0], new double[0], 1);

  /** Keeps the columns whose values are not zero. */
  static SparseFit of(int[] columns, double[] values, double residual) {
    int[] support = nonzeros(values);
    double[] kept = new double[support.length];
    for (int k = 0; k < support.length; k++) {
      kept[k] = values[support[k]];
      support[k] = columns[support[k]];
    }
    return new SparseFit(support, kept, residual);
  }

  /** Keeps the non-zeros of a whole vector, whose residual is not known yet. */
  static SparseFit ofDense(double[] x) {
    return of(IntStream.range(0, x.length).toArray(), x, Double.NaN);
  }

  static int[] joined(int[] columns, int[] added) {
    int[] all = Arrays.copyOf(columns, columns.length + added.length);
    System.arraycopy(added, 0, all, columns.length, added.length);
    return all;
  }

  static int[] nonzeros(double[] values) {
    int[] positions = new int[values.length];
    int count = 0;
    for (int i = 0; i < values.length; i++) {
      if (values[i] != 0) {
        positions[count++] = i;
      }
    }
    return Arrays.copyOf(positions, count);
  }

  SparseFit withResidual(double newResidual) {
    return new SparseFit(support, values, newResidual);
  }

  double[] dense(int length) {
    double[] x = new double[length];
    for (int k = 0; k < support.length; k++) {
      x[support[k]] = values[k];
    }
    return x;
  }

  int size() {
    return support.length;
  }

  /** Returns the columns of the {@code count} largest magnitudes, or the whole support. */
  int[] strongest(int count) {
    if (count >= size()) {
      return support;
    }
    return IntStream.range(0, size())
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -Math.abs(values[i])))
        .limit(count)
        .mapToInt(i -> support[i])
        .toArray();
  }
}
