package io.sparsolve.spark.internal;

import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.input.Limits;
import io.sparsolve.spark.internal.executor.Survey;
import io.sparsolve.spark.internal.executor.Tile;
import io.sparsolve.spark.internal.source.SourcePlan;
import io.sparsolve.spark.internal.source.Split;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The whole matrix, pieced together from what its blocks turned out to hold.
 *
 * @param entries those that are stored
 * @param labels one for each row, or none
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Partitioning(
    int rows, int columns, long entries, List<Tile> tiles, double[] labels, boolean zeroBased) {

  static Partitioning of(SourcePlan plan, List<Survey.Facts> blocks) {
    boolean zeroBased = blocks.stream().anyMatch(Survey.Facts::zeroBased);
    boolean byRows = plan.split() == Split.ROWS;
    List<Tile> tiles = new ArrayList<>();
    int rows = 0;
    int columns = 0;
    long entries = 0;
    for (Survey.Facts block : blocks) {
      int firstRow = byRows ? rows : 0;
      if (byRows && !plan.sparse() && rows > 0 && block.rows() > 0 && block.columns() != columns) {
        throw Inputs.invalid(
            plan.name(),
            "row "
                + (rows + 1)
                + " has "
                + block.columns()
                + " columns, and those before it have "
                + columns);
      }
      // A LIBSVM block that happens to lack feature 0 has taken feature 1 for its first column.
      int firstColumn = !byRows ? columns : zeroBased && !block.zeroBased() ? 1 : 0;
      tiles.add(
          new Tile(
              new Tile.Range(firstRow, block.rows()),
              new Tile.Range(firstColumn, block.columns())));
      rows = Limits.length(plan.name(), (long) firstRow + block.rows(), "rows");
      columns = Math.max(columns, firstColumn + block.columns());
      entries += block.entries();
    }
    if (rows == 0 || columns == 0) {
      throw Inputs.invalid(plan.name(), "the matrix is empty (" + rows + "x" + columns + ")");
    }
    double[] labels = blocks.stream().flatMapToDouble(b -> Arrays.stream(b.labels())).toArray();
    if (labels.length != 0 && labels.length != rows) {
      throw Inputs.invalid(
          plan.name(), "only " + labels.length + " of the " + rows + " rows have a label");
    }
    return new Partitioning(rows, columns, entries, List.copyOf(tiles), labels, zeroBased);
  }
}
