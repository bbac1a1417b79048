package io.sparsolve.io.internal.market;

import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.MatrixData;
import io.sparsolve.Precision;
import io.sparsolve.io.ReadOptions;
import io.sparsolve.io.internal.input.Compression;
import io.sparsolve.io.internal.input.Entries;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.input.Limits;
import io.sparsolve.io.internal.input.LoadedMatrix;
import io.sparsolve.io.internal.input.Shape;
import io.sparsolve.io.internal.input.Variable;
import io.sparsolve.io.internal.text.NumberParser;
import io.sparsolve.io.internal.text.RecordScanner;
import io.sparsolve.io.internal.text.TextFile;
import io.sparsolve.io.internal.text.Words;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Reads Matrix Market files: array or coordinate, of any field and any symmetry. */
public final class MarketReader {
  private enum Symmetry {
    GENERAL,
    SYMMETRIC,
    SKEW,
    HERMITIAN
  }

  private final TextFile file;
  private final RecordScanner record;
  private final NumberParser parser;
  private Symmetry symmetry = Symmetry.GENERAL;
  private boolean coordinate;
  private boolean pattern;

  /** The numbers in an entry: two if it is complex. */
  private int parts;

  /** The fields of the current line before any comment. */
  private int fields;

  private MarketReader(TextFile file, RecordScanner record) {
    this.file = file;
    this.record = record;
    parser = new NumberParser(file.options().decimalMark().orElse(NumberParser.UNDECIDED));
  }

  public static LoadedMatrix read(Path path, ReadOptions options) throws IOException {
    TextFile file = new TextFile(path, options);
    try (RecordScanner record = file.scan(RecordScanner.BLANKS)) {
      return LoadedMatrix.of(new MarketReader(file, record).matrix(), false)
          .withNotes(file.notes());
    }
  }

  private List<? extends MatrixData> matrix() throws IOException {
    readBanner();
    if (!nextLine()) {
      throw file.error("the file is truncated: there is no line with the size");
    }
    if (fields != (coordinate ? 3 : 2)) {
      throw record.error("expected the size: rows, columns" + (coordinate ? " and entries" : ""));
    }
    Shape shape = new Shape(whole(0), whole(1), false);
    if (symmetry != Symmetry.GENERAL && shape.rows() != shape.columns()) {
      throw record.error(
          "a symmetric matrix must be square, not " + shape.rows() + "x" + shape.columns());
    }
    List<? extends MatrixData> matrix = coordinate ? coordinates(shape, whole(2)) : array(shape);
    if (nextLine()) {
      throw record.error("there are more entries than the size line says");
    }
    return matrix;
  }

  private void readBanner() throws IOException {
    List<String> words = List.of("");
    while (!words.getFirst().matches("%+matrixmarket")) {
      if (!record.next() || !record.isMarked(0)) {
        throw file.error("this is not a Matrix Market file: it does not start with %%MatrixMarket");
      }
      words =
          IntStream.range(0, record.count())
              .mapToObj(j -> record.text(j).toLowerCase(Locale.ROOT))
              .toList();
    }
    parts = Variable.parts(file.path(), words.contains("complex"), file.options().complex());
    String kind = String.join(" ", words.subList(1, Math.min(words.size(), 5)));
    if (!kind.matches(
        "matrix (coordinate (real|complex|double|(unsigned-)?integer|pattern)|array (real|complex|double|(unsigned-)?integer)) (general|symmetric|skew-symmetric|hermitian)")) {
      throw record.error("the kind of matrix, " + Inputs.quote(kind) + ", is unknown");
    }
    coordinate = words.get(2).equals("coordinate");
    pattern = words.get(3).equals("pattern");
    symmetry =
        switch (words.get(4)) {
          case "general" -> Symmetry.GENERAL;
          case "skew-symmetric" -> Symmetry.SKEW;
          case "hermitian" -> Symmetry.HERMITIAN;
          default -> Symmetry.SYMMETRIC;
        };
  }

  private List<HostSparseMatrix> coordinates(Shape shape, long count) throws IOException {
    int rows = Limits.length(file.path(), shape.rows(), "rows");
    int columns = Limits.length(file.path(), shape.columns(), "columns");
    requireText(Limits.length(file.path(), count, "entries"), "1 1\n".length());
    Limits.requireHeap(file.path(), parts * (16 * count + 4L * rows));
    Entries[] entries = new Entries[parts];
    for (int part = 0; part < parts; part++) {
      entries[part] = new Entries(file.path());
      entries[part].reserve((int) count);
    }
    int side = 0;
    for (long k = 0; k < count; k++) {
      requireLine(k, count);
      if (fields != (pattern ? 2 : 2 + parts)) {
        throw record.error(
            "expected a row, a column"
                + (pattern
                    ? " and nothing else"
                    : parts == 1 ? " and a value" : ", a real and an imaginary part")
                + ", not "
                + fields
                + " fields");
      }
      long i = whole(0);
      long j = whole(1);
      if (i < 1 || i > rows || j < 1 || j > columns) {
        throw record.error(
            "entry ("
                + i
                + ", "
                + j
                + ") lies outside a "
                + rows
                + "x"
                + columns
                + " matrix, counting from 1");
      }
      boolean mirror = symmetry != Symmetry.GENERAL && i != j;
      if (mirror) {
        // Mirroring a file that already lists both triangles would double its entries.
        if (side == Long.signum(j - i)) {
          throw record.error(
              "a symmetric file lists one triangle, but this has entries in both; if it lists all, mark it general");
        }
        side = Long.signum(i - j);
      }
      for (int part = 0; part < parts; part++) {
        double value = pattern ? 1 : value(2 + part);
        entries[part].add((int) i - 1, (int) j - 1, value);
        if (mirror) {
          entries[part].add((int) j - 1, (int) i - 1, mirrored(value, part));
        } else if (symmetry != Symmetry.GENERAL) {
          checkDiagonal(value, part);
        }
      }
    }
    return Arrays.stream(entries).map(part -> part.toMatrix(rows, columns, 0)).toList();
  }

  private List<HostMatrix> array(Shape shape) throws IOException {
    long all =
        Limits.denseBytes(file.path(), shape.rows(), shape.columns(), Double.BYTES) / Double.BYTES;
    long count =
        switch (symmetry) {
          case GENERAL -> all;
          case SYMMETRIC, HERMITIAN -> (all + shape.rows()) / 2;
          case SKEW -> (all - shape.rows()) / 2;
        };
    requireText(count, "1\n".length());
    List<HostMatrix> matrix =
        shape.allocate(file.path(), Precision.F64, HostMatrix.Order.COLUMN_MAJOR, parts);
    long done = 0;
    for (int j = 0; done < count; j++) {
      int top = symmetry == Symmetry.GENERAL ? 0 : symmetry == Symmetry.SKEW ? j + 1 : j;
      for (int i = top; i < shape.rows(); i++) {
        requireLine(done++, count);
        if (fields != parts) {
          // Rows typed side by side would be read transposed.
          throw record.error(
              "an array lists "
                  + (parts == 1 ? "one entry" : "the two parts of one entry")
                  + " a line, column after column, not "
                  + fields);
        }
        for (int part = 0; part < parts; part++) {
          double value = value(part);
          matrix.get(part).set(i, j, value);
          if (symmetry != Symmetry.GENERAL && i != j) {
            matrix.get(part).set(j, i, mirrored(value, part));
          } else if (symmetry != Symmetry.GENERAL) {
            checkDiagonal(value, part);
          }
        }
      }
    }
    return matrix;
  }

  private double mirrored(double value, int part) {
    return symmetry == Symmetry.SKEW || (symmetry == Symmetry.HERMITIAN && part == 1)
        ? -value
        : value;
  }

  /** An entry on the diagonal is its own mirror image. */
  private void checkDiagonal(double value, int part) {
    if (mirrored(value, part) == value) {
      return;
    }
    if (symmetry == Symmetry.SKEW) {
      throw record.error("a skew-symmetric matrix has zeros on its diagonal");
    }
    // Rounding leaves such parts in a product like A A^H, so they are no reason to refuse it.
    file.note("it is marked hermitian, but its diagonal has imaginary parts, which were kept");
  }

  /** Refuses a size line that claims more entries than the file could spell. */
  private void requireText(long entries, int bytesEach) throws IOException {
    long most = file.isCompressed() ? Compression.limit(file.size()) : file.size();
    Limits.requireHeld(file.path(), entries * bytesEach, most);
  }

  private void requireLine(long done, long count) throws IOException {
    if (!nextLine()) {
      throw file.error("the file is truncated: it has " + done + " of its " + count + " entries");
    }
  }

  private boolean nextLine() throws IOException {
    while (record.next()) {
      fields = record.countBeforeComment();
      if (fields > 0) {
        return true;
      }
    }
    return false;
  }

  private long whole(int field) {
    double value = record.number(field, parser);
    if (value < 0 || value != Math.rint(value)) {
      throw record.error(Inputs.quote(record.text(field)) + " is not a whole number of 0 or more");
    }
    return (long) value;
  }

  private double value(int field) {
    double value = record.number(field, parser);
    if (!Double.isFinite(value)) {
      throw record.error(Words.whyNotFinite(record.text(field)));
    }
    return value;
  }
}
