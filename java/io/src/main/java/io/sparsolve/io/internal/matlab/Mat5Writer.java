package io.sparsolve.io.internal.matlab;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.MatrixData;
import io.sparsolve.Precision;
import io.sparsolve.io.internal.output.BinaryWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** Writes one variable as an uncompressed version 5 file, which MATLAB, Octave and SciPy read. */
public final class Mat5Writer {
  private static final int TEXT_BYTES = 116;

  private final BinaryWriter out;

  private Mat5Writer(OutputStream out) {
    this.out = new BinaryWriter(out);
  }

  /** Writes one real part, or a real and an imaginary part that are stored alike. */
  public static void write(OutputStream out, List<MatrixData> parts, String name)
      throws IOException {
    Mat5Writer writer = new Mat5Writer(out);
    switch (parts.getFirst()) {
      case HostMatrix dense -> writer.dense(dense, parts, name);
      case HostSparseMatrix sparse -> writer.sparse(sparse, parts, name);
    }
    writer.out.drain();
  }

  private void dense(HostMatrix real, List<MatrixData> parts, String name) throws IOException {
    boolean single = real.precision() == Precision.F32;
    long bytes = real.data().byteSize();
    heading(
        parts,
        name,
        single ? Mat5Reader.SINGLE_CLASS : Mat5Reader.DOUBLE_CLASS,
        0,
        parts.size() * element(bytes));
    for (MatrixData part : parts) {
      out.ints(single ? Mat5Stream.SINGLE : Mat5Stream.DOUBLE, (int) bytes)
          .entries(part.toDense(), HostMatrix.Order.COLUMN_MAJOR);
      pad(bytes);
    }
  }

  private void sparse(HostSparseMatrix real, List<MatrixData> parts, String name)
      throws IOException {
    HostSparseMatrix byColumns = real.transpose();
    int count = byColumns.values().length;
    long bytes =
        element(4L * count)
            + element(4L * byColumns.rowStarts().length)
            + parts.size() * element(8L * count);
    // MATLAB wants room for one entry even in a matrix of zeros.
    heading(parts, name, Mat5Reader.SPARSE_CLASS, Math.max(1, count), bytes);
    integers(byColumns.columnIndices());
    integers(byColumns.rowStarts());
    out.ints(Mat5Stream.DOUBLE, 8 * count).doubles(byColumns.values());
    if (parts.size() > 1) {
      out.ints(Mat5Stream.DOUBLE, 8 * count)
          .doubles(((HostSparseMatrix) parts.getLast()).transpose().values());
    }
  }

  private void heading(List<MatrixData> parts, String name, int kind, int capacity, long dataBytes)
      throws IOException {
    long bytes = 2 * element(8) + element(name.length()) + dataBytes;
    if (bytes > Integer.MAX_VALUE) {
      throw new IOException(
          "the matrix takes "
              + bytes
              + " bytes, and version 5 of .mat holds 2 GiB; write .npy or .npz");
    }
    String text = "MATLAB 5.0 MAT-file, written by Sparsolve";
    out.bytes(
        (text + " ".repeat(TEXT_BYTES - text.length()) + "\0".repeat(8) + "\0\1IM")
            .getBytes(US_ASCII));
    int flags = parts.size() == 1 ? kind : kind | Mat5Reader.COMPLEX_FLAG;
    out.ints(Mat5Stream.MATRIX, (int) bytes, Mat5Stream.UINT32, 8, flags, capacity);
    integers(parts.getFirst().rows(), parts.getFirst().columns());
    out.ints(Mat5Stream.INT8, name.length()).bytes(name.getBytes(US_ASCII));
    pad(name.length());
  }

  private void integers(int... values) throws IOException {
    out.ints(Mat5Stream.INT32, 4 * values.length).ints(values);
    pad(4L * values.length);
  }

  private void pad(long bytes) throws IOException {
    out.bytes(new byte[(int) (Mat5Stream.padded(bytes) - bytes)]);
  }

  private static long element(long bytes) {
    return Mat5Stream.TAG_BYTES + Mat5Stream.padded(bytes);
  }
}
