package io.sparsolve.io.internal.layout;

import io.sparsolve.InvalidInputException;
import io.sparsolve.io.internal.layout.SampleRow.Cell;
import io.sparsolve.io.internal.text.RecordScanner;
import io.sparsolve.io.internal.text.TextFile;
import io.sparsolve.io.internal.text.Times;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Tells titles, the header and the first row of data apart. A header is known by its words above
 * columns of numbers. No row that holds data is passed over: in doubt, the user is asked.
 */
final class HeaderFinder {
  /** Where the header is, if there is one, and the position of the first data row in the sample. */
  record Start(@Nullable SampleRow header, int firstData) {}

  /** Groups, names and units. */
  private static final int MOST_HEADER_ROWS = 3;

  private static final Pattern LONE_NUMBER = Pattern.compile("(?<![\\p{L}\\p{N}_.^/])\\p{Nd}");

  private final TextFile file;
  private final Purpose purpose;
  private final List<SampleRow> rows;
  private final boolean blanks;
  private final BitSet numeric = new BitSet();
  private final int width;

  HeaderFinder(TextFile file, Sample sample, Purpose purpose) {
    this.file = file;
    this.purpose = purpose;
    rows = sample.rows();
    blanks = sample.delimiter() == RecordScanner.BLANKS;
    int[] balance = new int[sample.usualCount()];
    boolean inData = false;
    int seen = 0;
    int extent = 1;
    for (SampleRow row : rows) {
      if (row.count() == sample.usualCount()) {
        extent = Math.max(extent, row.extent());
        inData |= row.numbers() > 0 || ++seen > MOST_HEADER_ROWS;
        for (int j = 0; inData && j < balance.length; j++) {
          balance[j] += row.cell(j).isNumber() ? 2 : row.cell(j) == Cell.TEXT ? -1 : 0;
        }
      }
    }
    for (int j = 0; j < balance.length; j++) {
      numeric.set(j, balance[j] > 0);
    }
    width = extent;
  }

  /** Returns the number of columns, without the empty ones that a trailing delimiter makes. */
  int width() {
    return width;
  }

  /** Returns the columns that mostly hold numbers. */
  BitSet numeric() {
    return numeric;
  }

  Start find() {
    Boolean given = file.options().header().orElse(null);
    SampleRow top = rows.getFirst();
    if (blanks
        && !Boolean.FALSE.equals(given)
        && top.counting() == top.count()
        && top.count() == width - 1
        && countsRows(rows.subList(1, rows.size()))) {
      // Between blanks, the empty name above pandas' index leaves no field.
      return new Start(top, 1);
    }
    if (numeric.isEmpty()) {
      return amongWords(given);
    }
    int data = 0;
    while (data < rows.size() && !isPlainData(rows.get(data))) {
      data++;
    }
    int named = Boolean.FALSE.equals(given) ? -1 : lastNamesBefore(data);
    if (named >= 0) {
      return withNames(named);
    }
    int first = 0;
    while (first < Math.min(data, rows.size() - 1) && isTitle(rows.get(first))) {
      first++;
    }
    if (given == null && first > 0) {
      refuseMisfitHeader(rows.get(first - 1), rows.get(first));
    }
    boolean header = given == null ? isNumberedHeader(first) : given;
    return header ? new Start(rows.get(first), first + 1) : new Start(null, first);
  }

  /** Without numbers to go by, the first full row heads a table, but is an edge of a graph. */
  private Start amongWords(@Nullable Boolean given) {
    int first = 0;
    while (first + 1 < rows.size()
        && (rows.get(first).extent() > width
            || !isMostlyFilled(rows.get(first))
            || endsBlock(first))) {
      first++;
    }
    SampleRow row = rows.get(first);
    boolean header =
        given != null
            ? given
            : purpose == Purpose.EDGES
                ? row.first().isEmpty()
                : row.texts() > 0 && !Times.looksLikeOne(row.first());
    return header ? new Start(row, first + 1) : new Start(null, first);
  }

  /** A title that happens to have as many words as there are columns is set off by a gap. */
  private boolean endsBlock(int at) {
    return at == 0 && blanks && purpose != Purpose.EDGES && !areAdjacent(0);
  }

  private int lastNamesBefore(int data) {
    int at = data - 1;
    while (at >= 0 && !holdsNames(at)) {
      at--;
    }
    return at;
  }

  /** Picks the header from the rows of words that end at {@code last}: groups, names or units. */
  private Start withNames(int last) {
    int first = last;
    while (first > 0 && holdsNames(first - 1) && areAdjacent(first - 1)) {
      first--;
    }
    if (numeric.cardinality() < 2 && width > 1 && (!blanks || purpose == Purpose.EDGES)) {
      // One word among numbers may be a typing error, so the rows below the first stay data.
      return new Start(rows.get(first), first + 1);
    }
    int best = last;
    for (int at = last - 1; at >= first; at--) {
      int lead = quality(rows.get(at)) - quality(rows.get(best));
      best = lead > 0 || (lead == 0 && !blanks && width > 1) ? at : best;
    }
    int data = last + 1;
    while (data < rows.size() && holdsUnits(rows.get(data))) {
      data++;
    }
    return new Start(rows.get(best), data);
  }

  private boolean holdsUnits(SampleRow row) {
    return row.numbers() == 0 && inNumeric(row, cell -> cell == Cell.TEXT) >= 2;
  }

  private static int quality(SampleRow row) {
    return 2 * row.texts() + (row.distinct() ? 1 : 0);
  }

  /** Decides whether the first row that is no title, although it has numbers, is a header. */
  private boolean isNumberedHeader(int first) {
    SampleRow row = rows.get(first);
    if (row.cell(0) == Cell.EMPTY && row.counting() > 0 && row.counting() == row.numbers()) {
      return true;
    }
    if (isLoneValue(row)) {
      throw undecided(row, "it has a number in it");
    }
    int words = inNumeric(row, cell -> cell == Cell.TEXT);
    if (words > 0 && row.extent() == width) {
      if (words > row.numbers() || (row.counting() >= 2 && row.counting() == row.numbers())) {
        return true;
      }
      throw undecided(row, "it mixes names and numbers");
    }
    return purpose != Purpose.EDGES
        && row.counting() == width
        && first + 1 < rows.size()
        && isCountingHeader(row, rows.subList(first + 1, rows.size()));
  }

  /**
   * The row 0,1,2 may be pandas' default header, which shows above numbers that all have points.
   */
  private boolean isCountingHeader(SampleRow row, List<SampleRow> rest) {
    boolean integers = rest.stream().anyMatch(other -> other.cells().contains(Cell.INTEGER));
    if (width >= 3 && !integers) {
      file.note(
          "line "
              + row.line()
              + " (0, 1, 2 and so on) was read as a header; if it is data, give --no-header");
      return true;
    }
    if (width >= 3 || !integers) {
      throw undecided(row, "it counts from 0, as pandas names columns");
    }
    if (width == 2) {
      file.note(
          "line " + row.line() + " (0, 1) was read as data; if it is a header, give --header");
    }
    return false;
  }

  private void refuseMisfitHeader(SampleRow above, SampleRow data) {
    boolean names = above.texts() > 1 && above.numbers() == 0 && above.line() + 1 == data.line();
    if (names && !blanks && width > 1 && above.extent() != width) {
      throw file.error(
          above.line(),
          "the header has "
              + above.extent()
              + " names, but the rows have "
              + width
              + " fields; if it is a title, give --no-header");
    }
  }

  private InvalidInputException undecided(SampleRow row, String why) {
    int word = row.cells().indexOf(Cell.TEXT);
    String where = word < 0 ? "" : " (column " + (word + 1) + " is not a number)";
    return file.error(
        row.line(),
        "this may be a header or data, since " + why + where + "; give --header or --no-header");
  }

  private boolean isPlainData(SampleRow row) {
    if (row.texts() == 0) {
      return true;
    }
    return row.extent() <= width
        && row.count() >= width
        && inNumeric(row, Cell::isNumber) > 0
        && inNumeric(row, cell -> cell == Cell.TEXT) == 0;
  }

  /** A title starts with a word, does not fill the columns, and is not mostly numbers. */
  private boolean isTitle(SampleRow row) {
    boolean fits = row.extent() == width && isMostlyFilled(row);
    return !fits && row.cell(0) == Cell.TEXT && row.numbers() <= row.texts() + (blanks ? 1 : 0);
  }

  private boolean holdsNames(int at) {
    SampleRow row = rows.get(at);
    if (inNumeric(row, Cell::isNumber) > 0 || row.texts() == 0 || isLoneValue(row)) {
      return false;
    }
    if (row.extent() == width - 1 && row.count() < rows.getLast().count()) {
      return at + 1 < rows.size() && lacksIndexName(row, at + 1);
    }
    // A column at the end may lack a name, if the header has a field for it.
    boolean spans =
        row.extent() == width
            || (!blanks
                && row.extent() > 1
                && row.extent() < width
                && row.count() >= width
                && row.extent() >= numeric.length() - 1);
    return spans && isMostlyFilled(row) && inNumeric(row, cell -> cell == Cell.TEXT) > 0;
  }

  /** In a single column, only its spelling tells a mistyped first value from a name. */
  private boolean isLoneValue(SampleRow row) {
    return width == 1 && row.cell(0) == Cell.TEXT && LONE_NUMBER.matcher(row.first()).find();
  }

  /** R's write.table gives no name to its column of row names, so the header is one short. */
  private boolean lacksIndexName(SampleRow header, int below) {
    if (file.options().indexColumn().isPresent()) {
      return file.options().indexColumn().get();
    }
    if (header.firstQuoted() && rows.get(below).firstQuoted()) {
      return true;
    }
    return width > 2
        && purpose != Purpose.EDGES
        && areAdjacent(below - 1)
        && (countsRows(rows.subList(below, rows.size()))
            || (purpose == Purpose.MATRIX && !numeric.get(0)));
  }

  /** Returns whether the first column numbers three or more rows from 0 or from 1. */
  static boolean countsRows(List<SampleRow> data) {
    int base = !data.isEmpty() && data.getFirst().first().equals("1") ? 1 : 0;
    for (int i = 0; i < data.size(); i++) {
      if (!data.get(i).first().equals(Integer.toString(base + i))) {
        return false;
      }
    }
    return data.size() >= 3;
  }

  private boolean isMostlyFilled(SampleRow row) {
    int expected = width - (row.cell(0) == Cell.EMPTY ? 1 : 0);
    return 2 * row.count(cell -> cell != Cell.EMPTY) > expected;
  }

  private boolean areAdjacent(int upper) {
    return rows.get(upper).line() + 1 == rows.get(upper + 1).line();
  }

  private int inNumeric(SampleRow row, Predicate<Cell> kind) {
    int count = 0;
    for (int j = 0; j < row.count(); j++) {
      count += numeric.get(j) && kind.test(row.cell(j)) ? 1 : 0;
    }
    return count;
  }
}
