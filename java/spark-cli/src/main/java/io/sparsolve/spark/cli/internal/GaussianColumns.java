package io.sparsolve.spark.cli.internal;

import io.sparsolve.HostMatrix;
import io.sparsolve.Precision;
import io.sparsolve.internal.engine.HostAllocator;
import io.sparsolve.spark.internal.source.Piece;
import io.sparsolve.spark.internal.source.Source;
import io.sparsolve.spark.internal.source.SourcePlan;
import io.sparsolve.spark.internal.source.Split;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.hadoop.conf.Configuration;

/** A block of the demo's matrix, which an executor generates from a seed for each column. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record GaussianColumns(int rows, long[] seeds, Precision precision) implements Source {
  static SourcePlan plan(int rows, long[] seeds, Precision precision, int blocks) {
    int count = Math.min(blocks, seeds.length);
    List<Source> sources = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      int from = (int) Split.start(seeds.length, k, count);
      int to = (int) Split.start(seeds.length, k + 1, count);
      sources.add(new GaussianColumns(rows, Arrays.copyOfRange(seeds, from, to), precision));
    }
    return new SourcePlan("the demo", sources, Split.COLUMNS, false, precision);
  }

  @Override
  public Piece read(Configuration hadoop, Arena arena) {
    long bytes = HostAllocator.bytesOf(rows, seeds.length, precision);
    HostMatrix block =
        HostMatrix.wrap(
            HostAllocator.allocate(arena, bytes),
            rows,
            seeds.length,
            precision,
            HostMatrix.Order.COLUMN_MAJOR);
    for (int j = 0; j < seeds.length; j++) {
      SplittableRandom random = new SplittableRandom(seeds[j]);
      for (int i = 0; i < rows; i++) {
        block.set(i, j, random.nextGaussian());
      }
    }
    return Piece.dense(block, 0);
  }
}
