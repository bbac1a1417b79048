package io.sparsolve.io.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sparsolve.io.ReadOptions;
import io.sparsolve.io.internal.input.Copies;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.layout.Layout;
import io.sparsolve.io.internal.layout.Purpose;
import io.sparsolve.io.internal.text.NumberParser;
import io.sparsolve.io.internal.text.TextFile;
import io.sparsolve.io.internal.text.Words;
import java.io.IOException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Named columns of numbers or text, with at least one row, and the line that each row came from.
 */
public final class Table {
  private static final Pattern BETWEEN_WORDS = Pattern.compile("[\\h_.-]|^[#%]");

  private final Layout layout;
  private final List<Column> columns;
  private final Map<String, Column> byName = new HashMap<>();
  private final int[] lines;

  Table(Layout layout, List<Column> columns, int[] lines) {
    this.layout = layout;
    this.columns = List.copyOf(columns);
    this.lines = lines;
    columns.forEach(column -> byName.put(column.name(), column));
  }

  /** Reads a delimited file. An index column is left out. */
  public static Table read(Path path, ReadOptions options) {
    return read(path, options, Set.of());
  }

  /**
   * Reads a delimited file whose {@code nameColumns}, found as by {@link #find}, stay text: 007 is
   * not 7 there, and NA is a name.
   */
  public static Table read(Path path, ReadOptions options, Set<String> nameColumns) {
    return read(path, options, Purpose.TABLE, nameColumns, Set.of());
  }

  /** Also keeps the {@code wordColumns} as text, in which NA is missing as usual. */
  public static Table read(
      Path path,
      ReadOptions options,
      Purpose purpose,
      Set<String> nameColumns,
      Set<String> wordColumns) {
    try {
      return Copies.during(
          () -> {
            Layout layout = Layout.detect(new TextFile(path, options), purpose);
            List<String> names = TableLoader.names(layout);
            Table table =
                TableLoader.load(
                    layout, names, positions(names, nameColumns), positions(names, wordColumns));
            if (table.rows() == 0) {
              throw layout.file().error("there is no data, only empty rows or comments");
            }
            return table;
          });
    } catch (IOException e) {
      throw Inputs.failure(path, e);
    }
  }

  /** Wraps columns that were made from a file of another kind. Their rows have no lines. */
  public static Table of(Path path, List<Column> columns, int rows) {
    List<String> names = columns.stream().map(Column::name).toList();
    TextFile file = new TextFile(path, ReadOptions.defaults());
    return new Table(
        new Layout(
            file, ',', '.', names, 1, names.size(), false, new BitSet(), false, Purpose.TABLE),
        columns,
        new int[rows]);
  }

  private static BitSet positions(List<String> names, Set<String> wanted) {
    BitSet positions = new BitSet();
    wanted.stream()
        .mapToInt(name -> position(names, name))
        .filter(at -> at >= 0)
        .forEach(positions::set);
    return positions;
  }

  ReadOptions options() {
    return layout.file().options();
  }

  /** Says whether the header has no name for a column, or only the one that pandas makes up. */
  public boolean isUnnamed(int column) {
    return hasHeader() && layout.names().get(column).matches("|Unnamed: \\d+");
  }

  public Path path() {
    return layout.file().path();
  }

  public int rows() {
    return lines.length;
  }

  public List<Column> columns() {
    return columns;
  }

  public List<String> names() {
    return columns.stream().map(Column::name).toList();
  }

  /** Returns whether the file names its columns. If not, they are x1, x2 and so on. */
  public boolean hasHeader() {
    return !layout.names().isEmpty();
  }

  /** Returns the assumptions made in reading the file, for the user to check. */
  public List<String> notes() {
    return layout.file().notes();
  }

  /** Returns the line of the file on which a row starts, counted from 1. */
  public int line(int row) {
    return lines[row];
  }

  /** Names a cell for a message: the file, the line and the column. */
  public String place(int row, Column column) {
    return path()
        + ": "
        + (line(row) == 0 ? "" : layout.file().place(line(row)) + ", ")
        + "column "
        + Inputs.quote(column.name());
  }

  /** Finds a column by its exact name, or else by the only one that differs in case or spacing. */
  public Optional<Column> find(String name) {
    Column exact = byName.get(name);
    if (exact != null) {
      return Optional.of(exact);
    }
    int at = position(names(), name);
    return at < 0 ? Optional.empty() : Optional.of(columns.get(at));
  }

  /** Finds a column, or refuses with the names that there are. */
  public Column column(String name) {
    String known =
        hasHeader()
            ? "; the columns are "
            : "; no header was found (see --header), so the columns are ";
    return find(name)
        .orElseThrow(
            () ->
                layout
                    .file()
                    .error(
                        "there is no column "
                            + Inputs.quote(name)
                            + known
                            + Inputs.quoteAll(names())));
  }

  /** Returns a column of finite numbers, or refuses the first cell that holds none. */
  public double[] numbers(Column column) {
    double[] values = column.isNumeric() ? column.numbers() : parsed(column);
    for (int i = 0; i < values.length; i++) {
      if (!Double.isFinite(values[i])) {
        throw Inputs.invalid(place(i, column), Words.whyNotFinite(column.text(i)));
      }
    }
    return values;
  }

  /**
   * Refuses a text column that is mostly numbers, or numbers with units: a typing error or a
   * spreadsheet's formatting must not turn a quantity into categories.
   */
  public void refuseStrayText(Column column) {
    refuseStrayText(column, "");
  }

  /** Does the same, with some advice after the cause. */
  public void refuseStrayText(Column column, String advice) {
    if (column.isNumeric()) {
      return;
    }
    double[] values = parsed(column);
    List<Boolean> decorated = column.levels().stream().map(Table::isDecoratedNumber).toList();
    int balance = 0;
    int stray = -1;
    for (int i = 0; i < values.length; i++) {
      if (!column.isMissing(i)) {
        boolean number = !Double.isNaN(values[i]);
        balance += number || decorated.get(column.codes()[i]) ? 1 : -1;
        stray = stray < 0 && !number && !Words.isMissingNumber(column.text(i)) ? i : stray;
      }
    }
    if (balance > 0 && stray >= 0) {
      throw Inputs.invalid(place(stray, column), Words.whyNotFinite(column.text(stray)) + advice);
    }
  }

  /** Numbers the names in some columns together, refusing an empty cell. */
  public Labels labels(Column... named) {
    for (Column column : named) {
      int[] codes = column.codes();
      for (int i = 0; i < codes.length; i++) {
        if (codes[i] == Column.MISSING) {
          throw Inputs.invalid(place(i, column), "the value is missing");
        }
      }
    }
    return Labels.join(List.of(named), new NumberParser(layout.decimalMark()));
  }

  /** Returns the numbers among a text column's values, and NaN for the rest. */
  public double[] parsed(Column column) {
    NumberParser parser = new NumberParser(layout.decimalMark());
    double[] levels = column.levels().stream().mapToDouble(level -> parse(level, parser)).toArray();
    return Arrays.stream(column.codes())
        .mapToDouble(code -> code < 0 ? Double.NaN : levels[code])
        .toArray();
  }

  static double parse(String text, NumberParser parser) {
    byte[] bytes = text.getBytes(UTF_8);
    return parser.parse(bytes, 0, bytes.length);
  }

  /** As $1.50, 12%, (3.5), 3.5- or 1.5 kg, but not 3rd or 10-19. */
  private static boolean isDecoratedNumber(String text) {
    return text.length() < 64
        && text.matches(
            "\\d{1,3}(_\\d{3})+|[-(]?\\p{Sc}?\\h?-?\\d[\\d.,\\h]*(\\p{Sc}|%|\\)|-|(?<=\\d)\\h\\p{L}{1,3})?");
  }

  private static int position(List<String> names, String name) {
    int exact = names.indexOf(name);
    if (exact >= 0) {
      return exact;
    }
    List<String> folded = names.stream().map(Table::fold).toList();
    int at = folded.indexOf(fold(name));
    return at == folded.lastIndexOf(fold(name)) ? at : -1;
  }

  /** Drops case and whatever separates words: Next State, next.state and next_state are one. */
  static String fold(String name) {
    String lower = Normalizer.normalize(name, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
    return BETWEEN_WORDS.matcher(lower).replaceAll("");
  }
}
