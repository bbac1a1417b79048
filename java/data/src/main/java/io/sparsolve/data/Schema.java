package io.sparsolve.data;

import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * How the columns of a file became features, so that new data can be read in the same way.
 *
 * @param columns the columns that were used; empty if each column of a nameless file is a feature
 * @param named whether the names come from a header; otherwise column k is called xk
 * @param sourceWidth the number of columns in the file, with the target and the ignored ones
 * @param base the number of the first column of a LIBSVM file, or else {@link #NO_BASE}
 */
record Schema(List<InputColumn> columns, boolean named, int sourceWidth, int base) {
  static final int NO_BASE = -1;

  /** Returns the schema of a file whose columns have no names and are all features. */
  static Schema positional(int width, int base) {
    return new Schema(List.of(), false, width, base);
  }

  boolean zeroBased() {
    return base == 0;
  }

  /** Returns the columns that were used, in the order of their features. */
  List<InputColumn> inputs() {
    return columns.isEmpty()
        ? IntStream.range(0, sourceWidth).mapToObj(j -> InputColumn.numeric(nameAt(j))).toList()
        : columns;
  }

  /** Returns the name of the column at a 0-based position of a file without a header. */
  String nameAt(int position) {
    return "x" + (zeroBased() ? position : position + 1);
  }

  int features() {
    return columns.isEmpty() ? sourceWidth : columns.stream().mapToInt(InputColumn::width).sum();
  }

  List<String> featureNames() {
    if (!columns.isEmpty()) {
      return columns.stream().flatMap(column -> column.featureNames().stream()).toList();
    }
    // Made on demand: a LIBSVM file may have millions of features, and few are ever named.
    return new AbstractList<>() {
      @Override
      public String get(int feature) {
        return nameAt(Objects.checkIndex(feature, sourceWidth));
      }

      @Override
      public int size() {
        return sourceWidth;
      }
    };
  }
}
