package io.sparsolve.io.internal.sheet;

import io.sparsolve.io.internal.input.Compression;
import io.sparsolve.io.internal.input.Inputs;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** A sheet of an .xlsx workbook, with each row on the line of its number. */
final class Workbook {
  /** Quoted text, escapes, and colours or locales in brackets say nothing of a format's kind. */
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|\\\\.|[_*].|\\[(?![hms]+])[^]]*]|general");

  private static final double SECONDS_A_DAY = 86_400;

  /** What a number's format makes of it. */
  private enum Shown {
    NUMBER,
    DATE,
    TIME
  }

  private final Map<String, Shown> formats = new HashMap<>();
  private final LocalDateTime origin;

  private Workbook(boolean from1904) {
    origin = (from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30)).atStartOfDay();
  }

  static void write(Path content, @Nullable String name, Cells cells) throws IOException {
    requireWithinLimit(content);
    try (ReadableWorkbook book =
        new ReadableWorkbook(content.toFile(), new ReadingOptions(true, true))) {
      new Workbook(book.isDate1904()).write(choose(book, name, cells), cells);
    }
  }

  /** A member's stated size may be false, so each is inflated once before any is parsed. */
  private static void requireWithinLimit(Path content) throws IOException {
    try (ZipFile zip = new ZipFile(content.toFile())) {
      long expanded = 0;
      long stored = Files.size(content);
      byte[] buffer = new byte[1 << 16];
      for (ZipEntry entry : Collections.list(zip.entries())) {
        try (InputStream in = zip.getInputStream(entry)) {
          for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
            expanded += count;
            Compression.requireWithinLimit(expanded, stored);
          }
        }
      }
    }
  }

  private static Sheet choose(ReadableWorkbook book, @Nullable String name, Cells cells)
      throws IOException {
    List<Sheet> filled = new ArrayList<>();
    for (Sheet sheet : book.getSheets().toList()) {
      if (sheet.getName().equalsIgnoreCase(name)) {
        return sheet;
      } else if (name == null && sheet.getVisibility() == SheetVisibility.VISIBLE) {
        try (Stream<Row> rows = sheet.openStream()) {
          if (rows.anyMatch(row -> row.getFirstNonEmptyCell().isPresent())) {
            filled.add(sheet);
          }
        }
      }
    }
    String all = Inputs.quoteAll(book.getSheets().map(Sheet::getName).toList());
    if (filled.isEmpty()) {
      throw new IOException(
          (name == null ? "no visible sheet has data" : "there is no sheet " + Inputs.quote(name))
              + "; the sheets are "
              + all);
    } else if (filled.size() > 1) {
      cells.note(
          "of the sheets "
              + all
              + ", "
              + Inputs.quote(filled.getFirst().getName())
              + " was read; FILE:SHEET names another");
    }
    return filled.getFirst();
  }

  /** The first pass finds the columns in use, since a table need not start in column A. */
  private void write(Sheet sheet, Cells cells) throws IOException {
    BitSet used = new BitSet();
    int last = 0;
    try (Stream<Row> rows = sheet.openStream()) {
      for (Iterator<Row> each = rows.iterator(); each.hasNext(); ) {
        Row row = each.next();
        for (Cell cell : row) {
          if (value(cell) != null) {
            used.set(cell.getColumnIndex());
            last = row.getRowNum();
          }
        }
      }
    }
    int[] columns = used.stream().toArray();
    cells.expect((double) last * columns.length);
    try (Stream<Row> rows = sheet.openStream()) {
      int line = 1;
      for (Iterator<Row> each = rows.iterator(); each.hasNext() && line <= last; line++) {
        Row row = each.next();
        for (; line < row.getRowNum(); line++) {
          Arrays.stream(columns).forEach(_ -> cells.add(null));
          cells.endRow();
        }
        for (int j : columns) {
          cells.add(row.hasCell(j) ? value(row.getCell(j)) : null);
        }
        cells.endRow();
      }
    }
  }

  private @Nullable Object value(@Nullable Cell cell) throws IOException {
    if (cell == null) {
      return null;
    }
    Object value = cell.getValue();
    if (cell.getType() == CellType.ERROR) {
      return "#N/A".equals(cell.getRawValue()) ? Double.NaN : cell.getRawValue();
    } else if (cell.getFormula() != null
        && (cell.getRawValue() == null || (value == null && cell.getType() != CellType.STRING))) {
      throw new IOException(
          "cell "
              + cell.getAddress()
              + " has a formula but no value; open the workbook in a spreadsheet and save it");
    } else if (value instanceof BigDecimal number) {
      Shown shown = shown(cell);
      if (shown == Shown.NUMBER) {
        return number.doubleValue();
      }
      LocalDateTime moment =
          origin.plus(Duration.ofMillis(Math.round(number.doubleValue() * SECONDS_A_DAY * 1000)));
      return shown == Shown.TIME && number.intValue() == 0 ? moment.toLocalTime() : moment;
    }
    return "".equals(value) ? null : value;
  }

  private Shown shown(Cell cell) {
    int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
    if ((id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)) {
      return Shown.DATE;
    }
    return formats.computeIfAbsent(
        Objects.requireNonNullElse(cell.getDataFormatString(), ""),
        format -> {
          String code = LITERALS.matcher(format.toLowerCase(Locale.ROOT)).replaceAll("");
          // Elapsed time, as in [h]:mm, is a number of days.
          return code.contains("[")
              ? Shown.NUMBER
              : code.matches(".*[yd].*|m+")
                  ? Shown.DATE
                  : code.matches(".*[hs].*") ? Shown.TIME : Shown.NUMBER;
        });
  }
}
