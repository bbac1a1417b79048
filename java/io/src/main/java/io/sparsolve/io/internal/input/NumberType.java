package io.sparsolve.io.internal.input;

import io.sparsolve.HostMatrix;
import io.sparsolve.Precision;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/** The real types that binary files store. */
public enum NumberType {
  INT8(1),
  UINT8(1),
  INT16(2),
  UINT16(2),
  INT32(4),
  UINT32(4),
  INT64(8),
  UINT64(8),
  FLOAT16(2),
  FLOAT32(4),
  FLOAT64(8),
  /** The 80-bit long double of x86, padded to 16 bytes. */
  EXTENDED(16),
  /** IEEE 754 binary128, the long double of other 64-bit processors. */
  FLOAT128(16);

  private static final int CHUNK = 1 << 13;
  private static final int WIDE_BIAS = 16383;

  private final int bytes;

  NumberType(int bytes) {
    this.bytes = bytes;
  }

  public int bytes() {
    return bytes;
  }

  /** Returns the precision in which a matrix of this type is held. */
  public Precision precision() {
    return this == FLOAT32 || this == FLOAT16 ? Precision.F32 : Precision.F64;
  }

  /** Fills a matrix, in the order of its memory, from a stream. */
  public void fill(InputStream in, ByteOrder order, HostMatrix matrix) throws IOException {
    MemorySegment data = matrix.data();
    boolean single = matrix.precision() == Precision.F32;
    read(
        in,
        order,
        (long) matrix.rows() * matrix.columns(),
        (at, values, count) -> {
          if (single) {
            for (int k = 0; k < count; k++) {
              data.setAtIndex(ValueLayout.JAVA_FLOAT, at + k, (float) values[k]);
            }
          } else {
            MemorySegment.copy(values, 0, data, ValueLayout.JAVA_DOUBLE, at * Double.BYTES, count);
          }
        });
  }

  /** Fills the parts of a matrix from a stream in which they take turns. */
  public void fill(InputStream in, ByteOrder order, List<HostMatrix> parts) throws IOException {
    HostMatrix first = parts.getFirst();
    if (parts.size() == 1) {
      fill(in, order, first);
      return;
    }
    boolean single = first.precision() == Precision.F32;
    read(
        in,
        order,
        2L * first.rows() * first.columns(),
        (at, values, count) -> {
          for (int part = 0; part < 2; part++) {
            MemorySegment data = parts.get(part).data();
            for (int k = 0; k < count / 2; k++) {
              if (single) {
                data.setAtIndex(ValueLayout.JAVA_FLOAT, at / 2 + k, (float) values[2 * k + part]);
              } else {
                data.setAtIndex(ValueLayout.JAVA_DOUBLE, at / 2 + k, values[2 * k + part]);
              }
            }
          }
        });
  }

  /** Reads so many entries of each of one or two parts that take turns. */
  public List<double[]> readParts(InputStream in, ByteOrder order, int count, int parts)
      throws IOException {
    if (parts == 1) {
      return List.of(readDoubles(in, order, count));
    }
    double[] real = new double[count];
    double[] imaginary = new double[count];
    read(
        in,
        order,
        2L * count,
        (at, values, n) -> {
          for (int k = 0; k < n / 2; k++) {
            real[(int) (at / 2) + k] = values[2 * k];
            imaginary[(int) (at / 2) + k] = values[2 * k + 1];
          }
        });
    return List.of(real, imaginary);
  }

  public double[] readDoubles(InputStream in, ByteOrder order, int count) throws IOException {
    double[] all = new double[count];
    read(in, order, count, (at, values, n) -> System.arraycopy(values, 0, all, (int) at, n));
    return all;
  }

  /** Reads sizes or positions. Whatever is not a non-negative {@code int} becomes -1. */
  public int[] readIndices(InputStream in, ByteOrder order, int count) throws IOException {
    int[] all = new int[count];
    read(
        in,
        order,
        count,
        (at, values, n) -> {
          for (int k = 0; k < n; k++) {
            int index = (int) values[k];
            all[(int) at + k] = index == values[k] && index >= 0 ? index : -1;
          }
        });
    return all;
  }

  private interface Sink {
    void accept(long position, double[] values, int count);
  }

  private void read(InputStream in, ByteOrder order, long count, Sink sink) throws IOException {
    double[] values = new double[(int) Math.min(CHUNK, count)];
    byte[] raw = new byte[values.length * bytes];
    ByteBuffer buffer = ByteBuffer.wrap(raw).order(order);
    for (long done = 0; done < count; done += values.length) {
      int n = (int) Math.min(values.length, count - done);
      if (in.readNBytes(raw, 0, n * bytes) < n * bytes) {
        throw new EOFException();
      }
      if (this == FLOAT64) {
        buffer.asDoubleBuffer().get(values, 0, n);
      } else {
        for (int k = 0; k < n; k++) {
          values[k] = get(buffer, k * bytes);
        }
      }
      sink.accept(done, values, n);
    }
  }

  private double get(ByteBuffer buffer, int at) {
    return switch (this) {
      case INT8 -> buffer.get(at);
      case UINT8 -> Byte.toUnsignedInt(buffer.get(at));
      case INT16 -> buffer.getShort(at);
      case UINT16 -> buffer.getChar(at);
      case INT32 -> buffer.getInt(at);
      case UINT32 -> (double) Integer.toUnsignedLong(buffer.getInt(at));
      case INT64 -> (double) buffer.getLong(at);
      case UINT64 -> unsigned(buffer.getLong(at));
      case FLOAT16 -> Float.float16ToFloat(buffer.getShort(at));
      case FLOAT32 -> buffer.getFloat(at);
      case FLOAT64 -> buffer.getDouble(at);
      case EXTENDED, FLOAT128 -> {
        boolean little = buffer.order() == ByteOrder.LITTLE_ENDIAN;
        long low = buffer.getLong(little ? at : at + 8);
        long high = buffer.getLong(little ? at + 8 : at);
        yield this == EXTENDED
            ? wide((int) high, low)
            : wide(
                (int) (high >>> 48),
                1L << 63 | high << 16 >>> 1 | low >>> 49 | (low << 15 == 0 ? 0 : 1));
      }
    };
  }

  /** Converts a sign and 15-bit exponent, and a significand with its leading one. */
  private static double wide(int signAndExponent, long significand) {
    int exponent = signAndExponent & 0x7fff;
    double magnitude =
        exponent == 0x7fff && significand << 1 != 0
            ? Double.NaN
            : Math.scalb(unsigned(significand), exponent - WIDE_BIAS - 63);
    return (signAndExponent & 0x8000) == 0 ? magnitude : -magnitude;
  }

  private static double unsigned(long bits) {
    // Keeping the lowest bit makes the halved value round as the whole one would.
    return bits >= 0 ? (double) bits : 2 * (double) (bits >>> 1 | (bits & 1));
  }
}
