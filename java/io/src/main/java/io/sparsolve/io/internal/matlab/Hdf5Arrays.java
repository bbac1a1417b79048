package io.sparsolve.io.internal.matlab;

import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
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
  static HostMatrix read(String source, Dataset dataset) throws IOException {
    if (dataset.isCompound()) {
      throw Variable.complex(source);
    }
    NumberType type = type(source, dataset);
    ByteOrder order = ((OrderedDataType) dataset.getDataType()).getByteOrder();
    Shape shape = Shape.folded(sides(dataset));
    Path path = dataset.getFileAsPath();
    shape.bytesWithin(
        source,
        type,
        Files.size(path) * (dataset instanceof ChunkedDataset ? Limits.MAX_INFLATION : 1));
    HostMatrix matrix = shape.allocate(source, type.precision(), HostMatrix.Order.COLUMN_MAJOR);
    if (dataset instanceof ChunkedDataset chunked) {
      fillFromChunks(chunked, type, order, matrix);
    } else if (dataset instanceof ContiguousDataset contiguous) {
      if (contiguous.getDataAddress() < 0) {
        throw MatFormat.damaged(source, "the array was never written");
      }
      try (InputStream in =
          MatFormat.open(
              path, dataset.getHdfFile().getUserBlockSize() + contiguous.getDataAddress())) {
        type.fill(in, order, matrix);
      }
    } else {
      ByteBuffer compact = ((DatasetBase) dataset).getDataBuffer();
      byte[] bytes = new byte[compact.remaining()];
      compact.get(bytes);
      type.fill(new ByteArrayInputStream(bytes), order, matrix);
    }
    return matrix;
  }

  static List<Long> sides(Dataset dataset) {
    return Arrays.stream(dataset.getDimensions()).asLongStream().boxed().toList().reversed();
  }

  /** Chunks and their entries both run with the last index fastest, as the matrix's memory does. */
  private static void fillFromChunks(
      ChunkedDataset dataset, NumberType type, ByteOrder order, HostMatrix matrix)
      throws IOException {
    int[] sides = dataset.getDimensions();
    int[] chunk = dataset.getChunkDimensions();
    int entries = Arrays.stream(chunk).reduce(1, Math::multiplyExact);
    int[] ones = IntStream.range(0, sides.length).map(_ -> 1).toArray();
    int[] corner = new int[sides.length];
    for (boolean more = matrix.rows() > 0 && matrix.columns() > 0;
        more;
        more = advance(corner, chunk, sides)) {
      byte[] bytes = dataset.getDecompressedChunk(corner.clone());
      if (entries <= 0 || bytes.length / type.bytes() < entries) {
        throw new EOFException();
      }
      int[] within = new int[sides.length];
      for (double value : type.readDoubles(new ByteArrayInputStream(bytes), order, entries)) {
        long at = 0;
        for (int d = 0; d < sides.length && at >= 0; d++) {
          at = within[d] < sides[d] - corner[d] ? at * sides[d] + corner[d] + within[d] : -1;
        }
        if (at >= 0) {
          matrix.set((int) (at % matrix.rows()), (int) (at / matrix.rows()), value);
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

  private static NumberType type(String source, Dataset dataset) {
    int bits = Byte.SIZE * dataset.getDataType().getSize();
    String name =
        switch (dataset.getDataType()) {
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
