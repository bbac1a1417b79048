package io.sparsolve.io.internal.sheet;

import io.sparsolve.io.internal.input.Compression;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.output.Decimals;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes the cells of a {@link Transcript}. Text is always quoted, so that NA stays a word. */
final class Cells implements Closeable {
  /** pandas' name for an index that has none. */
  private static final Pattern INDEX = Pattern.compile("__index_level_\\d+__");

  private final Writer out;
  private final char decimalMark;
  private final long stored;
  private final StringBuilder row = new StringBuilder();
  private final List<String> notes = new ArrayList<>();
  private final BitSet leftOut = new BitSet();
  private final BitSet words = new BitSet();
  private final BitSet numbersAsText = new BitSet();
  private List<String> names = List.of();
  private int column;
  private boolean inRow;
  private long cells;

  Cells(Path copy, char decimalMark, long stored) throws IOException {
    out = Files.newBufferedWriter(copy);
    this.decimalMark = decimalMark;
    this.stored = stored;
  }

  /** Writes the names of a typed table. */
  void header(List<String> names) throws IOException {
    for (int j = 0; j < names.size(); j++) {
      if (INDEX.matcher(names.get(j)).matches()) {
        leftOut.set(j);
        note("pandas' index was left out");
      }
      add(names.get(j));
    }
    endRow();
    this.names = names;
  }

  /** Refuses, before they are read, more cells than the limit on expansion allows. */
  void expect(double count) throws IOException {
    Compression.requireWithinLimit((long) (count * Double.BYTES), stored);
  }

  /** Adds a number, a truth value, a date, a time, text, or null for a missing value. */
  void add(@Nullable Object value) {
    int at = column++;
    if (leftOut.get(at)) {
      return;
    }
    row.append(inRow ? "," : "");
    inRow = true;
    switch (value) {
      case null -> {}
      case Float single -> addNumber(Decimals.of(single));
      case Double number -> addNumber(Decimals.of(number));
      case Number number -> addNumber(number.toString());
      case Boolean truth -> row.append(truth ? "TRUE" : "FALSE");
      case Temporal time -> row.append(time);
      default -> addText(at, value.toString());
    }
  }

  void endRow() throws IOException {
    cells += Math.max(Math.max(column, 1), row.length() / Double.BYTES);
    expect((double) cells);
    // An empty line would be no row at all.
    out.append(row.isEmpty() && !names.isEmpty() ? "\"\"" : row).append('\n');
    row.setLength(0);
    column = 0;
    inRow = false;
  }

  void note(String note) {
    notes.add(note);
  }

  List<String> notes() {
    numbersAsText.stream()
        .filter(j -> !words.get(j))
        .forEach(
            j ->
                note(
                    "column "
                        + Inputs.quote(names.get(j))
                        + " holds numbers as text, which were read as numbers; if they are categories, give --categorical"));
    return List.copyOf(notes);
  }

  @Override
  public void close() throws IOException {
    out.close();
  }

  private void addNumber(String text) {
    row.append(decimalMark == '.' ? text : '"' + text.replace('.', decimalMark) + '"');
  }

  private void addText(int at, String text) {
    if (at < names.size() && !words.get(at) && !text.isEmpty()) {
      (text.matches("[-+]?[\\d.]+") ? numbersAsText : words).set(at);
    }
    row.append('"').append(text.replace("\"", "\"\"")).append('"');
  }
}
