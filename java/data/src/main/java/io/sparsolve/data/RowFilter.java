package io.sparsolve.data;

import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.MatrixData;
import io.sparsolve.io.internal.input.Inputs;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Collects the rows with missing values, and either refuses the first or leaves them all out. */
final class RowFilter {
  private final String source;
  private final int rows;
  private final boolean drop;
  private final BitSet missing = new BitSet();
  private int firstRow = Integer.MAX_VALUE;
  private String firstPlace = "";

  RowFilter(String source, int rows, boolean drop) {
    this.source = source;
    this.rows = rows;
    this.drop = drop;
  }

  void add(BitSet rowsWithout, IntFunction<String> placeOfRow) {
    int first = rowsWithout.nextSetBit(0);
    if (first >= 0 && first < firstRow) {
      firstRow = first;
      firstPlace = placeOfRow.apply(first);
    }
    missing.or(rowsWithout);
  }

  /** Adds the rows of a matrix that hold NaN in one of the listed columns. */
  void add(MatrixData matrix, int[] columns) {
    BitSet found = new BitSet();
    BitSet listed = new BitSet();
    Arrays.stream(columns).forEach(listed::set);
    IntUnaryOperator firstNaN =
        switch (matrix) {
          case HostMatrix dense ->
              row ->
                  Arrays.stream(columns)
                      .filter(j -> Double.isNaN(dense.get(row, j)))
                      .findFirst()
                      .orElse(-1);
          case HostSparseMatrix sparse ->
              row ->
                  IntStream.range(sparse.rowStarts()[row], sparse.rowStarts()[row + 1])
                      .filter(k -> Double.isNaN(sparse.values()[k]))
                      .map(k -> sparse.columnIndices()[k])
                      .filter(listed::get)
                      .findFirst()
                      .orElse(-1);
        };
    IntStream.range(0, rows).filter(row -> firstNaN.applyAsInt(row) >= 0).forEach(found::set);
    add(found, row -> source + ": row " + (row + 1) + ", column " + (firstNaN.applyAsInt(row) + 1));
  }

  /** Returns the complete rows. */
  int[] kept(Consumer<String> warnings) {
    int count = missing.cardinality();
    if (count == rows) {
      throw Inputs.invalid(firstPlace, "the value is missing, and no row is complete");
    }
    if (count > 0 && !drop) {
      String those = count == 1 ? "this row" : "the " + count + " incomplete rows";
      throw Inputs.invalid(firstPlace, "the value is missing; --drop-missing leaves out " + those);
    }
    if (count > 0) {
      warnings.accept(source + ": left out " + count + " of " + rows + " rows for missing values");
    }
    return IntStream.range(0, rows).filter(row -> !missing.get(row)).toArray();
  }
}
