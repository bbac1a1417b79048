package io.sparsolve.io.internal.output;

import io.sparsolve.HostMatrix;
import io.sparsolve.Precision;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Writes little-endian numbers to a stream. */
public final class BinaryWriter {
  private final OutputStream out;
  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);

  public BinaryWriter(OutputStream out) {
    this.out = out;
  }

  public BinaryWriter bytes(byte[] bytes) throws IOException {
    drain();
    out.write(bytes);
    return this;
  }

  public BinaryWriter ints(int... values) throws IOException {
    for (int value : values) {
      room().putInt(value);
    }
    return this;
  }

  public BinaryWriter doubles(double[] values) throws IOException {
    for (double value : values) {
      room().putDouble(value);
    }
    return this;
  }

  /** Writes all the entries of a matrix, in its own precision and the given order. */
  public BinaryWriter entries(HostMatrix matrix, HostMatrix.Order order) throws IOException {
    if (matrix.order() == order && ByteOrder.nativeOrder() == ByteOrder.LITTLE_ENDIAN) {
      drain();
      MemorySegment data = matrix.data();
      for (long at = 0; at < data.byteSize(); at += buffer.capacity()) {
        int count = (int) Math.min(buffer.capacity(), data.byteSize() - at);
        MemorySegment.copy(data, ValueLayout.JAVA_BYTE, at, buffer.array(), 0, count);
        out.write(buffer.array(), 0, count);
      }
      return this;
    }
    HostMatrix byRows = order == HostMatrix.Order.ROW_MAJOR ? matrix : matrix.transpose();
    for (int i = 0; i < byRows.rows(); i++) {
      for (int j = 0; j < byRows.columns(); j++) {
        entry(byRows, i, j);
      }
    }
    return this;
  }

  /** Writes the entries of two matrices in turn, in the order of the first. */
  public BinaryWriter pairs(HostMatrix first, HostMatrix second) throws IOException {
    boolean byRows = first.order() == HostMatrix.Order.ROW_MAJOR;
    HostMatrix left = byRows ? first : first.transpose();
    HostMatrix right = byRows ? second : second.transpose();
    for (int i = 0; i < left.rows(); i++) {
      for (int j = 0; j < left.columns(); j++) {
        entry(left, i, j);
        entry(right, i, j);
      }
    }
    return this;
  }

  /** Writes the entries of equally long arrays in turn. */
  public BinaryWriter inTurn(double[]... arrays) throws IOException {
    for (int k = 0; k < arrays[0].length; k++) {
      for (double[] values : arrays) {
        room().putDouble(values[k]);
      }
    }
    return this;
  }

  /** Hands everything written so far to the stream. */
  public void drain() throws IOException {
    out.write(buffer.array(), 0, buffer.position());
    buffer.clear();
  }

  private void entry(HostMatrix matrix, int row, int column) throws IOException {
    if (matrix.precision() == Precision.F64) {
      room().putDouble(matrix.get(row, column));
    } else {
      room().putFloat((float) matrix.get(row, column));
    }
  }

  private ByteBuffer room() throws IOException {
    if (buffer.remaining() < Double.BYTES) {
      drain();
    }
    return buffer;
  }
}
