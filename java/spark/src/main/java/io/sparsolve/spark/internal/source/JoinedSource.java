package io.sparsolve.spark.internal.source;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.io.internal.input.Entries;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;

/** Stretches of several LIBSVM part files, one below another. */
record JoinedSource(List<LibsvmSource> stretches) implements Source {
  @Override
  public Piece read(Configuration hadoop, Arena arena) throws IOException {
    List<Piece> pieces = new ArrayList<>();
    for (LibsvmSource stretch : stretches) {
      pieces.add(stretch.read(hadoop, arena));
    }
    boolean zeroBased = pieces.stream().anyMatch(Piece::zeroBased);
    Entries entries = new Entries(stretches.getFirst().file().name());
    int rows = 0;
    int columns = 0;
    long checksum = 0;
    for (Piece piece : pieces) {
      HostSparseMatrix part = (HostSparseMatrix) piece.data();
      int shift = zeroBased && !piece.zeroBased() ? 1 : 0;
      for (int i = 0; i < part.rows(); i++, rows++) {
        for (int k = part.rowStarts()[i]; k < part.rowStarts()[i + 1]; k++) {
          entries.add(rows, part.columnIndices()[k] + shift, part.values()[k]);
        }
      }
      columns = Math.max(columns, part.columns() + shift);
      checksum = 31 * checksum + piece.checksum();
    }
    double[] labels =
        pieces.stream().flatMapToDouble(piece -> Arrays.stream(piece.labels())).toArray();
    return new Piece(entries.toMatrix(rows, columns, 0), labels, zeroBased, checksum);
  }
}
