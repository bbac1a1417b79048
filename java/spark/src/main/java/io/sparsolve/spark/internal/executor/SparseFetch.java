package io.sparsolve.spark.internal.executor;

import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.io.internal.input.Entries;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** As {@link DenseFetch}, for sparse blocks: only stored entries travel. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record SparseFetch(List<Tile> tiles, int[] columns) implements Work<SparseFetch.Columns> {
  /** The entries, with their positions in the list and rows as the block counts them. */
  public record Columns(int[] positions, int[] rows, double[] values) implements Serializable {}

  @Override
  public Columns on(Resident block, int index) {
    int[] own = tiles.get(index).ownColumns(columns);
    if (own.length == 0) {
      return new Columns(new int[0], new int[0], new double[0]);
    }
    HostSparseMatrix found = block.operator().sparseColumns(own);
    if (found == null) {
      // Among an RDD's sparse partitions there may be one of dense rows alone.
      double[][] dense = new DenseFetch(tiles, columns).on(block, index);
      found = Entries.nonZeros("the working set", HostMatrix.ofRows(dense));
    }
    int[] listed = tiles.get(index).positionsIn(columns);
    int[] positions = new int[found.values().length];
    for (int k = 0; k < listed.length; k++) {
      Arrays.fill(positions, found.rowStarts()[k], found.rowStarts()[k + 1], listed[k]);
    }
    return new Columns(positions, found.columnIndices(), found.values());
  }
}
