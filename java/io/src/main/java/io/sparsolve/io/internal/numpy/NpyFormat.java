package io.sparsolve.io.internal.numpy;

import io.sparsolve.HostMatrix;
import io.sparsolve.HostMatrix.Order;
import io.sparsolve.MatrixData;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.input.Limits;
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
import java.util.List;

/** Reads and writes .npy files. */
public final class NpyFormat {
  /** The long doubles looked at to tell which processor's they are. */
  private static final int SAMPLED = 4096;

  private NpyFormat() {}

  /** Maps native floats and doubles without touching them, and converts every other type. */
  public static LoadedMatrix read(Path file, boolean complex) throws IOException {
    try (InputStream in = Files.newInputStream(Inputs.content(file))) {
      NpyHeader header = NpyHeader.read(file, in);
      int parts = header.parts(file, complex);
      NumberType type = header.partType(file);
      long held = Files.size(Inputs.content(file)) - header.length();
      Shape shape = Shape.of(file, header.shape());
      if (parts > 1
          || (type != NumberType.FLOAT64 && type != NumberType.FLOAT32)
          || header.byteOrder() != ByteOrder.nativeOrder()
          || header.length() % type.bytes() != 0) {
        return convert(file, header, in, held, complex);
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
  static LoadedMatrix convert(
      Object source, NpyHeader header, InputStream stream, long held, boolean complex)
      throws IOException {
    InputStream in = new BufferedInputStream(stream);
    int count = header.parts(source, complex);
    NumberType type = storedType(source, header, in);
    Shape shape = Shape.folded(header.shape());
    Limits.requireHeld(
        source,
        Limits.denseBytes(source, shape.rows(), shape.columns(), count * type.bytes()),
        held);
    List<HostMatrix> parts = shape.allocate(source, type.precision(), order(header), count);
    type.fill(in, header.byteOrder(), parts);
    return LoadedMatrix.of(parts, shape.isVector());
  }

  /** Returns the type of each part, looking ahead in a stream that supports marks if need be. */
  static NumberType storedType(Object source, NpyHeader header, InputStream in) throws IOException {
    NumberType type = header.partType(source);
    return type == NumberType.EXTENDED && !isExtended(in, header.byteOrder())
        ? NumberType.FLOAT128
        : type;
  }

  /** Writes a matrix in its own precision and order, or a column as a one-dimensional array. */
  public static void write(OutputStream out, List<MatrixData> parts, boolean vector)
      throws IOException {
    HostMatrix matrix = parts.getFirst().toDense();
    String type = (parts.size() == 1 ? "<f" : "<c") + parts.size() * matrix.precision().bytes();
    boolean fortran = matrix.order() == Order.COLUMN_MAJOR;
    byte[] header =
        vector
            ? NpyHeader.encode(type, false, matrix.rows())
            : NpyHeader.encode(type, fortran, matrix.rows(), matrix.columns());
    BinaryWriter writer = new BinaryWriter(out).bytes(header);
    if (parts.size() == 1) {
      writer.entries(matrix, matrix.order());
    } else {
      writer.pairs(matrix, parts.getLast().toDense());
    }
    writer.drain();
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
