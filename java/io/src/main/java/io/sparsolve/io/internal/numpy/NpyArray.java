package io.sparsolve.io.internal.numpy;

import io.sparsolve.HostMatrix;
import io.sparsolve.HostMatrix.Order;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.input.Limits;
import io.sparsolve.io.internal.input.NumberType;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * A .npy array of two or three dimensions, as a row-major matrix with the last two run together.
 *
 * @param depth the length of the third dimension, or 0 if there is none
 */
public record NpyArray(HostMatrix entries, int depth, NumberType type) {
  /** Reads an array of any real type, in either order. */
  public static NpyArray read(Path file) throws IOException {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(Inputs.content(file)))) {
      NpyHeader header = NpyHeader.read(file, in);
      NumberType type = header.type(file);
      List<Long> shape = header.shape();
      if (shape.size() != 2 && shape.size() != 3) {
        throw Inputs.invalid(
            file, "the array has the shape " + shape + "; two or three dimensions are needed");
      }
      int rows = Limits.length(file, shape.get(0), "rows");
      int width = Limits.length(file, shape.get(1), "columns");
      int depth = shape.size() == 3 ? Limits.length(file, shape.get(2), "channels") : 0;
      long columns = shape.size() == 3 ? (long) width * depth : width;
      Limits.requireHeld(
          file,
          Limits.denseBytes(file, rows, columns, type.bytes()),
          Files.size(Inputs.content(file)) - header.length());
      Limits.requireMemory(file, 2L * rows * columns * type.precision().bytes());
      Order order = header.fortranOrder() ? Order.COLUMN_MAJOR : Order.ROW_MAJOR;
      HostMatrix stored = HostMatrix.zeros(rows, (int) columns, type.precision(), order);
      type.fill(in, header.byteOrder(), stored);
      return new NpyArray(header.fortranOrder() ? interleaved(stored, width) : stored, depth, type);
    }
  }

  /** Writes the array as {@code UINT8}, {@code UINT16}, {@code FLOAT32} or {@code FLOAT64}. */
  public void write(OutputStream out) throws IOException {
    boolean whole = type == NumberType.UINT8 || type == NumberType.UINT16;
    String descriptor = (whole ? "<u" : "<f") + type.bytes();
    out.write(
        depth == 0
            ? NpyHeader.encode(descriptor, false, entries.rows(), entries.columns())
            : NpyHeader.encode(
                descriptor, false, entries.rows(), entries.columns() / depth, depth));
    ByteBuffer row =
        ByteBuffer.allocate(Math.multiplyExact(entries.columns(), type.bytes()))
            .order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < entries.rows(); i++) {
      row.clear();
      for (int j = 0; j < entries.columns(); j++) {
        double value = entries.get(i, j);
        switch (type) {
          case UINT8 -> row.put((byte) Math.clamp(Math.round(value), 0, 0xff));
          case UINT16 -> row.putShort((short) Math.clamp(Math.round(value), 0, 0xffff));
          case FLOAT32 -> row.putFloat((float) value);
          case FLOAT64 -> row.putDouble(value);
          default -> throw new IllegalStateException("cannot write " + type);
        }
      }
      out.write(row.array());
    }
  }

  /** In Fortran's order the third index is the slowest, so the planes lie side by side. */
  private static HostMatrix interleaved(HostMatrix planes, int width) {
    HostMatrix matrix =
        HostMatrix.zeros(planes.rows(), planes.columns(), planes.precision(), Order.ROW_MAJOR);
    for (int j = 0; j < planes.columns(); j++) {
      int column = j % width * (planes.columns() / width) + j / width;
      for (int i = 0; i < planes.rows(); i++) {
        matrix.set(i, column, planes.get(i, j));
      }
    }
    return matrix;
  }
}
