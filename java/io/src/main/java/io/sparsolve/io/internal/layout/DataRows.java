package io.sparsolve.io.internal.layout;

import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.input.Limits;
import io.sparsolve.io.internal.text.NumberParser;
import io.sparsolve.io.internal.text.PlainLine;
import io.sparsolve.io.internal.text.RecordScanner;
import io.sparsolve.io.internal.text.Words;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** One pass over the data rows of a delimited file. Columns are counted without the index. */
public final class DataRows implements Closeable {
  private final Layout layout;
  private final RecordScanner record;
  private final NumberParser parser;
  private final PlainLine plain;
  private final int offset;

  /** The first line that may be data, or 0 in a part that starts below the top of the file. */
  private final long firstLine;

  /** Falls below 0 in a file where most rows are not plain, so that trying does not pay. */
  private long patience = 16;

  /** Whether this is the whole file, so that its line numbers and its end are the file's. */
  private final boolean whole;

  /** The lines of the empty rows that come before the record, and whether that is still to come. */
  private final Deque<Long> empties = new ArrayDeque<>();

  private boolean held;
  private long emptyLine;
  private final Tally leftOut = new Tally();
  private final Tally markedData = new Tally();
  private final Tally markedComments = new Tally();

  DataRows(Layout layout, RecordScanner record, long firstLine, boolean whole) {
    this.whole = whole;
    this.firstLine = firstLine;
    this.layout = layout;
    this.record = record;
    parser = new NumberParser(layout.decimalMark());
    plain = new PlainLine(parser, layout.delimiter(), layout.width());
    offset = layout.indexed() ? 1 : 0;
  }

  /** Moves to the next row, refusing one with too few or too many fields. */
  public boolean next() throws IOException {
    if (!held && empties.isEmpty()) {
      held = advance();
    }
    emptyLine = empties.isEmpty() ? 0 : empties.removeFirst();
    if (emptyLine > 0) {
      return true;
    }
    boolean found = held;
    held = false;
    if (found) {
      requireWidth();
    } else {
      leftOut.note(layout.file(), "left out as empty");
      markedData.note(
          layout.file(), "read as data despite the comment mark, having all the fields of a row");
      markedComments.note(layout.file(), "left out as a comment, although it could be a row");
    }
    return found;
  }

  /** Says whether the row has no values at all. It then has no fields in {@link #record()}. */
  public boolean isEmpty() {
    return emptyLine > 0;
  }

  public long line() {
    return isEmpty() ? emptyLine : record.line();
  }

  /** Moves to the next record of data, and collects the empty rows on the way that count. */
  private boolean advance() throws IOException {
    int certain = 0;
    while (record.nextOrEmpty()) {
      boolean blank = record.count() == 1 && !record.isQuoted(0);
      boolean meaningless =
          record.extent() == 0
              && (layout.purpose() == Purpose.EDGES || (blank && layout.width() > 1));
      if (record.line() < firstLine || meaningless) {
        continue;
      }
      if (record.extent() > 0) {
        if (!isComment()) {
          return true;
        }
        // A blank line beside a comment only sets it off.
        keepEmpties(certain);
      } else if (layout.purpose() != Purpose.ALIGNED
          && (blank || layout.purpose() == Purpose.TABLE)
          && !layout.file().isTyped()) {
        // A matrix that loses a blank line no longer fits the others, so nothing is misaligned.
        count(leftOut, record.line());
      } else {
        requireWhole();
        if (empties.size() % (1 << 20) == (1 << 20) - 1) {
          Limits.requireHeap(layout.file().path(), 32L << 20);
        }
        empties.add(record.line());
        certain = blank ? certain : empties.size();
      }
    }
    // An editor leaves blank lines at the end, and a spreadsheet leaves empty rows below a matrix.
    keepEmpties(certain);
    while (layout.purpose() == Purpose.MATRIX && !layout.file().isTyped() && !empties.isEmpty()) {
      count(leftOut, empties.removeFirst());
    }
    return false;
  }

  private void keepEmpties(int count) {
    while (empties.size() > count) {
      long line = empties.removeLast();
      if (layout.purpose() == Purpose.ALIGNED) {
        count(leftOut, line);
      }
    }
  }

  private void count(Tally tally, long line) {
    requireWhole();
    tally.add(line);
  }

  /** Makes {@link Parts} read the file again from the top. */
  private void requireWhole() {
    if (!whole) {
      throw layout.file().error("a part cannot judge this row");
    }
  }

  /**
   * Spares {@link #next} the rows ahead that are plain numbers: moves to one and returns its
   * fields, or else stays and returns null.
   */
  public double @Nullable [] nextPlain() throws IOException {
    if (patience < 0 || held || !empties.isEmpty() || record.line() < firstLine) {
      return null;
    }
    boolean read = record.next(plain);
    patience += read ? 1 : -1;
    emptyLine = 0;
    return read ? plain.values() : null;
  }

  public RecordScanner record() {
    return record;
  }

  /** Returns the field of {@link #record()} that holds a column. */
  public int field(int column) {
    return column + offset;
  }

  public String text(int column) {
    return isEmpty() ? "" : record.text(column + offset);
  }

  /** Returns the number in a column, or NaN if there is none. */
  public double number(int column) {
    if (isEmpty()) {
      return Double.NaN;
    }
    double value = record.number(column + offset, parser);
    return Double.isNaN(value) && column + offset == layout.width() - 1 ? beforeRemark() : value;
  }

  /** Reads the last field of a line such as {@code 1,2 # note}. */
  private double beforeRemark() {
    byte[] bytes = record.buffer();
    int start = record.start(layout.width() - 1);
    int limit = record.end(layout.width() - 1);
    int end = start;
    while (end < limit && bytes[end] != ' ' && bytes[end] != '\t') {
      end++;
    }
    int mark = end;
    while (mark < limit && (bytes[mark] == ' ' || bytes[mark] == '\t')) {
      mark++;
    }
    return mark < limit && bytes[mark] == '#' ? parser.parse(bytes, start, end) : Double.NaN;
  }

  /**
   * A line that starts with a comment mark is data if it is a whole row and the first column holds
   * text, as with an id of #1. Where either reading is possible, the user is told which was taken.
   */
  private boolean isComment() {
    if (!record.isMarked(0)) {
      return record.line() == 1 && firstLine == 1 && Sample.namesDelimiter(record.text(0));
    }
    String first = record.text(0);
    if (Words.isSpreadsheetError(first)) {
      return false;
    }
    boolean name = first.length() > 1 && Character.isLetterOrDigit(first.charAt(1));
    boolean full = record.extent() <= layout.width() && record.count() >= layout.width();
    boolean row = full && (name || layout.delimiter() != RecordScanner.BLANKS) && hasItsNumbers();
    if (layout.startsWithText() && (row || (full && name))) {
      count(markedData, record.line());
      return false;
    }
    int shift = layout.delimiter() == RecordScanner.BLANKS && first.length() == 1 ? 1 : 0;
    if (record.extent() == layout.width() + shift
        && (row || record.text(shift).matches("[#%/]*\\s*[-+]?\\d[-+.,\\deE]*"))) {
      count(markedComments, record.line());
    }
    return true;
  }

  /** Says whether the later columns of numbers have a number here, and no word. */
  private boolean hasItsNumbers() {
    boolean any = false;
    for (int j = layout.numeric().nextSetBit(1);
        j > 0 && j < layout.width();
        j = layout.numeric().nextSetBit(j + 1)) {
      boolean number =
          !Double.isNaN(parser.parse(record.buffer(), record.start(j), record.end(j), '.'))
              || !Double.isNaN(parser.parse(record.buffer(), record.start(j), record.end(j), ','));
      if (!number && !Words.isMissingNumber(record.text(j))) {
        return false;
      }
      any |= number;
    }
    return any;
  }

  private void requireWidth() {
    int width = layout.width();
    int count = record.count();
    boolean remark = count > width && record.isMarked(width);
    if (count < width || (count > width && record.extent() > width && !remark)) {
      int found = count < width ? count : record.extent();
      throw record.error(
          "there "
              + (found == 1 ? "is 1 field" : "are " + found + " fields")
              + ", but other rows have "
              + width
              + " ("
              + describeDelimiter()
              + "; see --delimiter)");
    }
  }

  private String describeDelimiter() {
    return switch (layout.delimiter()) {
      case ' ' -> "split at blanks";
      case '\t' -> "split at tabs";
      default -> "split at " + Inputs.quote(String.valueOf(layout.delimiter()));
    };
  }

  @Override
  public void close() throws IOException {
    record.close();
  }
}
