package io.sparsolve.python.internal;

import io.sparsolve.HostMatrix;
import io.sparsolve.Precision;
import java.lang.foreign.MemorySegment;

/** The memory of a contiguous NumPy array, which Python keeps alive while Java may read it. */
public final class NumpyArray {
  private NumpyArray() {}

  /** Shares the array's memory. */
  public static HostMatrix wrap(
      long address, int rows, int columns, boolean single, boolean rowMajor) {
    Precision precision = single ? Precision.F32 : Precision.F64;
    return HostMatrix.wrap(
        segment(address, (long) rows * columns * precision.bytes()),
        rows,
        columns,
        precision,
        rowMajor ? HostMatrix.Order.ROW_MAJOR : HostMatrix.Order.COLUMN_MAJOR);
  }

  /** Returns the rows, the columns, the bytes of an entry, and 1 if rows are contiguous. */
  public static int[] layout(HostMatrix matrix) {
    int rowMajor = matrix.order() == HostMatrix.Order.ROW_MAJOR ? 1 : 0;
    return new int[] {matrix.rows(), matrix.columns(), matrix.precision().bytes(), rowMajor};
  }

  /** Copies a matrix into an array of its {@link #layout}. */
  public static void fill(long address, HostMatrix matrix) {
    segment(address, matrix.data().byteSize()).copyFrom(matrix.data());
  }

  @SuppressWarnings("restricted")
  private static MemorySegment segment(long address, long bytes) {
    return MemorySegment.ofAddress(address).reinterpret(bytes);
  }
}
