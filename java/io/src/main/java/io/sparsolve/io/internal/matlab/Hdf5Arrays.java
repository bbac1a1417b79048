package io.sparsolve.io.internal.matlab;

import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import io.sparsolve.HostMatrix;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.input.Limits;
import io.sparsolve.io.internal.input.NumberType;
import io.sparsolve.io.internal.input.Shape;
import io.sparsolve.io.internal.input.Variable;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Reads an HDF5 array piece by piece, so that it may be larger than any Java array. */
final class Hdf5Arrays {
  private Hdf5Arrays() {}

  /** MATLAB lists the sides in reverse, so that HDF5's rows are the matrix's columns. */
  static List<HostMatrix> read(String source, Dataset dataset, boolean complex) throws IOException {
    int count = Variable.parts(source, dataset.isCompound(), complex);
    DataType stored =
        dataset.getDataType() instanceof CompoundDataType pair
            ? partOf(source, pair)
            : dataset.getDataType();
    NumberType type = type(source, stored);
    ByteOrder order = ((OrderedDataType) stored).getByteOrder();
    Shape shape = Shape.folded(sides(dataset));
    Path path = dataset.getFileAsPath();
    shape.bytesWithin(
        source,
        type,
        Files.size(path) * (dataset instanceof ChunkedDataset ? Limits.MAX_INFLATION : 1));
    List<HostMatrix> parts =
        shape.allocate(source, type.precision(), HostMatrix.Order.COLUMN_MAJOR, count);
    if (dataset instanceof ChunkedDataset chunked) {
      fillFromChunks(chunked, type, order, parts);
    } else if (dataset instanceof ContiguousDataset contiguous) {
      if (contiguous.getDataAddress() < 0) {
        throw MatFormat.damaged(source, "the array was never written");
      }
      try (InputStream in =
          MatFormat.open(
              path, dataset.getHdfFile().getUserBlockSize() + contiguous.getDataAddress())) {
        type.fill(in, order, parts);
      }
    } else {
      ByteBuffer compact = ((DatasetBase) dataset).getDataBuffer();
      byte[] bytes = new byte[compact.remaining()];
      compact.get(bytes);
      type.fill(new ByteArrayInputStream(bytes), order, parts);
    }
    return parts;
  }

  /** MATLAB stores a complex number as the fields real and imag, side by side and of one type. */
  private static DataType partOf(String source, CompoundDataType pair) {
    var fields = pair.getMembers();
    if (fields.size() == 2) {
      DataType real = fields.getFirst().getDataType();
      if (fields.getFirst().getName().equals("real")
          && fields.getLast().getName().equals("imag")
          && type(source, real) == type(source, fields.getLast().getDataType())
          && fields.getLast().getOffset() == real.getSize()
          && pair.getSize() == 2 * real.getSize()) {
        return real;
      }
    }
    throw Inputs.invalid(source, "its entries are records, and not MATLAB's complex numbers");
  }

  static List<Long> sides(Dataset dataset) {
    return Arrays.stream(dataset.getDimensions()).asLongStream().boxed().toList().reversed();
  }

  /** Chunks and their entries both run with the last index fastest, as the matrix's memory does. */
  private static void fillFromChunks(
      ChunkedDataset dataset, NumberType type, ByteOrder order, List<HostMatrix> parts)
      throws IOException {
    HostMatrix matrix = parts.getFirst();
    int[] sides = dataset.getDimensions();
    int[] chunk = dataset.getChunkDimensions();
    int entries = Arrays.stream(chunk).reduce(1, Math::multiplyExact);
    int[] ones = IntStream.range(0, sides.length).map(_ -> 1).toArray();
    int[] corner = new int[sides.length];
    for (boolean more = matrix.rows() > 0 && matrix.columns() > 0;
        more;
        more = advance(corner, chunk, sides)) {
      byte[] bytes = dataset.getDecompressedChunk(corner.clone());
      if (entries <= 0 || bytes.length / type.bytes() / parts.size() < entries) {
        throw new EOFException();
      }
      int[] within = new int[sides.length];
      List<double[]> values =
          type.readParts(new ByteArrayInputStream(bytes), order, entries, parts.size());
      for (int k = 0; k < entries; k++) {
        long at = 0;
        for (int d = 0; d < sides.length && at >= 0; d++) {
          at = within[d] < sides[d] - corner[d] ? at * sides[d] + corner[d] + within[d] : -1;
        }
        for (int part = 0; at >= 0 && part < parts.size(); part++) {
          parts
              .get(part)
              .set((int) (at % matrix.rows()), (int) (at / matrix.rows()), values.get(part)[k]);
        }
        advance(within, ones, chunk);
      }
    }
  }

  /** Moves to the next position, or returns false after the last. */
  private static boolean advance(int[] position, int[] steps, int[] ends) {
    for (int d = position.length - 1; d >= 0; d--) {
      if (steps[d] < ends[d] - position[d]) {
        position[d] += steps[d];
        return true;
      }
      position[d] = 0;
    }
    return false;
  }

  private static NumberType type(String source, DataType stored) {
    int bits = Byte.SIZE * stored.getSize();
    String name =
        switch (stored) {
          case FloatingPoint _ -> "FLOAT" + bits;
          case FixedPoint integer -> (integer.isSigned() ? "INT" : "UINT") + bits;
          default -> "";
        };
    return Arrays.stream(NumberType.values())
        .filter(type -> type.name().equals(name) && type.bytes() <= Double.BYTES)
        .findFirst()
        .orElseThrow(() -> Inputs.invalid(source, "its entries are not real numbers"));
  }
}
