package io.sparsolve.cpu.internal;

import io.sparsolve.cpu.internal.blas.Blas;
import io.sparsolve.cpu.internal.simd.Loops;
import io.sparsolve.host.internal.Memory;
import io.sparsolve.internal.engine.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * The squared norms of A's columns and, given BLAS, x = Aᵀy too while each part of A is in cache.
 * It is the first thing that a solver does, so it avoids vector loops, which are slow until they
 * are compiled. Sums do not depend on the number of threads.
 */
final class MeasuringPass {
  /** Rows are summed in this many bands, so that each thread reads long stretches of memory. */
  private static final int MOST_BANDS = 16;

  private static final int LEAST_BAND = 128;
  private static final int SLICE = 8192;

  private final CpuEngine engine;
  private final @Nullable Blas blas;
  private final Panel a;
  private final Panel y;
  private final Panel x;
  private final Panel squares;

  MeasuringPass(CpuEngine engine, @Nullable Blas blas, Panel a, Panel y, Panel x, Panel squares) {
    this.engine = engine;
    this.blas = blas;
    this.a = a;
    this.y = y;
    this.x = x;
    this.squares = squares;
  }

  /** For an A whose columns are those of the panel. */
  void downColumns() {
    Loops plain = engine.loops(0);
    x.clear(0, 0, a.columns());
    Workers.Range groups =
        (from, to) -> {
          for (int group = from; group < to; group++) {
            int first = 4 * group;
            int count = Math.min(4, a.columns() - first);
            if (blas != null) {
              blas.gemv(
                  true,
                  a.rows(),
                  count,
                  1,
                  a.at(0, first),
                  (int) a.stride(),
                  y.address(),
                  1,
                  x.at(first, 0));
            }
            for (int j = first; j < first + count; j++) {
              long column = a.at(0, j);
              squares.set(
                  j,
                  0,
                  blas == null
                      ? plain.dot(column, column, a.rows())
                      : blas.dot(a.rows(), column, column));
            }
          }
        };
    engine.workers().split(Math.ceilDiv(a.columns(), 4), 4L * a.rows(), groups);
  }

  /** For an A whose rows are the columns of the panel. */
  void alongRows() {
    int bands = Math.clamp(a.columns() / LEAST_BAND, 1, MOST_BANDS);
    int perBand = 4 * Math.ceilDiv(a.columns(), 4 * bands);
    int slices = Math.ceilDiv(a.rows(), SLICE);
    try (Workspace scratch = engine.call()) {
      Panel products = Panel.of(scratch.zeros(a.rows(), bands));
      Panel norms = Panel.of(scratch.block(a.rows(), bands));
      Workers.Range tasks =
          (from, to) -> {
            for (int task = from; task < to; task++) {
              int band = task / slices;
              int end = (int) Math.min(a.columns(), (band + 1L) * perBand);
              measureBand(band * perBand, end, task % slices * SLICE, products, norms, band);
            }
          };
      engine.workers().split(bands * slices, (long) perBand * Math.min(SLICE, a.rows()), tasks);
      addUp(products, x);
      addUp(norms, squares);
    }
  }

  private void measureBand(int start, int end, int first, Panel products, Panel norms, int band) {
    double[] sums = new double[Math.min(SLICE, a.rows() - first)];
    long pitch = a.stride() * a.entryBytes();
    for (int row = start, count; row < end; row += count) {
      count = end - row >= 4 ? 4 : 1;
      long corner = a.at(first, row);
      if (count == 4) {
        addSquaresOfFour(a.single(), corner, pitch, sums);
      } else {
        addSquares(a.single(), corner, sums);
      }
      if (blas != null) {
        blas.gemv(
            false,
            sums.length,
            count,
            1,
            corner,
            (int) a.stride(),
            y.at(row, 0),
            1,
            products.at(first, band));
      }
    }
    for (int i = 0; i < sums.length; i++) {
      norms.set((long) first + i, band, sums[i]);
    }
  }

  private static void addSquaresOfFour(boolean single, long a0, long pitch, double[] sums) {
    long a1 = a0 + pitch, a2 = a1 + pitch, a3 = a2 + pitch;
    for (int i = 0; i < sums.length; i++) {
      double v0 = Memory.get(single, a0, i), v1 = Memory.get(single, a1, i);
      double v2 = Memory.get(single, a2, i), v3 = Memory.get(single, a3, i);
      sums[i] += (v0 * v0 + v1 * v1) + (v2 * v2 + v3 * v3);
    }
  }

  private static void addSquares(boolean single, long row, double[] sums) {
    for (int i = 0; i < sums.length; i++) {
      double entry = Memory.get(single, row, i);
      sums[i] += entry * entry;
    }
  }

  private void addUp(Panel bands, Panel out) {
    Loops plain = engine.loops(0);
    out.clear(0, 0, bands.rows());
    for (int band = 0; band < bands.columns(); band++) {
      if (blas == null) {
        plain.combine(1, bands.at(0, band), 1, out.address(), out.address(), bands.rows());
      } else {
        blas.axpy(bands.rows(), 1, bands.at(0, band), out.address());
      }
    }
  }
}
