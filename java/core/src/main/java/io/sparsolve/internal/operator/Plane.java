package io.sparsolve.internal.operator;

import io.sparsolve.InvalidInputException;
import io.sparsolve.internal.engine.Block;

/** The shape of an array that is flattened column after column. A signal has a side of 1. */
record Plane(int rows, int columns) {
  /** Beyond this, the buffers of a padded complex transform would not fit in a block. */
  private static final int LARGEST = 1 << 28;

  Plane {
    if (rows < 1 || columns < 1 || (long) rows * columns > LARGEST) {
      throw new InvalidInputException(
          "a signal or image must have from 1 to %d entries, not %dx%d"
              .formatted(LARGEST, rows, columns));
    }
  }

  /** Returns the shape with a row turned into a column, which flattens alike. */
  static Plane upright(int rows, int columns) {
    Plane given = new Plane(rows, columns);
    return rows == 1 ? new Plane(given.size(), 1) : given;
  }

  int size() {
    return rows * columns;
  }

  Plane transpose() {
    return new Plane(/* rows= */ columns, /* columns= */ rows);
  }

  /** Returns the number of halvings that bring the size to 1, and at least 1. */
  int depth() {
    return Math.max(1, Integer.SIZE - Integer.numberOfLeadingZeros(size() - 1));
  }

  /** Views a vector as this array, or as the given one of several that follow each other. */
  Block view(Block vector, int part) {
    return vector.spread((long) part * size(), rows, columns, rows);
  }
}
