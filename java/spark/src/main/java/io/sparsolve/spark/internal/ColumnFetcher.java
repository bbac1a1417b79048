package io.sparsolve.spark.internal;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.io.internal.input.Limits;
import io.sparsolve.spark.internal.executor.DenseFetch;
import io.sparsolve.spark.internal.executor.Placement;
import io.sparsolve.spark.internal.executor.SparseFetch;
import io.sparsolve.spark.internal.executor.Tile;
import java.util.Arrays;
import java.util.List;

/** Brings chosen columns to the driver, for its working set. */
final class ColumnFetcher {
  private final ClusterMatrix matrix;
  private final Placement placement;
  private final int jobEntries;
  private final List<Tile> tiles;

  ColumnFetcher(ClusterMatrix matrix, Placement placement, int jobEntries) {
    this.matrix = matrix;
    this.placement = placement;
    this.jobEntries = jobEntries;
    tiles = matrix.layout().tiles();
  }

  /** Writes columns of a dense matrix to those of {@code out}. */
  void dense(int[] columns, Block out) {
    int batch = Math.max(1, jobEntries / matrix.rows());
    for (int first = 0; first < columns.length; first += batch) {
      int[] wanted = Arrays.copyOfRange(columns, first, Math.min(columns.length, first + batch));
      List<double[][]> parts = matrix.jobs().run(new DenseFetch(tiles, wanted), placement);
      for (int block = 0; block < tiles.size(); block++) {
        Tile.Range rows = tiles.get(block).rows();
        int[] positions = tiles.get(block).positionsIn(wanted);
        for (int k = 0; k < positions.length; k++) {
          out.view(rows.first(), rows.count(), first + positions[k], 1).write(parts.get(block)[k]);
        }
      }
      matrix.traffic().addFetch((long) Double.BYTES * wanted.length * matrix.rows());
    }
  }

  /** Writes columns of a sparse matrix to those of {@code out}. */
  void expand(int[] columns, Block out) {
    HostSparseMatrix found = sparse(columns);
    double[] column = new double[matrix.rows()];
    for (int k = 0; k < columns.length; k++) {
      Arrays.fill(column, 0);
      for (int at = found.rowStarts()[k]; at < found.rowStarts()[k + 1]; at++) {
        column[found.columnIndices()[at]] = found.values()[at];
      }
      out.column(k).write(column);
    }
  }

  /** Returns columns of a sparse matrix as rows. Its blocks lie one below another. */
  HostSparseMatrix sparse(int[] columns) {
    int[] starts = new int[columns.length + 1];
    if (columns.length == 0) {
      return HostSparseMatrix.ofCompressedRows(0, matrix.rows(), starts, new int[0], new double[0]);
    }
    List<SparseFetch.Columns> parts = matrix.jobs().run(new SparseFetch(tiles, columns), placement);
    long total = parts.stream().mapToLong(part -> part.values().length).sum();
    int entries = Limits.length("the working set", total, "entries");
    parts.forEach(part -> Arrays.stream(part.positions()).forEach(k -> starts[k + 1]++));
    for (int k = 0; k < columns.length; k++) {
      starts[k + 1] += starts[k];
    }
    int[] next = starts.clone();
    int[] rows = new int[entries];
    double[] values = new double[entries];
    for (int block = 0; block < tiles.size(); block++) {
      SparseFetch.Columns part = parts.get(block);
      int firstRow = tiles.get(block).rows().first();
      for (int at = 0; at < part.values().length; at++) {
        rows[next[part.positions()[at]]] = firstRow + part.rows()[at];
        values[next[part.positions()[at]]++] = part.values()[at];
      }
    }
    matrix.traffic().addFetch(total * (2 * Integer.BYTES + Double.BYTES));
    return HostSparseMatrix.ofCompressedRows(columns.length, matrix.rows(), starts, rows, values);
  }
}
