package io.sparsolve.cpu.internal;

import io.sparsolve.cpu.internal.blas.Blas;
import io.sparsolve.cpu.internal.simd.Loops;
import io.sparsolve.host.internal.Memory;
import io.sparsolve.internal.engine.Workspace;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Products of a panel and one vector, at memory bandwidth. BLAS and the vector loops both reach it,
 * but BLAS needs no compiling, so it takes whole panels and long columns.
 */
final class MatrixVector {
  /** Rows of the result that one task keeps in its core's cache. */
  private static final int SLICE = 16384;

  /** A column of this many entries repays a call to BLAS by itself. */
  static final int LONG_COLUMN = 256;

  private static final int COLUMNS_PER_CHUNK = 128;
  private static final int MOST_CHUNKS = 16;

  /** Entries that one task reads, at least. */
  private static final int TASK = 2 * Workers.GRAIN;

  private final CpuEngine engine;
  private final Workers workers;

  MatrixVector(CpuEngine engine) {
    this.engine = engine;
    workers = engine.workers();
  }

  /** y = alpha·aᵀx + beta·y. */
  void dotColumns(double alpha, Panel a, Panel x, double beta, Panel y) {
    long size = (long) a.rows() * a.columns();
    Blas blas = size < CpuDenseKernels.SMALL ? null : engine.blas();
    int width = 4 * Math.max(Math.ceilDiv(TASK / 4, Math.max(1, a.rows())), a.columns() / 1024);
    workers.run(
        Math.ceilDiv(a.columns(), width),
        task -> {
          int first = task * width;
          int count = Math.min(width, a.columns() - first);
          if (beta == 0) {
            y.clear(first, 0, count);
          }
          if (blas != null) {
            blas.gemv(
                true,
                a.rows(),
                count,
                alpha,
                a.at(0, first),
                (int) a.stride(),
                x.address(),
                beta,
                y.at(first, 0));
            return;
          }
          Loops loops = engine.loops(size);
          long[] columns = new long[4];
          double[] sums = new double[4];
          for (int j = first; j < first + count; j += 4) {
            int found = a.fourColumns(j, columns);
            loops.dot4(columns, x.address(), a.rows(), sums);
            for (int k = 0; k < found; k++) {
              y.set(j + k, 0, alpha * sums[k] + beta * y.get(j + k, 0));
            }
          }
        });
  }

  /**
   * y = alpha·a·x + beta·y, over the listed columns or else all. Chunks of columns get partial sums
   * of their own, so that a task reads long stretches of memory.
   */
  void addColumns(double alpha, Panel a, int @Nullable [] listed, Panel x, double beta, Panel y) {
    int rows = a.rows();
    int count = listed == null ? a.columns() : listed.length;
    long size = (long) rows * count;
    Blas blas =
        size < CpuDenseKernels.SMALL || (listed != null && rows < LONG_COLUMN)
            ? null
            : engine.blas();
    boolean worthChunks = rows <= 8 * SLICE && size >= 2 * TASK;
    int chunks =
        worthChunks ? 2 * Math.clamp(count / (2 * COLUMNS_PER_CHUNK), 1, MOST_CHUNKS / 2) : 1;
    int perChunk = 4 * Math.ceilDiv(count, 4 * chunks);
    // A wide machine needs more tasks than there are chunks.
    int slice = workers.count() > chunks && size >= 64L * TASK ? SLICE / 16 : SLICE;
    int slices = Math.ceilDiv(rows, slice);
    try (Workspace scratch = engine.call()) {
      Panel partial = Panel.of(scratch.block(rows, chunks));
      workers.run(
          chunks * slices,
          task -> {
            int first = task % slices * slice;
            int length = Math.min(slice, rows - first);
            int from = (int) Math.min(count, (long) (task / slices) * perChunk);
            int to = from + Math.min(count - from, perChunk);
            long sums = partial.at(first, task / slices);
            partial.clear(first, task / slices, length);
            if (blas != null && listed != null) {
              for (int k = from; k < to; k++) {
                blas.axpy(length, x.get(listed[k], 0), a.at(first, listed[k]), sums);
              }
            } else if (blas != null) {
              blas.gemv(
                  false,
                  length,
                  to - from,
                  1,
                  a.at(first, from),
                  (int) a.stride(),
                  x.at(from, 0),
                  1,
                  sums);
            } else {
              accumulate(engine.loops(size), a, listed, x, from, to, first, length, sums);
            }
          });
      workers.split(
          rows,
          chunks,
          (from, to) -> addUp(engine.loops(rows), blas, alpha, partial, beta, y, from, to - from));
    }
  }

  /** y = aᵀx, reading only the listed rows of a. */
  void dotListedRows(Panel a, int[] listed, Panel x, Panel y) {
    double[] weights = new double[listed.length];
    Arrays.setAll(weights, k -> x.get(listed[k], 0));
    workers.split(
        Math.ceilDiv(a.columns(), 4),
        32L * listed.length,
        (from, to) -> {
          long[] columns = new long[4];
          for (int group = from; group < to; group++) {
            int count = a.fourColumns(4 * group, columns);
            double[] sums = dotListed(a.single(), columns, listed, weights);
            for (int k = 0; k < count; k++) {
              y.set(4L * group + k, 0, sums[k]);
            }
          }
        });
  }

  /** Takes four columns at a time, so that more of the cache misses overlap. */
  private static double[] dotListed(boolean single, long[] a, int[] listed, double[] weights) {
    long a0 = a[0], a1 = a[1], a2 = a[2], a3 = a[3];
    double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
    for (int k = 0; k < listed.length; k++) {
      s0 += weights[k] * Memory.get(single, a0, listed[k]);
      s1 += weights[k] * Memory.get(single, a1, listed[k]);
      s2 += weights[k] * Memory.get(single, a2, listed[k]);
      s3 += weights[k] * Memory.get(single, a3, listed[k]);
    }
    return new double[] {s0, s1, s2, s3};
  }

  private static void accumulate(
      Loops loops,
      Panel a,
      int @Nullable [] listed,
      Panel x,
      int from,
      int to,
      int first,
      int length,
      long sums) {
    long[] columns = new long[4];
    double[] weights = new double[4];
    for (int next = from; next < to; next += 4) {
      int count = Math.min(4, to - next);
      for (int k = 0; k < count; k++) {
        int column = listed == null ? next + k : listed[next + k];
        columns[k] = a.at(first, column);
        weights[k] = x.get(column, 0);
      }
      if (count == 4) {
        loops.axpy4(weights, columns, sums, length);
      }
      for (int k = 0; count < 4 && k < count; k++) {
        loops.combine(weights[k], columns[k], 1, sums, sums, length);
      }
    }
  }

  private static void addUp(
      Loops loops,
      @Nullable Blas blas,
      double alpha,
      Panel partial,
      double beta,
      Panel out,
      int first,
      int length) {
    long sum = partial.at(first, 0);
    for (int chunk = 1; chunk < partial.columns(); chunk++) {
      if (blas == null) {
        loops.combine(1, partial.at(first, chunk), 1, sum, sum, length);
      } else {
        blas.axpy(length, 1, partial.at(first, chunk), sum);
      }
    }
    if (beta == 0) {
      loops.scale(alpha, sum, out.at(first, 0), length);
    } else {
      loops.combine(alpha, sum, beta, out.at(first, 0), out.at(first, 0), length);
    }
  }
}
