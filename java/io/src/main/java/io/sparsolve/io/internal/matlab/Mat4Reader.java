package io.sparsolve.io.internal.matlab;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.input.Limits;
import io.sparsolve.io.internal.input.LoadedMatrix;
import io.sparsolve.io.internal.input.NumberType;
import io.sparsolve.io.internal.input.Shape;
import io.sparsolve.io.internal.input.SparseArrays;
import io.sparsolve.io.internal.input.Variable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Version 4: each matrix has five integers, a name, and its entries column by column. */
final class Mat4Reader {
  private static final int HEADER_BYTES = 20;
  private static final int LONGEST_NAME = 4096;
  private static final int TEXT = 1;
  private static final int SPARSE = 2;
  private static final List<NumberType> TYPES =
      List.of(
          NumberType.FLOAT64,
          NumberType.FLOAT32,
          NumberType.INT32,
          NumberType.INT16,
          NumberType.UINT16,
          NumberType.UINT8);

  private record Stored(Path path, long offset, Shape shape, NumberType type, ByteOrder order) {
    List<HostMatrix> read(String source, int count) throws IOException {
      List<HostMatrix> parts =
          shape.allocate(source, type.precision(), HostMatrix.Order.COLUMN_MAJOR, count);
      try (InputStream in = MatFormat.open(path, offset)) {
        for (HostMatrix part : parts) {
          type.fill(in, order, part);
        }
      }
      return parts;
    }
  }

  private Mat4Reader() {}

  static List<Variable> variables(Path path) throws IOException {
    List<Variable> variables = new ArrayList<>();
    long size = Files.size(Inputs.content(path));
    try (InputStream in = MatFormat.open(path, 0)) {
      for (long at = 0; at < size; ) {
        ByteBuffer header = ByteBuffer.wrap(in.readNBytes(HEADER_BYTES));
        if (header.remaining() < HEADER_BYTES) {
          throw new EOFException();
        }
        // The digits of the first integer give the byte order, a zero, the type and the kind.
        boolean big = header.getInt(0) / 1000 == 1;
        int code =
            header.order(big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN).getInt()
                - (big ? 1000 : 0);
        Shape shape = new Shape(header.getInt(), header.getInt(), false);
        boolean complex = header.getInt() != 0;
        int nameBytes = header.getInt();
        if (code < 0
            || code / 10 >= TYPES.size()
            || code % 10 > SPARSE
            || nameBytes < 1
            || nameBytes > LONGEST_NAME) {
          throw Inputs.invalid(path, "this is not a .mat file, or it is damaged at byte " + at);
        }
        String name = new String(in.readNBytes(nameBytes), ISO_8859_1).replace("\0", "");
        at += HEADER_BYTES + nameBytes;
        Stored stored = new Stored(path, at, shape, TYPES.get(code / 10), header.order());
        long bytes = shape.bytesWithin(path, stored.type, size - at) * (complex ? 2 : 1);
        Limits.requireHeld(path, bytes, size - at);
        variables.add(variable(name, code % 10, complex, stored));
        in.skipNBytes(bytes);
        at += bytes;
      }
    }
    return variables;
  }

  private static Variable variable(String name, int kind, boolean complex, Stored stored) {
    if (kind == TEXT) {
      return Variable.unusable(name, "text");
    }
    return new Variable(
        name,
        stored.shape.rows() * stored.shape.columns(),
        (source, admitted) -> {
          int count =
              Variable.parts(
                  source, complex || (kind == SPARSE && stored.shape.columns() == 4), admitted);
          return LoadedMatrix.of(
              kind == SPARSE
                  ? fromTriplets(source, stored.read(source, 1).getFirst(), count)
                  : stored.read(source, count),
              false);
        });
  }

  /** Each row is a 1-based position and the parts of a value; the last row is the size. */
  private static List<HostSparseMatrix> fromTriplets(
      String source, HostMatrix triplets, int parts) {
    if (triplets.columns() != 2 + parts || triplets.rows() == 0) {
      throw SparseArrays.damaged(source, "it is not a list of triplets");
    }
    int count = triplets.rows() - 1;
    int rows = Limits.length(source, (long) triplets.get(count, 0), "rows");
    int columns = Limits.length(source, (long) triplets.get(count, 1), "columns");
    Limits.requireHeap(source, 8L * (1 + parts) * count);
    int[] rowIndices = new int[count];
    int[] columnIndices = new int[count];
    double[][] values = new double[parts][count];
    for (int k = 0; k < count; k++) {
      rowIndices[k] = (int) triplets.get(k, 0) - 1;
      columnIndices[k] = (int) triplets.get(k, 1) - 1;
      for (int part = 0; part < parts; part++) {
        values[part][k] = triplets.get(k, 2 + part);
      }
    }
    return Arrays.stream(values)
        .map(
            part ->
                SparseArrays.ofCoordinates(source, rows, columns, rowIndices, columnIndices, part))
        .toList();
  }
}
