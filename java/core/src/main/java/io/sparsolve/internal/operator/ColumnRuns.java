package io.sparsolve.internal.operator;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.SelectionKernels;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Gathers the columns of a matrix that is made of equally wide parts, with one call for each part.
 */
final class ColumnRuns {
  /** Writes the listed columns of one part, counted within it. */
  interface Gatherer {
    void gather(int part, Indices local, Block out);
  }

  private ColumnRuns() {}

  static void gather(Workspace parent, Indices listed, int width, Block out, Gatherer gatherer) {
    int[] columns = listed.toArray();
    int[] order =
        IntStream.range(0, columns.length)
            .boxed()
            .sorted(Comparator.comparingInt(k -> columns[k] / width))
            .mapToInt(Integer::intValue)
            .toArray();
    int[] places = new int[order.length];
    for (int k = 0; k < order.length; k++) {
      places[order[k]] = k;
    }
    try (Workspace workspace = parent.scope()) {
      Block sorted = workspace.zeros(out.rows(), out.columns());
      Indices local =
          workspace.indices(Arrays.stream(order).map(k -> columns[k] % width).toArray());
      for (int first = 0, end; first < order.length; first = end) {
        int part = columns[order[first]] / width;
        end = first + 1;
        while (end < order.length && columns[order[end]] / width == part) {
          end++;
        }
        gatherer.gather(
            part, local.range(first, end - first), sorted.columnRange(first, end - first));
      }
      workspace
          .kernels(SelectionKernels.class)
          .gatherColumns(sorted, workspace.indices(places), out);
    }
  }
}
