package io.sparsolve.io.internal.table;

import io.sparsolve.io.internal.input.FileNames;
import io.sparsolve.io.internal.output.Decimals;
import io.sparsolve.io.internal.output.OutputFile;
import java.io.IOException;
import java.io.Writer;
import java.util.List;

/** Writes a table so that numbers read back exactly and names stay text in a spreadsheet. */
public final class CsvWriter {
  /** Writes the rows of a table. */
  public interface Rows {
    void writeTo(CsvWriter csv) throws IOException;
  }

  private final Writer out;
  private final char delimiter;
  private boolean inRow;

  private CsvWriter(Writer out, char delimiter) {
    this.out = out;
    this.delimiter = delimiter;
  }

  /** Writes a file: with tabs for .tsv, spaces for .txt and .dat, and commas otherwise. */
  public static void write(OutputFile file, List<String> header, Rows rows) {
    char delimiter =
        switch (FileNames.extension(file.path())) {
          case "tsv", "tab" -> '\t';
          case "txt", "dat" -> ' ';
          default -> ',';
        };
    file.writeText(out -> write(out, delimiter, header, rows));
  }

  /** Writes to any writer, such as standard output. An empty header is left out. */
  public static void write(Writer out, char delimiter, List<String> header, Rows rows)
      throws IOException {
    CsvWriter csv = new CsvWriter(out, delimiter);
    for (String name : header) {
      csv.text(name);
    }
    if (!header.isEmpty()) {
      csv.endRow();
    }
    rows.writeTo(csv);
  }

  /** Adds a name. One that a spreadsheet would run as a formula gets a leading apostrophe. */
  public CsvWriter text(String text) throws IOException {
    String safe = isFormula(text) ? "'" + text : text;
    boolean plain = !safe.isEmpty() && "#%/` ".indexOf(safe.charAt(0)) < 0 && !safe.endsWith(" ");
    for (int k = 0; plain && k < safe.length(); k++) {
      // Every delimiter is quoted, since a spreadsheet may split at another than ours.
      plain = safe.charAt(k) != delimiter && ",;\t|\"\r\n".indexOf(safe.charAt(k)) < 0;
    }
    return field(plain ? safe : '"' + safe.replace("\"", "\"\"") + '"');
  }

  /** Adds a number in the shortest form that reads back to the same bits. */
  public CsvWriter number(double value) throws IOException {
    return field(ungrouped(Decimals.of(value)));
  }

  /** Adds a number with a decimal point even if it is whole. */
  CsvWriter fraction(double value) throws IOException {
    return field(ungrouped(Double.toString(value)));
  }

  /** Adds a complex number such as 1-2j, with the shortest form of each part. */
  CsvWriter complex(double real, double imaginary) throws IOException {
    String second = Decimals.of(imaginary);
    return field(Decimals.of(real) + (second.startsWith("-") ? "" : "+") + second + "j");
  }

  public void endRow() throws IOException {
    out.write('\n');
    inRow = false;
  }

  /** Except between commas, 1.234 could be a thousand and more, which 1.2340 cannot. */
  private String ungrouped(String number) {
    boolean doubtful =
        delimiter != ',' && number.length() <= 8 && number.matches("-?[1-9]\\d{0,2}\\.\\d{3}");
    return doubtful ? number + "0" : number;
  }

  private CsvWriter field(String field) throws IOException {
    if (inRow) {
      out.write(delimiter);
    }
    out.write(field);
    inRow = true;
    return this;
  }

  private static boolean isFormula(String text) {
    String start = text.stripLeading();
    return !start.isEmpty()
        && "=+-@".indexOf(start.charAt(0)) >= 0
        && !text.matches("[-+]?\\d+(\\.\\d+)?([eE][-+]?\\d+)?");
  }
}
