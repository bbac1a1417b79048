package io.sparsolve.io.internal.layout;

import io.sparsolve.io.internal.text.ComplexParser;
import io.sparsolve.io.internal.text.NumberParser;
import io.sparsolve.io.internal.text.RecordScanner;
import io.sparsolve.io.internal.text.Words;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * One of the first records of a file, reduced to what decides the layout.
 *
 * @param extent the number of fields up to the last that is not empty
 * @param marked whether the record starts with a comment mark
 * @param counting how many fields from the first, or from the second after an empty one, spell 0,
 *     1, 2 and so on, as pandas names columns by default
 * @param distinct whether no text appears twice
 */
record SampleRow(
    long line,
    List<Cell> cells,
    int extent,
    String first,
    boolean firstQuoted,
    boolean marked,
    int counting,
    boolean distinct) {
  /** What a field holds. */
  enum Cell {
    EMPTY,
    MISSING,
    TEXT,
    /** Bare digits. */
    INTEGER,
    /** Any other number that reads the same under both decimal marks. */
    NEUTRAL,
    /** A number only with a decimal point. */
    POINT,
    /** A number only with a decimal comma. */
    COMMA,
    /** As 1.234: a fraction, or a thousand and more. */
    POINT_OR_GROUP,
    /** As 1,234. */
    COMMA_OR_GROUP;

    boolean isNumber() {
      return this != EMPTY && this != MISSING && this != TEXT;
    }
  }

  /** Texts beyond this many in one row are not compared with each other. */
  private static final int MOST_COMPARED = 1000;

  static SampleRow of(RecordScanner record, int count, NumberParser parser, Purpose purpose) {
    List<Cell> cells = new ArrayList<>(count);
    Set<String> texts = new HashSet<>();
    boolean distinct = true;
    int offset = record.isEmpty(0) ? 1 : 0;
    int counting = 0;
    for (int j = 0; j < count; j++) {
      Cell cell = classify(record, j, parser, purpose);
      cells.add(cell);
      distinct &= cell != Cell.TEXT || j > MOST_COMPARED || texts.add(record.text(j));
      if (cell == Cell.INTEGER && j == counting + offset && record.number(j, parser) == counting) {
        counting++;
      }
    }
    return new SampleRow(
        record.line(),
        cells,
        Math.min(count, record.extent()),
        record.text(0),
        record.isQuoted(0),
        record.isMarked(0) && !Words.isSpreadsheetError(record.text(0)),
        counting,
        distinct);
  }

  int count() {
    return cells.size();
  }

  Cell cell(int column) {
    return column < cells.size() ? cells.get(column) : Cell.EMPTY;
  }

  int count(Predicate<Cell> kind) {
    int count = 0;
    for (Cell cell : cells) {
      count += kind.test(cell) ? 1 : 0;
    }
    return count;
  }

  int numbers() {
    return count(Cell::isNumber);
  }

  int texts() {
    return count(cell -> cell == Cell.TEXT);
  }

  private static Cell classify(RecordScanner record, int j, NumberParser parser, Purpose purpose) {
    byte[] bytes = record.buffer();
    if (record.isEmpty(j)) {
      return Cell.EMPTY;
    }
    if (NumberParser.digits(bytes, record.start(j), record.end(j)) >= 0) {
      return Cell.INTEGER;
    }
    double withPoint = parser.parse(bytes, record.start(j), record.end(j), '.');
    double withComma = parser.parse(bytes, record.start(j), record.end(j), ',');
    if (Double.isNaN(withPoint) != Double.isNaN(withComma)) {
      return Double.isNaN(withComma) ? Cell.POINT : Cell.COMMA;
    }
    if (withPoint == withComma) {
      return Cell.NEUTRAL;
    }
    if (!Double.isNaN(withPoint)) {
      return Math.abs(withPoint) < Math.abs(withComma) ? Cell.POINT_OR_GROUP : Cell.COMMA_OR_GROUP;
    }
    String text = record.text(j);
    if (purpose == Purpose.MATRIX && ComplexParser.looksLikeOne(text)) {
      return classifyComplex(record, j, parser);
    }
    if (Words.isMissingNumber(text) || Words.isSpreadsheetError(text)) {
      return Cell.MISSING;
    }
    // A mistyped number counts as one, so that its row is refused and not skipped.
    boolean meantAsNumber =
        !Double.isNaN(Words.infinity(text))
            || (purpose != Purpose.EDGES && !Double.isNaN(Words.truth(text)))
            || (purpose == Purpose.MATRIX && (isGarbled(text) || isWrappedComplex(text)));
    return meantAsNumber ? Cell.MISSING : Cell.TEXT;
  }

  /** No program groups the digits of a complex number, so a mark in one is the decimal mark. */
  private static Cell classifyComplex(RecordScanner record, int j, NumberParser parser) {
    String text = record.text(j);
    char mark = text.contains(".") ? '.' : ',';
    ComplexParser complex =
        new ComplexParser((bytes, from, to) -> parser.parse(bytes, from, to, mark));
    if (!complex.parse(record.buffer(), record.start(j), record.end(j))) {
      // With a blank or a comma in it, this may be several fields that are not yet split.
      return text.matches("[^ ,]*|[^ ,]+ [-+] [^ ,]+") ? Cell.MISSING : Cell.TEXT;
    }
    return mark == '.' ? Cell.POINT : text.contains(",") ? Cell.COMMA : Cell.NEUTRAL;
  }

  /** A complex number in a spelling that is not read, as [1+2j] or 1+2*i, is still no name. */
  private static boolean isWrappedComplex(String text) {
    return text.length() < 128
        && !text.endsWith(",")
        && text.matches("[^\\p{L}\\d]*\\d[\\d.eE]*[-+][-+\\d.eE*]*[ijIJ][-+\\d.eE*]*[^\\p{L}\\d]*");
  }

  /** A comma at the end is a delimiter, as in {@code 1.5, 2.5}, and no slip of the hand. */
  private static boolean isGarbled(String text) {
    return text.length() < 64
        && !text.endsWith(",")
        && text.matches("[-+(\\[]*\\d+[.,]\\d[-+\\d.,eEij)\\]]*");
  }
}
