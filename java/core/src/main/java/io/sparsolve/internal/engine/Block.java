package io.sparsolve.internal.engine;

import io.sparsolve.HostMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.Matrix;
import io.sparsolve.Precision;
import io.sparsolve.internal.operator.DenseOperator;
import io.sparsolve.internal.operator.Operator;
import io.sparsolve.internal.operator.OperatorSource;
import java.lang.foreign.MemorySegment;
import java.util.Objects;

/**
 * A dense matrix on a backend, or a view of part of one. Storage is column-major with a stride; a
 * transposed view, which is also how row-major data arrives, is accepted only by the kernels that
 * say so.
 */
public final class Block implements Matrix, OperatorSource {
  private final Allocation allocation;
  private final long offset;
  private final int rows;
  private final int columns;
  private final int stride;
  private final boolean transposed;
  private final Precision sourcePrecision;

  private Block(
      Allocation allocation,
      long offset,
      int rows,
      int columns,
      int stride,
      boolean transposed,
      Precision sourcePrecision) {
    this.allocation = allocation;
    this.offset = offset;
    this.rows = rows;
    this.columns = columns;
    this.stride = stride;
    this.transposed = transposed;
    this.sourcePrecision = sourcePrecision;
  }

  static Block packed(Allocation allocation, int rows, int columns, Precision sourcePrecision) {
    return new Block(allocation, 0, rows, columns, Math.max(rows, 1), false, sourcePrecision);
  }

  public static Block of(Matrix matrix) {
    if (matrix instanceof Block block) {
      return block;
    }
    throw new InvalidInputException("a matrix must come from a backend");
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int columns() {
    return columns;
  }

  /** Returns the number of entries. */
  public long size() {
    return (long) rows * columns;
  }

  @Override
  public Engine backend() {
    return allocation.engine;
  }

  public Precision precision() {
    return allocation.engine.precision();
  }

  @Override
  public double roundoff() {
    return Math.max(sourcePrecision.epsilon(), precision().epsilon());
  }

  /** Returns the address of entry (0, 0). For kernels only. */
  public long address() {
    return allocation.address() + offset * precision().bytes();
  }

  /** Returns the entries from one column to the next; if transposed, from one row to the next. */
  public int stride() {
    return stride;
  }

  public boolean isTransposed() {
    return transposed;
  }

  /** Says whether the entries lie column after column with no gaps. */
  public boolean isPacked() {
    return !transposed && (stride == rows || columns <= 1);
  }

  /** Returns the transpose as a view. That of a contiguous vector is an ordinary block again. */
  public Block transpose() {
    if (!transposed && (columns == 1 || (rows == 1 && stride == 1))) {
      return new Block(
          allocation, offset, columns, rows, Math.max(columns, 1), false, sourcePrecision);
    }
    return new Block(allocation, offset, columns, rows, stride, !transposed, sourcePrecision);
  }

  public Block view(int firstRow, int rowCount, int firstColumn, int columnCount) {
    Objects.checkFromIndexSize(firstRow, rowCount, rows);
    Objects.checkFromIndexSize(firstColumn, columnCount, columns);
    long shift =
        transposed
            ? (long) firstRow * stride + firstColumn
            : (long) firstColumn * stride + firstRow;
    return new Block(
        allocation, offset + shift, rowCount, columnCount, stride, transposed, sourcePrecision);
  }

  public Block rowRange(int first, int count) {
    return view(first, count, 0, columns);
  }

  public Block columnRange(int first, int count) {
    return view(0, rows, first, count);
  }

  public Block row(int index) {
    return rowRange(index, 1);
  }

  public Block column(int index) {
    return columnRange(index, 1);
  }

  /** Views the first entries of a packed block in another shape. */
  public Block reshape(int newRows, int newColumns) {
    if (!isPacked() || newRows < 0 || newColumns < 0 || (long) newRows * newColumns > size()) {
      throw new IllegalArgumentException(
          "cannot view " + this + " as " + newRows + "x" + newColumns);
    }
    return new Block(
        allocation, offset, newRows, newColumns, Math.max(newRows, 1), false, sourcePrecision);
  }

  /** Views the diagonal as a row. */
  public Block diagonal() {
    return new Block(
        allocation, offset, 1, Math.min(rows, columns), stride + 1, false, sourcePrecision);
  }

  /**
   * Views entries of a packed block, from entry {@code first} on, as columns {@code step} apart.
   */
  public Block spread(long first, int newRows, int newColumns, int step) {
    long end = first + (newColumns - 1L) * step + newRows;
    Shapes.check(isPacked() && first >= 0 && newRows <= step && end <= size(), "the view must fit");
    return new Block(allocation, offset + first, newRows, newColumns, step, false, sourcePrecision);
  }

  /** Uploads entries, listed column after column, into a packed block. */
  public void write(double... entries) {
    if (!isPacked() || entries.length != size()) {
      throw new IllegalArgumentException("cannot write " + entries.length + " entries to " + this);
    }
    Transfers.upload(backend(), MemorySegment.ofArray(entries), Precision.F64, address());
  }

  /** Downloads a 1×1 block. Like every download, this waits for the device. */
  public double scalar() {
    Shapes.require(this, 1, 1);
    return toArray()[0];
  }

  @Override
  public double[] toArray() {
    if (transposed || size() > Integer.MAX_VALUE - 8) {
      return toHost().toArray();
    }
    double[] entries = new double[(int) size()];
    if (precision() == Precision.F64) {
      download(MemorySegment.ofArray(entries));
    } else {
      float[] singles = new float[entries.length];
      download(MemorySegment.ofArray(singles));
      for (int i = 0; i < entries.length; i++) {
        entries[i] = singles[i];
      }
    }
    return entries;
  }

  @Override
  public HostMatrix toHost() {
    HostMatrix.Order order =
        transposed ? HostMatrix.Order.ROW_MAJOR : HostMatrix.Order.COLUMN_MAJOR;
    HostMatrix host = HostMatrix.zeros(rows, columns, precision(), order);
    download(host.data());
    return host;
  }

  @Override
  public Operator bind(Workspace workspace, int width) {
    return new DenseOperator(this);
  }

  @Override
  public String toString() {
    return rows + "x" + columns + (transposed ? " transposed block" : " block");
  }

  private void download(MemorySegment target) {
    long run = transposed ? columns : rows;
    long runs = transposed ? rows : columns;
    long bytes = precision().bytes();
    if (size() == 0) {
      return;
    }
    try (var _ = backend().calls.enter()) {
      if (run == stride || runs == 1) {
        backend().storage().download(address(), size() * bytes, size() * bytes, 1, target);
      } else {
        backend().storage().download(address(), run * bytes, stride * bytes, runs, target);
      }
    }
  }
}
