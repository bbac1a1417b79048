package io.sparsolve.io.internal.numpy;

import io.sparsolve.HostMatrix;
import io.sparsolve.HostMatrix.Order;
import io.sparsolve.Precision;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.input.LoadedMatrix;
import io.sparsolve.io.internal.input.MappedFiles;
import io.sparsolve.io.internal.input.NumberType;
import io.sparsolve.io.internal.input.Shape;
import io.sparsolve.io.internal.output.BinaryWriter;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads and writes .npy files. */
public final class NpyFormat {
  /** The long doubles looked at to tell which processor's they are. */
  private static final int SAMPLED = 4096;

  private NpyFormat() {}

  /** Maps native floats and doubles without touching them, and converts every other real type. */
  public static LoadedMatrix read(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(Inputs.content(file))) {
      NpyHeader header = NpyHeader.read(file, in);
      NumberType type = header.type(file);
      long held = Files.size(Inputs.content(file)) - header.length();
      Shape shape = Shape.of(file, header.shape());
      if ((type != NumberType.FLOAT64 && type != NumberType.FLOAT32)
          || header.byteOrder() != ByteOrder.nativeOrder()
          || header.length() % type.bytes() != 0) {
        return convert(file, header, in, held);
      }
      long bytes = shape.bytesWithin(file, type, held);
      MemorySegment data = MappedFiles.map(Inputs.content(file)).asSlice(header.length(), bytes);
      return new LoadedMatrix(
          HostMatrix.wrap(
              data, (int) shape.rows(), (int) shape.columns(), type.precision(), order(header)),
          shape.isVector());
    }
  }

  /** Reads the data after a header from a stream that has at most {@code held} bytes left. */
  static LoadedMatrix convert(Object source, NpyHeader header, InputStream stream, long held)
      throws IOException {
    InputStream in = new BufferedInputStream(stream);
    NumberType type = header.type(source);
    if (type == NumberType.EXTENDED && !isExtended(in, header.byteOrder())) {
      type = NumberType.FLOAT128;
    }
    Shape shape = Shape.folded(header.shape());
    shape.bytesWithin(source, type, held);
    HostMatrix matrix = shape.allocate(source, type.precision(), order(header));
    type.fill(in, header.byteOrder(), matrix);
    return new LoadedMatrix(matrix, shape.isVector());
  }

  /** Writes a matrix in its own precision and order, or a column as a one-dimensional array. */
  public static void write(OutputStream out, HostMatrix matrix, boolean vector) throws IOException {
    String type = matrix.precision() == Precision.F64 ? "<f8" : "<f4";
    boolean fortran = matrix.order() == Order.COLUMN_MAJOR;
    byte[] header =
        vector
            ? NpyHeader.encode(type, false, matrix.rows())
            : NpyHeader.encode(type, fortran, matrix.rows(), matrix.columns());
    new BinaryWriter(out).bytes(header).entries(matrix, matrix.order()).drain();
  }

  private static Order order(NpyHeader header) {
    return header.fortranOrder() ? Order.COLUMN_MAJOR : Order.ROW_MAJOR;
  }

  /**
   * NumPy calls two formats {@code f16}. An x86 number is zero, or has its leading bit set and an
   * exponent that fits a double; in a binary128 those bits are the middle of the fraction.
   */
  private static boolean isExtended(InputStream in, ByteOrder order) throws IOException {
    in.mark(16 * SAMPLED);
    var sample = ByteBuffer.wrap(in.readNBytes(16 * SAMPLED)).order(order);
    in.reset();
    int extended = 0;
    int quadruple = 0;
    while (order == ByteOrder.LITTLE_ENDIAN && sample.remaining() >= 16) {
      long low = sample.getLong();
      long high = sample.getLong();
      extended += low < 0 && fitsDouble(high) ? 1 : 0;
      quadruple += fitsDouble(high >>> 48) ? 1 : 0;
    }
    return order == ByteOrder.LITTLE_ENDIAN && extended >= quadruple;
  }

  private static boolean fitsDouble(long signAndExponent) {
    return Math.abs((signAndExponent & 0x7fff) - 16383) < 1100;
  }
}
