package io.sparsolve.io.internal.numpy;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.MatrixData;
import io.sparsolve.io.internal.input.ComplexParts;
import io.sparsolve.io.internal.input.Entries;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.input.Limits;
import io.sparsolve.io.internal.input.SparseArrays;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/** The five layouts in which {@code scipy.sparse.save_npz} stores a matrix. */
final class ScipySparse {
  private final Path path;
  private final NpzArchive archive;
  private final int rows;
  private final int columns;

  private ScipySparse(Path path, NpzArchive archive) throws IOException {
    this.path = path;
    this.archive = archive;
    double[] shape = archive.doubles("shape");
    if (shape.length != 2) {
      throw Inputs.invalid(
          path, "the sparse array has " + shape.length + " dimensions; reshape it to 2");
    }
    rows = Limits.length(path, (long) shape[0], "rows");
    columns = Limits.length(path, (long) shape[1], "columns");
  }

  static boolean isIn(NpzArchive archive) {
    return archive.names().containsAll(List.of("format", "shape", "data"));
  }

  /** Returns the one part of a real matrix, or the two of a complex one. */
  static List<HostSparseMatrix> read(Path path, NpzArchive archive) throws IOException {
    return new ScipySparse(path, archive).parts();
  }

  private List<HostSparseMatrix> parts() throws IOException {
    String format = archive.word("format");
    return switch (format) {
      case "csr", "csc" -> {
        int[] starts = archive.indices("indptr");
        int[] indices = archive.indices("indices");
        yield eachPart(
            values ->
                format.equals("csr")
                    ? SparseArrays.ofRows(path, rows, columns, starts, indices, values)
                    : SparseArrays.ofColumns(path, rows, columns, starts, indices, values));
      }
      case "coo" -> {
        int[] rowIndices = archive.indices("row");
        int[] columnIndices = archive.indices("col");
        yield eachPart(
            values ->
                SparseArrays.ofCoordinates(path, rows, columns, rowIndices, columnIndices, values));
      }
      case "dia" -> {
        double[] offsets = archive.doubles("offsets");
        yield ComplexParts.of(archive.matrix(path.toString(), "data", true)).stream()
            .map(data -> diagonals(offsets, data))
            .toList();
      }
      case "bsr" -> {
        NpyHeader header = archive.header("data");
        int[] starts = archive.indices("indptr");
        int[] indices = archive.indices("indices");
        yield eachPart(values -> blocks(header, starts, indices, values));
      }
      default ->
          throw Inputs.invalid(path, "the sparse format " + Inputs.quote(format) + " is unknown");
    };
  }

  private List<HostSparseMatrix> eachPart(Function<double[], HostSparseMatrix> layout)
      throws IOException {
    return archive.parts("data").stream().map(layout).toList();
  }

  /** Row k of the data is the diagonal at offset k, with each entry in its own column. */
  private HostSparseMatrix diagonals(double[] offsets, MatrixData data) {
    if (data.rows() != offsets.length) {
      throw SparseArrays.damaged(path, "its arrays differ in length");
    }
    Entries entries = new Entries(path);
    for (int k = 0; k < offsets.length; k++) {
      for (int j = 0; j < Math.min(columns, data.columns()); j++) {
        double i = j - offsets[k];
        if (i >= 0 && i < rows && data.get(k, j) != 0) {
          entries.add((int) i, j, data.get(k, j));
        }
      }
    }
    return entries.toMatrix(rows, columns, 0);
  }

  /** Compressed rows whose entries are dense blocks. */
  private HostSparseMatrix blocks(NpyHeader header, int[] starts, int[] indices, double[] data) {
    List<Long> shape = header.shape();
    if (shape.size() != 3 || shape.get(1) < 1 || shape.get(2) < 1) {
      throw SparseArrays.damaged(path, "its blocks have no shape");
    }
    int count = shape.get(0).intValue();
    int height = shape.get(1).intValue();
    int width = shape.get(2).intValue();
    SparseArrays.requireStarts(path, rows / height, starts, Math.min(count, indices.length));
    SparseArrays.requireWithin(path, indices, columns / width);
    Entries entries = new Entries(path);
    for (int i = 0; i < rows / height * height; i++) {
      int r = i % height;
      for (int k = starts[i / height]; k < starts[i / height + 1]; k++) {
        for (int c = 0; c < width; c++) {
          int at =
              header.fortranOrder() ? (c * height + r) * count + k : (k * height + r) * width + c;
          entries.add(i, indices[k] * width + c, data[at]);
        }
      }
    }
    return entries.toMatrix(rows, columns, 0);
  }
}
