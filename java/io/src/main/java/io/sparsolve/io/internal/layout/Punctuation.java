package io.sparsolve.io.internal.layout;

import io.sparsolve.InvalidInputException;
import io.sparsolve.io.internal.layout.SampleRow.Cell;
import io.sparsolve.io.internal.text.NumberParser;
import io.sparsolve.io.internal.text.RecordScanner;
import io.sparsolve.io.internal.text.TextFile;
import io.sparsolve.io.internal.text.Times;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds the delimiter and the decimal mark of a file. */
final class Punctuation {
  /** In order of preference where several explain the file equally well. */
  private static final List<Character> DELIMITERS = List.of('\t', ';', ',', '|', ' ');

  /** Splits nothing in practice, and so reads a file of one column. */
  private static final char NO_DELIMITER = '\u001f';

  private static final int LINES_EXAMINED = 200;

  private Punctuation() {}

  /** Returns the first rows, split by the delimiter that explains them best. */
  static Sample sample(TextFile file, Purpose purpose) throws IOException {
    Optional<Character> given = file.options().delimiter();
    if (given.isPresent()) {
      return Sample.take(file, given.get(), purpose);
    }
    List<String> lines = firstLines(file);
    if (!lines.isEmpty() && lines.getFirst().matches("sep=[;,|]")) {
      return Sample.take(file, lines.getFirst().charAt(4), purpose);
    }
    String text = String.join("\n", lines);
    Sample best = null;
    for (char delimiter : DELIMITERS) {
      boolean present = text.indexOf(delimiter) >= 0 || (delimiter == ' ' && text.contains("\t"));
      if (present && (delimiter != ',' || commasMaySplit(file, lines, purpose))) {
        Sample sample = Sample.take(file, delimiter, purpose);
        if (delimiter == ' '
            && best != null
            && best.delimiter() == ','
            && sample.usualCount() > 1
            && sample.score() == best.score()
            && sample.rows().stream().allMatch(row -> row.texts() == 0)) {
          throw file.error(
              "it may be split at commas or at blanks; give --delimiter , or --delimiter space");
        }
        if (sample.usualCount() > 1 && (best == null || sample.score() > best.score())) {
          best = sample;
        }
      }
    }
    if (best != null
        && best.delimiter() == ' '
        && purpose != Purpose.EDGES
        && !text.contains("\t")
        && isOneColumn(file, best, purpose)) {
      best = null;
    }
    // One column is still split at commas where those may be delimiters, to show up a longer row.
    return best != null
        ? best
        : Sample.take(file, commasMaySplit(file, lines, purpose) ? ',' : NO_DELIMITER, purpose);
  }

  /** Blanks may lie within the values of one column, as in South End, 5 Jan 2024 or 12 500. */
  private static boolean isOneColumn(TextFile file, Sample split, Purpose purpose)
      throws IOException {
    List<SampleRow> rows = split.rows();
    boolean oneName = rows.getFirst().count() == 1;
    if (purpose != Purpose.MATRIX
        && rows.stream().allMatch(row -> row.numbers() == 0)
        && (oneName || rows.stream().skip(1).anyMatch(row -> row.count() != split.usualCount()))) {
      return true;
    }
    List<SampleRow> whole = Sample.take(file, NO_DELIMITER, purpose).rows();
    boolean values =
        whole.size() > 1
            && whole.stream()
                .skip(1)
                .allMatch(row -> row.texts() == 0 || Times.looksLikeOne(row.first()));
    boolean even =
        rows.stream()
            .skip(oneName ? 1 : 0)
            .allMatch(row -> row.count() == split.usualCount() && row.texts() == 0);
    if (values && even) {
      file.note(
          oneName
              ? "read as one column with blanks between its digits; if they are several, give --delimiter space"
              : "read as several columns; if the blanks group the digits of one, give --delimiter ';'");
    }
    return values && (oneName || !even);
  }

  /** Returns the decimal mark that the data rows show, which may be undecided. */
  static char decimalMark(TextFile file, char delimiter, List<SampleRow> data) {
    Optional<Character> given = file.options().decimalMark();
    if (given.isPresent()) {
      return given.get();
    }
    int points = count(data, Cell.POINT);
    int commas = count(data, Cell.COMMA);
    if (points + commas > 0) {
      return points == 0 || (delimiter != ',' && commas > points) ? ',' : '.';
    }
    if (count(data, Cell.COMMA_OR_GROUP) > 0) {
      if (delimiter == ';' && count(data, Cell.POINT_OR_GROUP) == 0) {
        file.note(
            "numbers like 1,234 were read as fractions; if they are over a thousand, give --decimal .");
        return ',';
      }
      throw ambiguous(file, data, Cell.COMMA_OR_GROUP, "1,234");
    }
    if (delimiter == ';' && count(data, Cell.POINT_OR_GROUP) > 0 && count(data, Cell.INTEGER) > 0) {
      throw ambiguous(file, data, Cell.POINT_OR_GROUP, "1.234");
    }
    if (delimiter != ',' && count(data, Cell.POINT_OR_GROUP) > 0) {
      file.note(
          "numbers like 1.234 were read as fractions; if they are over a thousand, give --decimal ,");
    }
    return NumberParser.UNDECIDED;
  }

  /** Tells two columns of integers, as in {@code 3,25}, from one column with decimal commas. */
  private static boolean commasMaySplit(TextFile file, List<String> lines, Purpose purpose) {
    Optional<Character> mark = file.options().decimalMark();
    if (mark.isPresent()) {
      return mark.get() == '.'
          || lines.stream().anyMatch(line -> line.contains(",\"") || line.contains("\","));
    }
    int first = 0;
    while (first < lines.size() && !lines.get(first).matches("[-+]?\\d.*")) {
      first++;
    }
    List<String> data = lines.subList(first, lines.size());
    String above = first == 0 ? "" : lines.get(first - 1);
    if (purpose == Purpose.EDGES
        || above.contains(",")
        || data.stream().noneMatch(line -> line.contains(","))
        || !data.stream()
            .allMatch(line -> line.matches("[-+]?(0|[1-9]\\d*)(,\\d+)?([eE][-+]?\\d+)?"))) {
      return true;
    }
    // No integer is written -0, with a leading zero, or with a negative exponent.
    if (data.stream().anyMatch(line -> line.matches("-0,.*|.*,0\\d.*|.*[eE]-.*"))) {
      return false;
    }
    if (first > 0
        || data.stream().anyMatch(line -> !line.contains(",") || line.matches(".*,\\d{7,}"))) {
      throw file.error(
          "its commas may be decimal marks or may separate two columns; give --decimal , or --delimiter ,");
    }
    file.note("read as two columns of integers; if the commas are decimal marks, give --decimal ,");
    return true;
  }

  /** Returns the start of each of the first lines that are not comments. */
  private static List<String> firstLines(TextFile file) throws IOException {
    List<String> lines = new ArrayList<>();
    try (RecordScanner record = file.scan(NO_DELIMITER)) {
      while (lines.size() < LINES_EXAMINED
          && (lines.size() < 4 || record.consumed() < 1 << 16)
          && record.next()) {
        if (!record.isMarked(0)) {
          int length = Math.min(record.end(0) - record.start(0), 4096);
          lines.add(
              new String(record.buffer(), record.start(0), length, StandardCharsets.ISO_8859_1));
        }
      }
    }
    return lines;
  }

  private static int count(List<SampleRow> rows, Cell kind) {
    int count = 0;
    for (SampleRow row : rows) {
      count += row.count(cell -> cell == kind);
    }
    return count;
  }

  private static InvalidInputException ambiguous(
      TextFile file, List<SampleRow> data, Cell kind, String example) {
    SampleRow row = data.stream().filter(r -> r.cells().contains(kind)).findFirst().orElseThrow();
    return file.error(
        "line "
            + row.line()
            + ", column "
            + (row.cells().indexOf(kind) + 1)
            + ": a number written like "
            + example
            + " may be a fraction or over a thousand; give --decimal . or --decimal ,");
  }
}
