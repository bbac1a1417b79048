package io.sparsolve.cpu.internal;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.host.internal.Memory;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.engine.SparseBlock;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.ScatterKernels;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

final class CpuScatterKernels implements ScatterKernels {
  /** A chunk of rows gets sums of its own only if it adds this many entries to each. */
  private static final int LEAST_PER_SUM = 8;

  private static final int MOST_CHUNKS = 16;

  /** The wanted entries of one run: their positions, the slots of their columns, their values. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Found(int[] entries, int[] slots, double[] values) {}

  private final CpuEngine engine;
  private final Workers workers;

  CpuScatterKernels(CpuEngine engine) {
    this.engine = engine;
    workers = engine.workers();
  }

  /** The chunks depend on the matrix alone, so no sum depends on the threads. */
  @Override
  public void multiplyAdjoint(SparseBlock a, Block y, Block x, @Nullable Block squares) {
    Shapes.require(y, a.rows(), 1);
    Shapes.require(x, a.columns(), 1);
    Shapes.same(x, squares == null ? x : squares);
    HostSparseMatrix host = a.host();
    double[] weights = y.toArray();
    int chunks =
        Math.clamp(
            host.values().length / ((long) LEAST_PER_SUM * a.columns() + Workers.GRAIN),
            1,
            MOST_CHUNKS);
    // A column's sum and its square lie side by side, in one cache line, and are always doubles.
    int width = squares == null ? 1 : 2;
    int padding = Double.BYTES / x.precision().bytes();
    try (Workspace scratch = engine.call()) {
      Panel sums = Panel.of(scratch.block(a.columns(), chunks * width * padding));
      long chunkBytes = (long) a.columns() * width * Double.BYTES;
      workers.run(
          chunks,
          chunk -> {
            long own = sums.address() + chunk * chunkBytes;
            Memory.ALL.asSlice(own, chunkBytes).fill((byte) 0);
            int end = (int) ((chunk + 1L) * a.rows() / chunks);
            for (int i = (int) ((long) chunk * a.rows() / chunks); i < end; i++) {
              if (width == 1) {
                addRow(host, i, weights[i], own);
              } else {
                addRowWithSquares(host, i, weights[i], own);
              }
            }
          });
      addUp(sums.address(), chunks, width, Panel.of(x));
      if (squares != null) {
        addUp(sums.address() + Double.BYTES, chunks, width, Panel.of(squares));
      }
    }
  }

  @Override
  public HostSparseMatrix columns(SparseBlock a, int[] columns) {
    HostSparseMatrix host = a.host();
    // The bits fit in the first-level cache, and spare most entries a look at the larger table.
    long[] wanted = new long[Math.ceilDiv(a.columns(), Long.SIZE)];
    int[] slots = new int[a.columns()];
    for (int k = 0; k < columns.length; k++) {
      wanted[columns[k] / Long.SIZE] |= 1L << columns[k];
      slots[columns[k]] = k;
    }
    int entries = host.values().length;
    Found[] found = new Found[Math.ceilDiv(entries, Workers.GRAIN)];
    workers.split(
        found.length,
        Workers.GRAIN,
        (from, to) -> {
          int[] buffer = new int[Math.min(entries, Workers.GRAIN)];
          for (int run = from; run < to; run++) {
            int first = run * Workers.GRAIN;
            int count =
                find(
                    host.columnIndices(),
                    first,
                    Math.min(Workers.GRAIN, entries - first),
                    wanted,
                    buffer);
            found[run] = describe(host, Arrays.copyOf(buffer, count), slots);
          }
        });
    return collect(host, found, columns.length);
  }

  private static void addRow(HostSparseMatrix a, int row, double weight, long sums) {
    int[] indices = a.columnIndices();
    double[] values = a.values();
    for (int k = a.rowStarts()[row], end = a.rowStarts()[row + 1]; k < end; k++) {
      add(sums, indices[k], weight * values[k]);
    }
  }

  private static void addRowWithSquares(HostSparseMatrix a, int row, double weight, long sums) {
    int[] indices = a.columnIndices();
    double[] values = a.values();
    for (int k = a.rowStarts()[row], end = a.rowStarts()[row + 1]; k < end; k++) {
      add(sums, 2L * indices[k], weight * values[k]);
      add(sums, 2L * indices[k] + 1, values[k] * values[k]);
    }
  }

  private static void add(long sums, long index, double term) {
    Memory.set(false, sums, index, Memory.get(false, sums, index) + term);
  }

  private void addUp(long sums, int chunks, int width, Panel out) {
    workers.split(
        out.rows(),
        chunks,
        (from, to) -> {
          for (int j = from; j < to; j++) {
            double sum = 0;
            for (long chunk = 0; chunk < chunks; chunk++) {
              sum += Memory.get(false, sums, (chunk * out.rows() + j) * width);
            }
            out.set(j, 0, sum);
          }
        });
  }

  /** Lists the entries in wanted columns, without a branch that would be mispredicted. */
  private static int find(int[] indices, int first, int length, long[] wanted, int[] out) {
    int count = 0;
    for (int k = first; k < first + length; k++) {
      int column = indices[k];
      out[count] = k;
      count += (int) (wanted[column >>> 6] >>> column) & 1;
    }
    return count;
  }

  private static Found describe(HostSparseMatrix a, int[] entries, int[] slots) {
    Found found = new Found(entries, new int[entries.length], new double[entries.length]);
    for (int k = 0; k < entries.length; k++) {
      found.slots()[k] = slots[a.columnIndices()[entries[k]]];
      found.values()[k] = a.values()[entries[k]];
    }
    return found;
  }

  private static HostSparseMatrix collect(HostSparseMatrix a, Found[] found, int count) {
    int[] starts = new int[count + 1];
    for (Found run : found) {
      for (int slot : run.slots()) {
        starts[slot + 1]++;
      }
    }
    for (int slot = 0; slot < count; slot++) {
      starts[slot + 1] += starts[slot];
    }
    int[] next = starts.clone();
    int[] rows = new int[starts[count]];
    double[] values = new double[rows.length];
    int row = 0;
    for (Found run : found) {
      for (int k = 0; k < run.entries().length; k++) {
        while (run.entries()[k] >= a.rowStarts()[row + 1]) {
          row++;
        }
        int at = next[run.slots()[k]]++;
        rows[at] = row;
        values[at] = run.values()[k];
      }
    }
    return HostSparseMatrix.ofCompressedRows(count, a.rows(), starts, rows, values);
  }
}
