package io.sparsolve.io.internal.layout;

import io.sparsolve.io.internal.text.NumberParser;
import io.sparsolve.io.internal.text.RecordScanner;
import io.sparsolve.io.internal.text.TextFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The first rows of a file as one delimiter splits them.
 *
 * @param rows the rows that do not start with a comment mark
 * @param marked the rows that do
 * @param usualCount the number of fields that most of the data has
 */
record Sample(char delimiter, List<SampleRow> rows, List<SampleRow> marked, int usualCount) {
  private static final int MOST_ROWS = 200;
  private static final int FEWEST_ROWS = 4;
  private static final int ENOUGH_BYTES = 1 << 16;

  static Sample take(TextFile file, char delimiter, Purpose purpose) throws IOException {
    List<SampleRow> rows = new ArrayList<>();
    List<SampleRow> marked = new ArrayList<>();
    NumberParser parser = new NumberParser('.');
    // Trying a delimiter must leave no notes, so the sample has a view of its own.
    try (RecordScanner record = file.trial().scan(delimiter)) {
      while (rows.size() < MOST_ROWS
          && (rows.size() < FEWEST_ROWS || record.consumed() < ENOUGH_BYTES)
          && record.next()) {
        int count = delimiter == RecordScanner.BLANKS ? countBeforeRemark(record) : record.count();
        SampleRow row = SampleRow.of(record, count, parser, purpose);
        if (row.marked() && marked.size() == MOST_ROWS) {
          marked.removeFirst();
        }
        if (row.line() > 1 || !namesDelimiter(row.first())) {
          (row.marked() ? marked : rows).add(row);
        }
        if (!rows.isEmpty()
            && marked.size() == MOST_ROWS
            && marked.getFirst().line() > rows.getLast().line()
            && marked.stream().allMatch(one -> one.numbers() > 0)) {
          break;
        }
      }
    }
    admitMarkedRows(rows, marked, delimiter, file.options().header().orElse(false));
    return new Sample(delimiter, rows, marked, usualCount(rows));
  }

  /**
   * Takes as rows the marked lines that are whole rows with an id such as #1, and the header above
   * the rows if there is said to be one. A mark among numbers can only be a comment.
   */
  private static void admitMarkedRows(
      List<SampleRow> rows, List<SampleRow> marked, char delimiter, boolean headed) {
    if (rows.isEmpty() || marked.isEmpty()) {
      return;
    }
    int count = usualCount(rows);
    SampleRow top = rows.getFirst();
    boolean ids =
        count > 1 && rows.stream().noneMatch(row -> row.count() == count && row.cell(0).isNumber());
    for (SampleRow row : marked) {
      boolean attached = delimiter != RecordScanner.BLANKS || row.first().length() > 1;
      boolean header =
          headed && row.line() + 1 == top.line() && row.numbers() == 0 && top.numbers() > 0;
      boolean data = ids && row.numbers() > 0 && (row.line() > top.line() || top.numbers() > 0);
      if (row.count() == count && attached && (header || data)) {
        rows.add(row);
      }
    }
    rows.sort(Comparator.comparingLong(SampleRow::line));
  }

  /** Returns whether a file's first field is Excel's {@code sep=;}, which is no row. */
  static boolean namesDelimiter(String field) {
    return field.startsWith("sep=");
  }

  /** Returns how well the delimiter explains the rows: evenly, and into numbers. */
  double score() {
    double even = 0;
    double numbers = 0;
    for (SampleRow row : rows) {
      even += row.count() == usualCount ? 1 : 0;
      numbers += (double) row.numbers() / Math.max(1, row.numbers() + row.texts());
    }
    return (even + 2 * numbers) / rows.size();
  }

  /** Returns the fields before a remark that ends the line, as in {@code 1 2 # note}. */
  private static int countBeforeRemark(RecordScanner record) {
    for (int j = 1; j < record.count(); j++) {
      if (record.isMarked(j) && record.end(j) - record.start(j) == 1) {
        return j;
      }
    }
    return record.count();
  }

  /** Rows with numbers weigh more than titles do, and of two equal claims the later wins. */
  private static int usualCount(List<SampleRow> rows) {
    Map<Integer, Integer> weights = new HashMap<>();
    int usual = 0;
    int heaviest = 0;
    for (SampleRow row : rows) {
      int numbers = row.numbers();
      int weight =
          weights.merge(row.count(), numbers == 0 ? 1 : row.texts() == 0 ? 6 : 3, Integer::sum);
      if (weight >= heaviest) {
        heaviest = weight;
        usual = row.count();
      }
    }
    return usual;
  }
}
