package io.sparsolve.io;

import io.sparsolve.InvalidInputException;
import java.nio.charset.Charset;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Settles what a text file leaves ambiguous. Whatever is not set is detected from the file. Binary
 * formats heed only {@link #withComplex}. Instances are immutable.
 */
public final class ReadOptions {
  /** The order of the three numbers in a date such as 01/02/03. */
  public enum DateOrder {
    YMD,
    DMY,
    MDY
  }

  private static final ReadOptions DEFAULTS = new ReadOptions();

  private @Nullable Charset encoding;
  private @Nullable Character delimiter;
  private @Nullable Character decimalMark;
  private @Nullable Boolean header;
  private @Nullable Boolean indexColumn;
  private @Nullable DateOrder dateOrder;
  private @Nullable Integer indexBase;
  private @Nullable String sheet;
  private boolean complex;

  private ReadOptions() {}

  /** Returns the options that leave everything to be detected. */
  public static ReadOptions defaults() {
    return DEFAULTS;
  }

  /** Sets the encoding of a file that has no byte-order mark. */
  public ReadOptions withEncoding(Charset encoding) {
    ReadOptions copy = copy();
    copy.encoding = encoding;
    return copy;
  }

  /** Sets the ASCII character between fields. A space stands for any run of spaces and tabs. */
  public ReadOptions withDelimiter(char delimiter) {
    boolean punctuation =
        delimiter >= ' ' && delimiter < 127 && !Character.isLetterOrDigit(delimiter);
    if (delimiter != '\t' && (!punctuation || "\".+-".indexOf(delimiter) >= 0)) {
      throw new InvalidInputException("'" + delimiter + "' cannot be the delimiter");
    }
    ReadOptions copy = copy();
    copy.delimiter = delimiter;
    return copy;
  }

  /** Sets the decimal mark, a point or a comma. The other of the two may then group thousands. */
  public ReadOptions withDecimalMark(char decimalMark) {
    if (decimalMark != '.' && decimalMark != ',') {
      throw new InvalidInputException("the decimal mark is '.' or ',', not '" + decimalMark + "'");
    }
    ReadOptions copy = copy();
    copy.decimalMark = decimalMark;
    return copy;
  }

  /** Says whether the first row names the columns. */
  public ReadOptions withHeader(boolean header) {
    ReadOptions copy = copy();
    copy.header = header;
    return copy;
  }

  /** Says whether the first column labels the rows, and so is left out of the data. */
  public ReadOptions withIndexColumn(boolean indexColumn) {
    ReadOptions copy = copy();
    copy.indexColumn = indexColumn;
    return copy;
  }

  /** Sets the order of a date's numbers. Eight digits, as in 20240131, are then a date too. */
  public ReadOptions withDateOrder(DateOrder dateOrder) {
    ReadOptions copy = copy();
    copy.dateOrder = dateOrder;
    return copy;
  }

  /** Says whether a LIBSVM file counts its features from 0 or from 1. */
  public ReadOptions withIndexBase(int indexBase) {
    if (indexBase != 0 && indexBase != 1) {
      throw new InvalidInputException("features are counted from 0 or 1, not from " + indexBase);
    }
    ReadOptions copy = copy();
    copy.indexBase = indexBase;
    return copy;
  }

  /** Names the sheet of a workbook, which is otherwise the first that has data. */
  public ReadOptions withSheet(String sheet) {
    ReadOptions copy = copy();
    copy.sheet = sheet;
    return copy;
  }

  /** Admits complex data, which is otherwise refused. See {@link MatrixFile#imaginary()}. */
  public ReadOptions withComplex(boolean complex) {
    ReadOptions copy = copy();
    copy.complex = complex;
    return copy;
  }

  /** Returns the encoding, if it was set. */
  public Optional<Charset> encoding() {
    return Optional.ofNullable(encoding);
  }

  /** Returns the delimiter, if it was set. */
  public Optional<Character> delimiter() {
    return Optional.ofNullable(delimiter);
  }

  /** Returns the decimal mark, if it was set. */
  public Optional<Character> decimalMark() {
    return Optional.ofNullable(decimalMark);
  }

  /** Returns whether there is a header, if that was set. */
  public Optional<Boolean> header() {
    return Optional.ofNullable(header);
  }

  /** Returns whether there is an index column, if that was set. */
  public Optional<Boolean> indexColumn() {
    return Optional.ofNullable(indexColumn);
  }

  /** Returns the order of dates, if it was set. */
  public Optional<DateOrder> dateOrder() {
    return Optional.ofNullable(dateOrder);
  }

  /** Returns the number of a LIBSVM file's first feature, if it was set. */
  public Optional<Integer> indexBase() {
    return Optional.ofNullable(indexBase);
  }

  /** Returns the sheet, if it was set. */
  public Optional<String> sheet() {
    return Optional.ofNullable(sheet);
  }

  /** Returns whether complex data is admitted. */
  public boolean complex() {
    return complex;
  }

  private ReadOptions copy() {
    ReadOptions copy = new ReadOptions();
    copy.encoding = encoding;
    copy.delimiter = delimiter;
    copy.decimalMark = decimalMark;
    copy.header = header;
    copy.indexColumn = indexColumn;
    copy.dateOrder = dateOrder;
    copy.indexBase = indexBase;
    copy.sheet = sheet;
    copy.complex = complex;
    return copy;
  }
}
