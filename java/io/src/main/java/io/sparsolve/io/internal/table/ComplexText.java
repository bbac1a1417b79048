package io.sparsolve.io.internal.table;

import io.sparsolve.HostMatrix;
import io.sparsolve.MatrixData;
import io.sparsolve.Precision;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.input.LoadedMatrix;
import io.sparsolve.io.internal.input.Shape;
import io.sparsolve.io.internal.layout.DataRows;
import io.sparsolve.io.internal.layout.Layout;
import io.sparsolve.io.internal.output.OutputFile;
import io.sparsolve.io.internal.text.ComplexParser;
import io.sparsolve.io.internal.text.NumberParser;
import io.sparsolve.io.internal.text.RecordScanner;
import java.io.IOException;
import java.util.List;

/** A matrix as delimited text in which some entries are complex. */
public final class ComplexText {
  private final Layout layout;
  private final ComplexParser entry;
  private final HostMatrix real;
  private final HostMatrix imaginary;

  /** Whether the user has been told of a pair such as 1 -2i, or has said how to split it. */
  private boolean settled;

  private ComplexText(Layout layout, long rows) {
    this.layout = layout;
    entry = parser(layout);
    List<HostMatrix> parts =
        new Shape(rows, layout.columns(), false)
            .allocate(layout.file().path(), Precision.F64, HostMatrix.Order.ROW_MAJOR, 2);
    real = parts.getFirst();
    imaginary = parts.getLast();
    settled =
        layout.delimiter() != RecordScanner.BLANKS
            || layout.file().options().delimiter().isPresent();
  }

  /** Says whether a column of the current row holds a complex number. */
  static boolean isAt(Layout layout, DataRows rows, int column) {
    return parse(parser(layout), layout, rows, column);
  }

  /** Counts the rows first, so that nothing is held but the two parts. */
  static LoadedMatrix read(Layout layout) throws IOException {
    long count = 0;
    try (DataRows rows = layout.open()) {
      while (rows.next()) {
        count++;
      }
    }
    ComplexText text = new ComplexText(layout, count);
    try (DataRows rows = layout.open()) {
      for (int i = 0; i < count; i++) {
        if (!rows.next()) {
          throw layout.file().error("the file changed while it was read");
        }
        text.fill(i, rows);
      }
    }
    return new LoadedMatrix(text.real, layout.columns() == 1, layout.names(), layout.file().notes())
        .withImaginary(text.imaginary);
  }

  /** Writes entries such as 1-2j, which both NumPy and MATLAB read. */
  public static void write(
      OutputFile file, MatrixData real, MatrixData imaginary, List<String> names) {
    CsvWriter.write(
        file,
        names,
        csv -> {
          for (int i = 0; i < real.rows(); i++) {
            for (int j = 0; j < real.columns(); j++) {
              csv.complex(real.get(i, j), imaginary.get(i, j));
            }
            csv.endRow();
          }
        });
  }

  private void fill(int i, DataRows rows) {
    boolean afterReal = false;
    for (int j = 0; j < real.columns(); j++) {
      boolean complex = parse(entry, layout, rows, j);
      double value = complex ? entry.real() : rows.number(j);
      boolean finite = Double.isFinite(value) && (!complex || Double.isFinite(entry.imaginary()));
      real.set(i, j, finite ? value : DelimitedMatrix.truthOrRefuse(layout, rows, j));
      if (complex) {
        imaginary.set(i, j, entry.imaginary());
        if (afterReal && !settled && value == 0) {
          noteSplit(rows, j);
        }
      }
      afterReal = !complex;
    }
  }

  private static ComplexParser parser(Layout layout) {
    return new ComplexParser(new NumberParser(layout.decimalMark())::parse);
  }

  /** Parses a column, the last of which may be followed by a remark, as in {@code 2i # note}. */
  private static boolean parse(ComplexParser parser, Layout layout, DataRows rows, int column) {
    if (rows.isEmpty()) {
      return false;
    }
    byte[] bytes = rows.record().buffer();
    int start = rows.record().start(rows.field(column));
    int end = rows.record().end(rows.field(column));
    if (parser.parse(bytes, start, end)) {
      return true;
    }
    int remark = start;
    while (remark < end && bytes[remark] != '#') {
      remark++;
    }
    int before = remark;
    while (before > start && (bytes[before - 1] == ' ' || bytes[before - 1] == '\t')) {
      before--;
    }
    return column == layout.columns() - 1 && before < remark && parser.parse(bytes, start, before);
  }

  /** Between blanks, 1 -2i is two entries to MATLAB's parser but one number from printf. */
  private void noteSplit(DataRows rows, int column) {
    if (rows.text(column).matches("[-+][\\d.,]+([eE][-+]?\\d+)?\\p{Alpha}+")) {
      settled = true;
      layout
          .file()
          .note(
              layout.file().place(rows.line())
                  + ": "
                  + Inputs.quote(rows.text(column - 1) + " " + rows.text(column))
                  + " was read as two entries; if it is one, put a blank on both sides of its sign or on neither");
    }
  }
}
