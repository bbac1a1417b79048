package io.sparsolve.cpu.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Shapes;
import java.util.function.DoubleBinaryOperator;

/** Cuts blocks into contiguous runs and hands them to the threads. */
final class Runs {
  /** Work on {@code length} entries of one column, from row {@code first}. */
  interface Task {
    void run(int column, long first, int length);
  }

  /** Writes the figures of one run to {@code figures}. */
  interface Measure {
    void run(int column, long first, int length, double[] figures);
  }

  /** Fixed, so that sums come out the same on any number of threads. */
  private static final int LENGTH = 4096;

  private final Workers workers;
  private final long entryCost;

  Runs(CpuEngine engine) {
    this(engine, 1);
  }

  /**
   * For work that takes {@code entryCost} times as long as a sum, and so is worth sharing sooner.
   */
  Runs(CpuEngine engine, int entryCost) {
    workers = engine.workers();
    this.entryCost = entryCost;
  }

  /** Covers blocks of one shape. If all are packed, they count as one long column. */
  void entrywise(Task task, Block first, Block... others) {
    Shapes.same(first, others);
    boolean packed = first.isPacked();
    for (Block other : others) {
      packed &= other.isPacked();
    }
    if (packed) {
      cover(first.size(), 1, task);
    } else {
      byColumn(first, task);
    }
  }

  /** Covers a block with runs that each lie in one column. */
  void byColumn(Block shape, Task task) {
    cover(shape.rows(), shape.columns(), task);
  }

  /** Merges the figures of each column's runs, in order, into that column of {@code out}. */
  void reduce(Block shape, DoubleBinaryOperator merge, Block out, Measure measure) {
    int rows = shape.rows();
    int count = out.rows();
    int perColumn = Math.max(1, Math.ceilDiv(rows, LENGTH));
    Panel result = Panel.of(out);
    double[][] partial = new double[perColumn == 1 ? 0 : perColumn * shape.columns()][count];
    workers.split(
        perColumn * shape.columns(),
        entryCost * Math.min(rows, LENGTH),
        (from, to) -> {
          double[] own = new double[count];
          for (int run = from; run < to; run++) {
            int first = run % perColumn * LENGTH;
            double[] figures = perColumn == 1 ? own : partial[run];
            measure.run(run / perColumn, first, Math.min(LENGTH, rows - first), figures);
            for (int k = 0; perColumn == 1 && k < count; k++) {
              result.set(k, run, figures[k]);
            }
          }
        });
    for (int start = 0; start < partial.length; start += perColumn) {
      for (int k = 0; k < count; k++) {
        double merged = 0;
        for (int run = start; run < start + perColumn; run++) {
          merged = merge.applyAsDouble(merged, partial[run][k]);
        }
        result.set(k, start / perColumn, merged);
      }
    }
  }

  private void cover(long rows, int columns, Task task) {
    int perColumn = Math.toIntExact(Math.ceilDiv(rows, LENGTH));
    workers.split(
        Math.multiplyExact(perColumn, columns),
        entryCost * Math.min(rows, LENGTH),
        (from, to) -> {
          for (int run = from; run < to; run++) {
            long first = (long) (run % perColumn) * LENGTH;
            task.run(run / perColumn, first, (int) Math.min(LENGTH, rows - first));
          }
        });
  }
}
