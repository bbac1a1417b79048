package io.sparsolve.io.internal.matlab;

import io.sparsolve.HostMatrix;
import io.sparsolve.MatrixData;
import io.sparsolve.Precision;
import io.sparsolve.io.ReadOptions;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.input.Limits;
import io.sparsolve.io.internal.input.LoadedMatrix;
import io.sparsolve.io.internal.input.Shape;
import io.sparsolve.io.internal.input.SparseArrays;
import io.sparsolve.io.internal.input.Variable;
import io.sparsolve.io.internal.text.NumberParser;
import io.sparsolve.io.internal.text.RecordScanner;
import io.sparsolve.io.internal.text.TextFile;
import io.sparsolve.io.internal.text.Words;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Octave's text format: each variable is a few lines of {@code # key: value} and its numbers. */
public final class OctaveReader {
  private static final int DEEPEST = 16;

  /** A variable's keys, and the lines that hold its numbers. */
  private static final class Entry {
    private final Map<String, String> keys = new HashMap<>();
    private long first = Long.MAX_VALUE;
    private long last;
    private long numbers;
    private List<Long> dimensions = List.of();

    String type() {
      return keys.getOrDefault("type", "").replaceFirst("^global ", "");
    }
  }

  private final TextFile file;
  private final Deque<Entry> entries = new ArrayDeque<>();
  private final List<Variable> variables = new ArrayList<>();

  private OctaveReader(Path path) {
    file = new TextFile(path, ReadOptions.defaults());
  }

  /** Says whether a file, which may be compressed, starts as Octave's do. */
  public static boolean recognises(Path path) throws IOException {
    try (InputStream in = Inputs.open(path)) {
      String head = new String(in.readNBytes(512), StandardCharsets.ISO_8859_1);
      return head.contains("# name: ") && head.contains("\n# type: ");
    }
  }

  static List<Variable> variables(Path path) throws IOException {
    OctaveReader reader = new OctaveReader(path);
    reader.survey();
    while (!reader.entries.isEmpty()) {
      reader.list("", 0);
    }
    return reader.variables;
  }

  private void survey() throws IOException {
    try (RecordScanner line = file.scan(RecordScanner.BLANKS)) {
      while (line.next()) {
        if (line.text(0).equals("#") && line.count() > 2 && line.text(1).endsWith(":")) {
          if (line.text(1).equals("name:") || entries.isEmpty()) {
            entries.add(new Entry());
          }
          String value =
              IntStream.range(2, line.count())
                  .mapToObj(line::text)
                  .collect(Collectors.joining(" "));
          entries.getLast().keys.put(line.text(1).replace(":", ""), value);
        } else if (!line.isMarked(0) && !entries.isEmpty()) {
          count(entries.getLast(), line);
        }
      }
    }
  }

  private static void count(Entry entry, RecordScanner line) {
    if (entry.keys.containsKey("ndims") && entry.dimensions.isEmpty()) {
      entry.dimensions =
          IntStream.range(0, line.count()).mapToObj(j -> size(line.text(j))).toList();
    } else {
      entry.first = Math.min(entry.first, line.line());
      entry.last = line.line();
      entry.numbers += line.count();
    }
  }

  /** Lists the next variable. The parts of a struct or a cell array follow it as variables. */
  private void list(String owner, int depth) {
    Entry entry = entries.removeFirst();
    String name = owner.endsWith("}") ? owner : owner + entry.keys.getOrDefault("name", "");
    String type = entry.type();
    List<Long> sides = sides(entry);
    if (type.endsWith("struct") || type.equals("cell")) {
      boolean cell = type.equals("cell");
      if (cell) {
        variables.add(Variable.unusable(name, "a cell array"));
      }
      long parts = cell ? Shape.entries(sides) : size(entry.keys.getOrDefault("length", "0"));
      for (int k = 1; k <= parts && !entries.isEmpty() && depth < DEEPEST; k++) {
        list(cell ? name + "{" + k + "}" : name + ".", depth + 1);
      }
    } else if (type.matches("(.* |double_)?(matrix|scalar|bool|range)")
        && !type.startsWith("permutation")) {
      variables.add(
          new Variable(
              name,
              sides,
              Shape.entries(sides),
              (source, complex) -> loadParts(source, entry, sides, complex)));
    } else {
      variables.add(
          Variable.unusable(
              name, type.contains("string") ? "text" : "of the type " + Inputs.quote(type)));
    }
  }

  private static List<Long> sides(Entry entry) {
    if (!entry.dimensions.isEmpty()) {
      return entry.dimensions;
    }
    // The length of a range is not known yet, but it is no mere scalar.
    String columns = entry.keys.getOrDefault("columns", entry.type().endsWith("range") ? "2" : "1");
    return List.of(size(entry.keys.getOrDefault("rows", "1")), size(columns));
  }

  private LoadedMatrix loadParts(String source, Entry entry, List<Long> sides, boolean complex)
      throws IOException {
    int parts = Variable.parts(source, entry.type().contains("complex"), complex);
    LoadedMatrix real = new LoadedMatrix(load(source, entry, sides, false), false);
    return parts == 1 ? real : real.withImaginary(load(source, entry, sides, true));
  }

  private MatrixData load(String source, Entry entry, List<Long> sides, boolean imaginary)
      throws IOException {
    String type = entry.type();
    Shape shape = Shape.folded(sides);
    int rows = Limits.length(source, shape.rows(), "rows");
    int columns = Limits.length(source, shape.columns(), "columns");
    if (type.startsWith("sparse")) {
      long stored = Limits.length(source, size(entry.keys.getOrDefault("nnz", "")), "entries");
      double[] triplets = numbers(source, entry, 3 * stored, imaginary);
      IntFunction<DoubleStream> part =
          j -> IntStream.range(0, (int) stored).mapToDouble(k -> triplets[3 * k + j]);
      return SparseArrays.ofCoordinates(
          source,
          rows,
          columns,
          part.apply(0).mapToInt(i -> (int) i - 1).toArray(),
          part.apply(1).mapToInt(j -> (int) j - 1).toArray(),
          part.apply(2).toArray());
    } else if (type.contains("diagonal")) {
      double[] diagonal = numbers(source, entry, Math.min(rows, columns), imaginary);
      int[] positions = IntStream.range(0, diagonal.length).toArray();
      return SparseArrays.ofCoordinates(source, rows, columns, positions, positions, diagonal);
    } else if (type.endsWith("range")) {
      return range(source, numbers(source, entry, 3, imaginary));
    }
    double[] values = numbers(source, entry, (long) rows * columns, imaginary);
    // A plain matrix is written row by row, and one with "ndims" column by column.
    return entry.dimensions.isEmpty()
        ? HostMatrix.ofColumns(values, /* rows= */ columns, /* columns= */ rows).transpose()
        : HostMatrix.ofColumns(values, rows, columns);
  }

  /** The numbers are the base, the limit and the increment. */
  private static HostMatrix range(String source, double[] range) {
    double steps = range[2] == 0 ? -1 : (range[1] - range[0]) / range[2] * (1 + 3 * Math.ulp(1.0));
    int count = Limits.length(source, (long) Math.max(0, Math.floor(steps) + 1), "entries");
    HostMatrix row =
        new Shape(1, count, false).allocate(source, Precision.F64, HostMatrix.Order.ROW_MAJOR);
    for (int j = 0; j < count; j++) {
      row.set(0, j, range[0] + j * range[2]);
    }
    return row;
  }

  private double[] numbers(String source, Entry entry, long count, boolean imaginary)
      throws IOException {
    if (entry.numbers != count) {
      throw Inputs.invalid(
          source, "it has " + entry.numbers + " numbers, and its size needs " + count);
    }
    Limits.requireHeap(source, (long) Double.BYTES * Limits.length(source, count, "entries"));
    double[] values = new double[(int) count];
    NumberParser parser = new NumberParser('.');
    boolean complex = entry.type().contains("complex");
    boolean sparse = entry.type().startsWith("sparse");
    try (RecordScanner line = file.scan(RecordScanner.BLANKS)) {
      for (int filled = 0; line.next() && line.line() <= entry.last; ) {
        for (int j = 0; line.line() >= entry.first && !line.isMarked(0) && j < line.count(); j++) {
          if (complex && (!sparse || filled % 3 == 2)) {
            values[filled++] = partOf(line, j, parser, imaginary);
          } else {
            double value = line.number(j, parser);
            values[filled++] = Double.isNaN(value) ? word(line, line.text(j)) : value;
          }
        }
      }
    }
    return values;
  }

  /** A complex number is written as (1,2). */
  private static double partOf(
      RecordScanner line, int field, NumberParser parser, boolean imaginary) {
    String text = line.text(field);
    int comma = text.indexOf(',');
    if (!text.startsWith("(")
        || !text.endsWith(")")
        || comma < 0
        || comma != text.lastIndexOf(',')) {
      throw line.error(Inputs.quote(text) + " is not a complex number such as (1,2)");
    }
    String part =
        imaginary ? text.substring(comma + 1, text.length() - 1) : text.substring(1, comma);
    byte[] bytes = part.getBytes(StandardCharsets.UTF_8);
    double value = parser.parse(bytes, 0, bytes.length);
    return Double.isNaN(value) ? word(line, part) : value;
  }

  private static double word(RecordScanner line, String text) {
    double infinity = Words.infinity(text);
    if (Double.isNaN(infinity) && !Words.isMissing(text)) {
      throw line.error(Words.whyNotFinite(text));
    }
    return infinity;
  }

  private static long size(String text) {
    return text.matches("\\d{1,18}") ? Long.parseLong(text) : -1;
  }
}
