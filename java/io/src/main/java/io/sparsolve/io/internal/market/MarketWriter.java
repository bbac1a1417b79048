package io.sparsolve.io.internal.market;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.MatrixData;
import io.sparsolve.io.internal.output.Decimals;
import java.io.IOException;
import java.io.Writer;
import java.util.List;

/** Writes Matrix Market files: a sparse matrix as coordinates, and a dense one as an array. */
public final class MarketWriter {
  private MarketWriter() {}

  /** Writes one real part, or a real and an imaginary part that are stored alike. */
  public static void write(Writer out, List<MatrixData> parts) throws IOException {
    MatrixData matrix = parts.getFirst();
    String kindAndSize =
        (parts.size() == 1 ? "real" : "complex")
            + " general\n"
            + matrix.rows()
            + " "
            + matrix.columns();
    if (matrix instanceof HostSparseMatrix sparse) {
      out.write(
          "%%MatrixMarket matrix coordinate " + kindAndSize + " " + sparse.values().length + "\n");
      for (int i = 0; i < sparse.rows(); i++) {
        for (int k = sparse.rowStarts()[i]; k < sparse.rowStarts()[i + 1]; k++) {
          out.write((i + 1) + " " + (sparse.columnIndices()[k] + 1));
          for (MatrixData part : parts) {
            out.append(' ').append(Decimals.of(((HostSparseMatrix) part).values()[k]));
          }
          out.write('\n');
        }
      }
      return;
    }
    out.write("%%MatrixMarket matrix array " + kindAndSize + "\n");
    for (int j = 0; j < matrix.columns(); j++) {
      for (int i = 0; i < matrix.rows(); i++) {
        out.write(Decimals.of(matrix.get(i, j)));
        if (parts.size() > 1) {
          out.append(' ').append(Decimals.of(parts.getLast().get(i, j)));
        }
        out.write('\n');
      }
    }
  }
}
