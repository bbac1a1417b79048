package io.sparsolve.spark.internal.source;

import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.Precision;
import io.sparsolve.internal.engine.HostAllocator;
import io.sparsolve.io.internal.input.Entries;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.spark.SparkSample;
import io.sparsolve.spark.internal.executor.Survey;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;

/** The rows of one partition of an RDD. If any is sparse, so is the block. */
public record RowBlock(List<SparkSample> rows) implements Source {
  public static final String NAME = "the rows";

  /** An iterator may reuse its arrays, so they are copied. */
  public static RowBlock of(Iterator<SparkSample> samples) {
    List<SparkSample> rows = new ArrayList<>();
    samples.forEachRemaining(
        row ->
            rows.add(
                row.indices() == null
                    ? SparkSample.dense(row.label(), row.values().clone())
                    : SparkSample.sparse(
                        row.label(), row.columns(), row.indices().clone(), row.values().clone())));
    return new RowBlock(rows);
  }

  /** The matrix counts as sparse if a block is. */
  public static SourcePlan plan(List<Survey.Facts> blocks) {
    if (blocks.stream()
            .filter(block -> block.rows() > 0)
            .map(Survey.Facts::columns)
            .distinct()
            .count()
        > 1) {
      throw Inputs.invalid(NAME, "they differ in length");
    }
    return new SourcePlan(
        NAME, List.of(), Split.ROWS, blocks.stream().anyMatch(Survey.Facts::sparse), Precision.F64);
  }

  @Override
  public Piece read(Configuration hadoop, Arena arena) {
    int columns = rows.isEmpty() ? 0 : rows.getFirst().columns();
    long checksum = 0;
    for (SparkSample row : rows) {
      if (row.columns() != columns) {
        throw Inputs.invalid(NAME, "they differ in length: " + columns + " and " + row.columns());
      }
      checksum =
          1_000_003 * checksum
              + Objects.hash(
                  row.label(), Arrays.hashCode(row.indices()), Arrays.hashCode(row.values()));
    }
    double[] labels =
        rows.stream()
            .mapToDouble(SparkSample::label)
            .filter(label -> !Double.isNaN(label))
            .toArray();
    boolean sparse = rows.stream().anyMatch(row -> row.indices() != null);
    return new Piece(sparse ? sparse(columns) : dense(columns, arena), labels, true, checksum);
  }

  private HostMatrix dense(int columns, Arena arena) {
    MemorySegment entries =
        HostAllocator.allocate(arena, HostAllocator.bytesOf(rows.size(), columns, Precision.F64));
    for (int i = 0; i < rows.size(); i++) {
      MemorySegment.copy(
          rows.get(i).values(),
          0,
          entries,
          ValueLayout.JAVA_DOUBLE,
          (long) Double.BYTES * i * columns,
          columns);
    }
    return HostMatrix.wrap(
        entries, rows.size(), columns, Precision.F64, HostMatrix.Order.ROW_MAJOR);
  }

  private HostSparseMatrix sparse(int columns) {
    Entries entries = new Entries(NAME);
    for (int i = 0; i < rows.size(); i++) {
      double[] values = rows.get(i).values();
      int[] indices = rows.get(i).indices();
      if (indices != null
          && (indices.length != values.length
              || Arrays.stream(indices).anyMatch(j -> j < 0 || j >= columns))) {
        throw Inputs.invalid(
            NAME, "a sparse row needs an index from 0 to " + (columns - 1) + " for each value");
      }
      for (int k = 0; k < values.length; k++) {
        if (values[k] != 0) {
          entries.add(i, indices == null ? k : indices[k], values[k]);
        }
      }
    }
    return entries.toMatrix(rows.size(), columns, 0);
  }
}
