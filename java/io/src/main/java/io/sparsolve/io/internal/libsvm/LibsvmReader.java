package io.sparsolve.io.internal.libsvm;

import io.sparsolve.io.ReadOptions;
import io.sparsolve.io.internal.input.Copies;
import io.sparsolve.io.internal.input.Entries;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.input.Limits;
import io.sparsolve.io.internal.text.NumberParser;
import io.sparsolve.io.internal.text.RecordScanner;
import io.sparsolve.io.internal.text.TextFile;
import io.sparsolve.io.internal.text.Words;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;

/** Reads LIBSVM files. */
public final class LibsvmReader {
  private final TextFile file;
  private final Entries entries;
  private final NumberParser parser;
  private double[] labels = new double[0];
  private int rows;
  private int highest = -1;
  private long firstZeroLine;

  /** The base that the options or a comment state, or -1. */
  private int statedBase;

  private LibsvmReader(Path path, ReadOptions options) {
    file = new TextFile(path, options);
    entries = new Entries(path);
    // Without this default, the several labels of "1,2 3:1" would pass for one with a comma.
    parser = new NumberParser(options.decimalMark().orElse('.'));
    statedBase = options.indexBase().orElse(-1);
    try (RecordScanner record = file.scan(RecordScanner.BLANKS)) {
      while (record.next()) {
        int count = record.countBeforeComment();
        if (count > 0) {
          readRow(record, count);
        } else if (Words.isSpreadsheetError(record.text(0))) {
          throw record.error("the label " + Words.whyNotFinite(record.text(0)));
        } else if (statedBase < 0 && rows == 0) {
          statedBase = baseInComment(record);
        }
      }
    } catch (IOException e) {
      throw Inputs.failure(path, e);
    }
    if (rows == 0) {
      throw file.error("there is no data, only blank lines or comments");
    }
  }

  /** Reads a file, which counts its features from 1 unless one is 0 or it is said to. */
  public static LabelledData read(Path path, ReadOptions options) {
    LibsvmReader reader = Copies.during(() -> new LibsvmReader(path, options));
    int base = reader.statedBase >= 0 ? reader.statedBase : reader.firstZeroLine > 0 ? 0 : 1;
    return reader.result(
        Math.max(0, reader.highest + 1 - base), base, "it is said to count from 1");
  }

  /**
   * Reads a file for a model that knows {@code columns} features. Later ones are left out.
   *
   * @param modelBase that of the model's own data, or -1 if that is not known to be LIBSVM
   */
  public static LabelledData read(Path path, ReadOptions options, int columns, int modelBase) {
    LibsvmReader reader = Copies.during(() -> new LibsvmReader(path, options));
    int base = reader.statedBase >= 0 ? reader.statedBase : modelBase;
    if (base < 0) {
      base = reader.firstZeroLine > 0 ? 0 : 1;
      if (base == 1 && reader.highest < columns) {
        reader.file.note(
            "neither feature 0 nor feature "
                + columns
                + " occurs, so it may count from 0 or from 1; it was read as counting from 1, which --index-base 0 or 1 settles");
      }
    }
    if (reader.highest >= columns + base) {
      reader.file.note(
          "features above "
              + (columns + base - 1)
              + " are unknown to the model and were left out"
              + (base == 0 ? "; if the file counts from 1, give --index-base 1" : ""));
      reader.entries.keepColumnsBelow(columns + base);
    }
    return reader.result(
        columns,
        base,
        reader.statedBase >= 0
            ? "it is said to count from 1"
            : "the model's data counted from 1; if this file counts from 0, give --index-base 0");
  }

  /** scikit-learn writes "Column indices are zero-based". */
  private static int baseInComment(RecordScanner comment) {
    for (int j = 0; j < comment.count(); j++) {
      String word = comment.text(j).toLowerCase(Locale.ROOT);
      if (word.matches("#?(zero|0|one|1)-(based|indexed)\\W?")) {
        return word.matches("#?[z0].*") ? 0 : 1;
      }
    }
    return -1;
  }

  private LabelledData result(int columns, int base, String whyFromOne) {
    if (base == 1 && firstZeroLine > 0) {
      throw file.error(firstZeroLine, "there is a feature 0, but " + whyFromOne);
    }
    return new LabelledData(
        entries.toMatrix(rows, columns, base),
        Arrays.copyOf(labels, rows),
        base == 0,
        file.notes());
  }

  private void readRow(RecordScanner record, int count) throws IOException {
    if (rows == labels.length) {
      record.requireRoomForRest((long) rows * Double.BYTES);
      labels = Arrays.copyOf(labels, Limits.grown(file.path(), rows, Double.BYTES));
    }
    boolean labelled = colon(record, 0) < 0;
    labels[rows] = labelled ? record.number(0, parser) : Double.NaN;
    if (labelled && !Double.isFinite(labels[rows])) {
      throw record.error("the label: " + Words.whyNotFinite(record.text(0)));
    }
    if (labelled == Double.isNaN(labels[0])) {
      throw record.error(
          labelled ? "there is a label, but the first row has none" : "the label is missing");
    }
    int previous = -1;
    boolean ascending = true;
    for (int field = labelled ? 1 : 0; field < count; field++) {
      int index = readPair(record, field);
      ascending &= index > previous;
      previous = index;
    }
    if (!ascending) {
      refuseRepeats(record, labelled ? 1 : 0, count);
    }
    rows++;
  }

  /** Stores one index:value, and returns the index, or -1 for a ranking file's query id. */
  private int readPair(RecordScanner record, int field) throws IOException {
    int colon = colon(record, field);
    long index = colon < 0 ? -1 : NumberParser.digits(record.buffer(), record.start(field), colon);
    if (index < 0) {
      if (record.text(field).startsWith("qid:")) {
        return -1;
      }
      throw record.error(Inputs.quote(record.text(field)) + " is not of the form index:value");
    }
    if (index >= Limits.MAX_LENGTH) {
      throw record.error("feature " + index + " is beyond the limit of " + Limits.MAX_LENGTH);
    }
    double value = parser.parse(record.buffer(), colon + 1, record.end(field));
    if (!Double.isFinite(value)) {
      String text = record.text(field);
      throw record.error(
          "feature " + index + ": " + Words.whyNotFinite(text.substring(text.indexOf(':') + 1)));
    }
    if (index == 0 && firstZeroLine == 0) {
      firstZeroLine = record.line();
    }
    highest = Math.max(highest, (int) index);
    if (value != 0) {
      if (entries.isFull()) {
        record.requireRoomForRest(entries.bytes());
      }
      entries.add(rows, (int) index, value);
    }
    return (int) index;
  }

  private static void refuseRepeats(RecordScanner record, int first, int count) {
    Set<Long> seen = new HashSet<>();
    for (int field = first; field < count; field++) {
      long index = NumberParser.digits(record.buffer(), record.start(field), colon(record, field));
      if (index >= 0 && !seen.add(index)) {
        throw record.error("feature " + index + " appears twice");
      }
    }
  }

  private static int colon(RecordScanner record, int field) {
    for (int at = record.start(field); at < record.end(field); at++) {
      if (record.buffer()[at] == ':') {
        return at;
      }
    }
    return -1;
  }
}
