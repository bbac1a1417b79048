package io.sparsolve.cpu.internal;

import io.sparsolve.cpu.internal.simd.Butterflies;
import io.sparsolve.cpu.internal.simd.Loops;
import io.sparsolve.host.internal.Memory;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.kernel.ImageKernels;
import io.sparsolve.internal.kernel.VectorKernels;

final class CpuImageKernels implements ImageKernels {
  /** Entries of a column in one task, so that the runs of a sum stay in cache. */
  private static final int RUN = 1024;

  /** A multiple of every vector's length. */
  private static final int WHOLE_VECTORS = 16;

  private final CpuEngine engine;
  private final Workers workers;
  private final Butterflies butterflies;

  /** Work on {@code length} entries of one column, from row {@code first}. */
  private interface Task {
    void run(WeightedSum sum, int column, int first, int length);
  }

  CpuImageKernels(CpuEngine engine) {
    this.engine = engine;
    workers = engine.workers();
    butterflies = Butterflies.create(engine.precision(), /* vectorised= */ false);
  }

  @Override
  public void convolve(Block taps, int top, int left, boolean adjoint, Block x, Block out) {
    Shapes.same(taps);
    Shapes.same(x, out);
    Panel weights = Panel.of(taps);
    Panel from = Panel.of(x);
    Panel to = Panel.of(out);
    int margin = Math.ceilDiv(taps.rows() - 1, WHOLE_VECTORS) * WHOLE_VECTORS;
    int bottom = (x.rows() - taps.rows() + 1) / WHOLE_VECTORS * WHOLE_VECTORS;
    Task piece =
        (sum, j, first, n) -> {
          addTaps(sum, weights, top, left, adjoint, from, j, first, n);
          sum.write(to.at(first, j), n);
        };
    cover(
        x.rows(),
        x.columns(),
        taps.size(),
        (sum, j, first, n) -> {
          // Only the two margins need a copy with zeros around it.
          int low = Math.clamp(margin, first, first + n);
          int high = Math.clamp(bottom, low, first + n);
          piece.run(sum, j, first, low - first);
          piece.run(sum, j, low, high - low);
          piece.run(sum, j, high, first + n - high);
        });
  }

  /** Adds the terms of a convolution for n entries of column j. */
  private static void addTaps(
      WeightedSum sum,
      Panel taps,
      int top,
      int left,
      boolean adjoint,
      Panel from,
      int j,
      int first,
      int n) {
    if (n == 0) {
      return;
    }
    int sign = adjoint ? 1 : -1;
    int above = adjoint ? top : taps.rows() - 1 - top;
    int start = first - above;
    int span = n + taps.rows() - 1;
    int low = Math.max(0, -start);
    int high = Math.min(span, from.rows() - start);
    boolean inside = high - low == span;
    Panel padded = ThreadScratch.panel(span, inside ? 0 : taps.columns(), from.single());
    padded.clear(0, 0, (long) span * padded.columns());
    for (int b = 0; b < taps.columns(); b++) {
      int column = j + sign * (b - left);
      if (column < 0 || column >= from.columns()) {
        continue;
      }
      if (!inside) {
        Memory.copy(
            from.at(start + low, column), padded.at(low, b), (high - low) * from.entryBytes());
      }
      long source = inside ? from.at(start, column) : padded.at(0, b);
      for (int a = 0; a < taps.rows(); a++) {
        sum.add(taps.get(a, b), source + (above + sign * (a - top)) * from.entryBytes());
      }
    }
  }

  @Override
  public void stamp(Block taps, int top, int left, int height, Indices places, Block out) {
    ImageKernels.requireStamp(taps, height, places, out);
    int[] at = CpuSelectionKernels.checked(places, out.rows());
    Panel weights = Panel.of(taps);
    Panel to = Panel.of(out);
    int width = out.rows() / height;
    workers.split(
        at.length,
        out.rows(),
        (first, end) -> {
          for (int k = first; k < end; k++) {
            to.clear(0, k, out.rows());
            int row = at[k] % height - top;
            int column = at[k] / height - left;
            int a = Math.max(0, -row);
            long bytes = (Math.min(taps.rows(), height - row) - a) * to.entryBytes();
            for (int b = Math.max(0, -column); b < Math.min(taps.columns(), width - column); b++) {
              Memory.copy(
                  weights.at(a, b), to.at(row + a + (column + b) * (long) height, k), bytes);
            }
          }
        });
  }

  @Override
  public void wavelet(Block filter, boolean across, boolean adjoint, Block x, Block out) {
    ImageKernels.requireWavelet(filter, x, out);
    Panel h = Panel.of(filter);
    int taps = filter.rows();
    double[][] bands = new double[2][taps];
    for (int t = 0; t < taps; t++) {
      bands[0][t] = h.get(t, 0);
      bands[1][t] = (t % 2 == 0 ? 1 : -1) * h.get(taps - 1 - t, 0);
    }
    if (across) {
      waveletAcross(bands, adjoint, Panel.of(x), Panel.of(out));
    } else {
      waveletDown(bands, adjoint, Panel.of(x), Panel.of(out));
    }
    int n = across ? x.columns() : x.rows();
    if (n % 2 == 1) {
      int from = adjoint ? n / 2 : n - 1;
      int to = adjoint ? n - 1 : n / 2;
      engine
          .kernels(VectorKernels.class)
          .copy(across ? x.column(from) : x.row(from), across ? out.column(to) : out.row(to));
    }
  }

  private void waveletAcross(double[][] bands, boolean adjoint, Panel from, Panel to) {
    int m = from.columns() / 2;
    int details = from.columns() - m;
    int taps = bands[0].length;
    cover(
        from.rows(),
        m,
        2L * taps,
        (sum, k, first, n) -> {
          for (int side = 0; side < 2; side++) {
            for (int t = 0; t < taps; t++) {
              int shift = t + 1 - taps / 2;
              if (!adjoint) {
                sum.add(bands[side][t], from.at(first, Math.floorMod(2 * k + shift, 2 * m)));
              } else if ((shift & 1) == side) {
                int source = Math.floorMod(k - (shift >> 1), m);
                sum.add(bands[0][t], from.at(first, source));
                sum.add(bands[1][t], from.at(first, details + source));
              }
            }
            sum.write(to.at(first, adjoint ? 2 * k + side : side * details + k), n);
          }
        });
  }

  /** With the even and the odd samples apart, each band is a sum of contiguous runs. */
  private void waveletDown(double[][] bands, boolean adjoint, Panel from, Panel to) {
    int m = from.rows() / 2;
    int details = from.rows() - m;
    int taps = bands[0].length;
    int halo = taps / 4;
    cover(
        m,
        from.columns(),
        2L * taps,
        (sum, j, first, n) -> {
          Panel tile = ThreadScratch.panel(n + 2 * halo, 3, from.single());
          for (int side = 0; side < 2; side++) {
            int start = adjoint ? side * details : side;
            int gap = adjoint ? 1 : 2;
            for (int done = 0, count; done < tile.rows(); done += count) {
              int k = Math.floorMod(first - halo + done, m);
              count = Math.min(tile.rows() - done, m - k);
              butterflies.copy(
                  from.at(start + (long) gap * k, j), gap, tile.at(done, side), 1, count);
            }
          }
          for (int side = 0; side < 2; side++) {
            for (int t = 0; t < taps; t++) {
              int shift = t + 1 - taps / 2;
              if (!adjoint) {
                sum.add(bands[side][t], tile.at(halo + (shift >> 1), shift & 1));
              } else if ((shift & 1) == side) {
                sum.add(bands[0][t], tile.at(halo - (shift >> 1), 0));
                sum.add(bands[1][t], tile.at(halo - (shift >> 1), 1));
              }
            }
            sum.write(adjoint ? tile.at(0, 2) : to.at(side * details + first, j), n);
            if (adjoint) {
              butterflies.copy(tile.at(0, 2), 1, to.at(2L * first + side, j), 2, n);
            }
          }
        });
  }

  @Override
  public void hadamard(double scale, Block x, Block out) {
    ImageKernels.requireHadamard(x, out);
    Panel from = Panel.of(x);
    Panel to = Panel.of(out);
    Loops loops = engine.loops(x.size());
    int run = Math.min(RUN, x.rows());
    int runs = x.rows() / run;
    workers.split(
        runs,
        10L * run,
        (first, end) -> {
          double[] sums = new double[run];
          for (long start = (long) first * run; start < (long) end * run; start += run) {
            for (int i = 0; i < run; i++) {
              sums[i] = scale * from.get(start + i, 0);
            }
            hadamard(sums);
            for (int i = 0; i < run; i++) {
              to.set(start + i, 0, sums[i]);
            }
          }
        });
    for (int bit = 1; bit < runs; bit *= 2) {
      int gap = bit;
      workers.split(
          runs / 2,
          3L * run,
          (first, end) -> {
            long spare = ThreadScratch.panel(run, 1, to.single()).address();
            for (int pair = first; pair < end; pair++) {
              long index = 2L * pair - pair % gap;
              long low = to.at(index * run, 0);
              long high = to.at((index + gap) * run, 0);
              loops.combine(1, low, -1, high, spare, run);
              loops.combine(1, low, 1, high, low, run);
              Memory.copy(spare, high, run * to.entryBytes());
            }
          });
    }
  }

  /** Two levels at a time, after a single one if their number is odd. */
  private static void hadamard(double[] x) {
    int gap = 1;
    if (Integer.numberOfTrailingZeros(x.length) % 2 == 1) {
      for (int i = 0; i < x.length; i += 2) {
        double other = x[i + 1];
        x[i + 1] = x[i] - other;
        x[i] += other;
      }
      gap = 2;
    }
    for (; gap < x.length; gap *= 4) {
      for (int quad = 0; quad < x.length / 4; quad++) {
        int i = 4 * quad - 3 * (quad & (gap - 1));
        double a = x[i], b = x[i + gap], c = x[i + 2 * gap], d = x[i + 3 * gap];
        x[i] = (a + b) + (c + d);
        x[i + gap] = (a - b) + (c - d);
        x[i + 2 * gap] = (a + b) - (c + d);
        x[i + 3 * gap] = (a - b) - (c - d);
      }
    }
  }

  private void cover(int rows, int columns, long terms, Task task) {
    int perColumn = Math.ceilDiv(rows, RUN);
    Loops loops = engine.loops(terms * rows * columns);
    workers.split(
        Math.multiplyExact(perColumn, columns),
        (2 + terms / 4) * Math.min(rows, RUN),
        (from, to) -> {
          WeightedSum sum = new WeightedSum(loops, Math.toIntExact(terms));
          for (int run = from; run < to; run++) {
            int first = run % perColumn * RUN;
            task.run(sum, run / perColumn, first, Math.min(RUN, rows - first));
          }
        });
  }
}
