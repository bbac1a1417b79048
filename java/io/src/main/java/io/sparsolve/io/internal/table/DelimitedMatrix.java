package io.sparsolve.io.internal.table;

import io.sparsolve.HostMatrix;
import io.sparsolve.MatrixData;
import io.sparsolve.Precision;
import io.sparsolve.io.ReadOptions;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.input.LoadedMatrix;
import io.sparsolve.io.internal.input.Shape;
import io.sparsolve.io.internal.layout.DataRows;
import io.sparsolve.io.internal.layout.Layout;
import io.sparsolve.io.internal.layout.Parts;
import io.sparsolve.io.internal.layout.Purpose;
import io.sparsolve.io.internal.output.OutputFile;
import io.sparsolve.io.internal.text.ComplexParser;
import io.sparsolve.io.internal.text.TextFile;
import io.sparsolve.io.internal.text.Words;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** A matrix of finite numbers as delimited text. */
public final class DelimitedMatrix {
  private DelimitedMatrix() {}

  public static LoadedMatrix read(Path path, ReadOptions options) throws IOException {
    TextFile file = new TextFile(path, options);
    Layout layout = Layout.detect(file, Purpose.MATRIX);
    LoadedMatrix real = readReal(layout);
    return real != null ? real : ComplexText.read(layout);
  }

  /** Returns null on meeting a complex number, if those are admitted. */
  private static @Nullable LoadedMatrix readReal(Layout layout) throws IOException {
    TextFile file = layout.file();
    int columns = layout.columns();
    AtomicBoolean complex = new AtomicBoolean();
    try (Arena arena = Arena.ofShared()) {
      List<MemorySegment> chunks = new ArrayList<>();
      Parts.read(layout, rows -> entries(layout, rows, arena, complex))
          .forEach(part -> chunks.addAll(part.content().segments()));
      if (complex.get()) {
        return null;
      }
      long entries = chunks.stream().mapToLong(MemorySegment::byteSize).sum() / Double.BYTES;
      HostMatrix matrix =
          new Shape(entries / columns, columns, false)
              .allocate(file.path(), Precision.F64, HostMatrix.Order.ROW_MAJOR);
      long offset = 0;
      for (MemorySegment chunk : chunks) {
        MemorySegment.copy(chunk, 0, matrix.data(), offset, chunk.byteSize());
        offset += chunk.byteSize();
      }
      return new LoadedMatrix(matrix, columns == 1, layout.names(), file.notes());
    }
  }

  private static Spool entries(Layout layout, DataRows rows, Arena arena, AtomicBoolean complex)
      throws IOException {
    Spool entries = new Spool(arena, rows.record());
    while (true) {
      double[] plain = rows.nextPlain();
      if (plain != null) {
        entries.add(plain, rows.field(0));
      } else if (complex.get() || !rows.next()) {
        return entries;
      } else if (!addRow(layout, rows, entries)) {
        complex.set(true);
      }
    }
  }

  /** Returns false at a complex number, if those are admitted. */
  private static boolean addRow(Layout layout, DataRows rows, Spool entries) throws IOException {
    for (int j = 0, columns = layout.columns(); j < columns; j++) {
      double value = rows.number(j);
      if (Double.isNaN(value)
          && layout.file().options().complex()
          && ComplexText.isAt(layout, rows, j)) {
        return false;
      }
      entries.add(Double.isFinite(value) ? value : truthOrRefuse(layout, rows, j));
    }
    return true;
  }

  /** Writes a matrix, under a header if there are names. */
  public static void write(OutputFile file, MatrixData matrix, List<String> names) {
    CsvWriter.write(
        file,
        names,
        csv -> {
          // A first row of 0,1,2 would read as pandas' header, and two integers as a decimal comma.
          boolean doubtful = matrix.get(0, 0) == 0 || matrix.columns() == 2;
          for (int i = 0; i < matrix.rows(); i++) {
            for (int j = 0; j < matrix.columns(); j++) {
              if (i == 0 && doubtful) {
                csv.fraction(matrix.get(i, j));
              } else {
                csv.number(matrix.get(i, j));
              }
            }
            csv.endRow();
          }
        });
  }

  /** Reads a field that holds no finite number. */
  static double truthOrRefuse(Layout layout, DataRows rows, int column) {
    String text = rows.text(column);
    double truth = Words.truth(text);
    if (!Double.isNaN(truth)) {
      return truth;
    }
    String name =
        layout.names().isEmpty() ? "" : " (" + Inputs.quote(layout.names().get(column)) + ")";
    boolean labels =
        column == 0 && layout.startsWithText() && !layout.indexed() && layout.width() > 1;
    throw layout
        .file()
        .error(
            layout.file().place(rows.line())
                + ", column "
                + (rows.field(column) + 1)
                + name
                + ": "
                + (layout.file().options().complex() && ComplexParser.looksLikeOne(text)
                    ? Inputs.quote(text)
                        + " is not a finite complex number with this file's decimal mark"
                    : Words.whyNotFinite(text))
                + (labels ? "; if this column names the rows, give --index-column" : ""));
  }
}
