package io.sparsolve.io.internal.layout;

import io.sparsolve.io.internal.layout.SampleRow.Cell;
import io.sparsolve.io.internal.text.RecordScanner;
import io.sparsolve.io.internal.text.TextFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a delimited file is laid out.
 *
 * @param names the header's names without that of the index column, or none
 * @param firstLine the line from which every record is data or a comment
 * @param width the fields in a row, the index column included
 * @param indexed whether the first field labels the row and is left out
 * @param numeric the fields that mostly hold numbers
 * @param startsWithText whether the first column has text, so that a row may well start with #
 */
public record Layout(
    TextFile file,
    char delimiter,
    char decimalMark,
    List<String> names,
    long firstLine,
    int width,
    boolean indexed,
    BitSet numeric,
    boolean startsWithText,
    Purpose purpose) {

  /** Works out the layout from the first rows, and from the options where they say. */
  public static Layout detect(TextFile file, Purpose purpose) throws IOException {
    if (file.isTyped()) {
      return typed(file, purpose);
    }
    Sample sample = Punctuation.sample(file, purpose);
    List<SampleRow> rows = sample.rows();
    if (rows.isEmpty()) {
      throw file.error("there is no data, only blank lines or comments");
    }
    HeaderFinder finder = new HeaderFinder(file, sample, purpose);
    HeaderFinder.Start start = finder.find();
    if (start.firstData() == rows.size()) {
      throw file.error("there is a header but no data below it");
    }
    List<SampleRow> data = rows.subList(start.firstData(), rows.size());
    noteSkipped(file, rows.subList(0, start.firstData()), start.header());
    int width = finder.width();
    boolean startsWithText = data.stream().anyMatch(row -> row.cell(0) == Cell.TEXT);
    long firstLine = data.getFirst().line();
    List<String> names = List.of();
    if (start.header() != null) {
      names = fields(file, sample.delimiter(), start.header().line());
      while (names.size() < Math.min(width, start.header().count())
          && start.header().count() == data.getFirst().count()) {
        names.add("");
      }
      firstLine = rows.get(start.firstData() - 1).line() + 1;
    } else if (startsWithText && purpose == Purpose.EDGES && start.firstData() == 0) {
      // A node may be named #tag, even on the first line.
      firstLine = 1;
    } else if (file.options().header().isEmpty() && purpose != Purpose.EDGES) {
      names = commentedHeader(file, sample, firstLine, width);
    }
    if (names.isEmpty()
        && start.firstData() == 0
        && sample.marked().isEmpty()
        && purpose == Purpose.ALIGNED) {
      // The first rows may be empty ones.
      firstLine = 1;
    }
    boolean unnamedIndex = !names.isEmpty() && names.size() == width - 1;
    if (!names.isEmpty() && !unnamedIndex && names.size() != width) {
      throw file.error(
          "the header has " + names.size() + " names, but the rows have " + width + " fields");
    }
    boolean indexed =
        file.options().indexColumn().orElse(unnamedIndex || hasIndex(names, data, width));
    if (unnamedIndex && !data.getFirst().firstQuoted() && file.options().indexColumn().isEmpty()) {
      file.note(
          "the header is one name short, so the first column was read as row names and left out");
    }
    if (indexed
        && !unnamedIndex
        && !names.isEmpty()
        && file.options().indexColumn().isEmpty()
        && data.size() > 2
        && !HeaderFinder.countsRows(data)) {
      file.note(
          "the first column has no name, so it was read as row names and left out; to keep it, give --no-index-column");
    }
    if (indexed && width == 1) {
      throw file.error("there is no column besides the index column");
    }
    if (!indexed
        && purpose == Purpose.MATRIX
        && width > 1
        && file.options().indexColumn().isEmpty()
        && HeaderFinder.countsRows(data)
        && data.stream().allMatch(row -> row.count(cell -> cell == Cell.INTEGER) < width)) {
      file.note(
          "the first column counts the rows and was read as data; to leave it out, give --index-column");
    }
    List<String> kept = new ArrayList<>(names);
    if (unnamedIndex) {
      kept.addFirst("");
    }
    if (indexed && !kept.isEmpty()) {
      kept.removeFirst();
    }
    char mark = Punctuation.decimalMark(file, sample.delimiter(), data);
    return new Layout(
        file,
        sample.delimiter(),
        mark,
        List.copyOf(kept),
        firstLine,
        width,
        indexed,
        finder.numeric(),
        startsWithText,
        purpose);
  }

  private static Layout typed(TextFile file, Purpose purpose) throws IOException {
    List<String> names = fields(file, ',', 1);
    try (RecordScanner record = file.scan(',')) {
      boolean headed = record.nextOrEmpty() && !names.isEmpty();
      if (!headed || !record.nextOrEmpty()) {
        throw file.error("the table has no rows or no columns");
      }
    }
    int width = names.size();
    boolean indexed =
        width > 1 && file.options().indexColumn().orElse(hasIndex(names, List.of(), width));
    if (indexed && file.options().indexColumn().isEmpty()) {
      file.note(
          "the first column has no name, so it was read as row names and left out; to keep it, give --no-index-column");
    }
    return new Layout(
        file,
        ',',
        '.',
        List.copyOf(names.subList(indexed ? 1 : 0, width)),
        2,
        width,
        indexed,
        new BitSet(),
        false,
        purpose);
  }

  /** Returns the number of data columns. */
  public int columns() {
    return indexed ? width - 1 : width;
  }

  /** Starts a pass over the data. */
  public DataRows open() throws IOException {
    return new DataRows(this, file.scan(delimiter), firstLine, /* whole= */ true);
  }

  private static boolean hasIndex(List<String> names, List<SampleRow> data, int width) {
    if (names.isEmpty()) {
      // Rows that are all indented by a tab have an empty first column.
      return width > 1
          && data.size() > 1
          && data.stream().allMatch(row -> row.cell(0) == Cell.EMPTY);
    }
    return width > 1 && (names.getFirst().isEmpty() || names.getFirst().equals("Unnamed: 0"));
  }

  /** NumPy's savetxt writes its header as a comment, directly above the data. */
  private static List<String> commentedHeader(
      TextFile file, Sample sample, long firstLine, int width) throws IOException {
    for (SampleRow row : sample.marked()) {
      if (row.line() + 1 == firstLine && row.numbers() == 0 && !row.first().startsWith("`")) {
        List<String> names = new ArrayList<>(fields(file, sample.delimiter(), row.line()));
        String marked = names.getFirst();
        String bare = marked.replaceFirst("^[#%/]+\\s*", "");
        // NumPy writes "# ". The marks in "% fat", "#id" and "# of rooms" are part of the names.
        boolean own =
            width > 1
                && !bare.isEmpty()
                && sample.delimiter() != RecordScanner.BLANKS
                && marked.matches("%[^%].*|#[^# ].*|# of .*");
        names.set(0, own ? marked : bare);
        if (names.getFirst().isEmpty() && names.size() > width) {
          names.removeFirst();
        }
        boolean sentence = width == 1 && !names.isEmpty() && names.getFirst().contains(" ");
        return names.size() == width && !sentence ? names : List.of();
      }
    }
    return List.of();
  }

  private static List<String> fields(TextFile file, char delimiter, long line) throws IOException {
    List<String> fields = new ArrayList<>();
    try (RecordScanner record = file.scan(delimiter)) {
      while (record.next() && record.line() <= line) {
        for (int j = 0, extent = record.extent(); record.line() == line && j < extent; j++) {
          fields.add(record.text(j));
        }
      }
    }
    return fields;
  }

  private static void noteSkipped(
      TextFile file, List<SampleRow> above, @Nullable SampleRow header) {
    List<String> lines = new ArrayList<>();
    for (SampleRow row : above) {
      if (header == null || row.line() != header.line()) {
        lines.add(Long.toString(row.line()));
      }
    }
    if (!lines.isEmpty()) {
      file.note("skipped as a title or units: line " + String.join(", ", lines));
    }
  }
}
