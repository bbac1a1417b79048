package io.sparsolve.io.internal.table;

import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.input.Limits;
import io.sparsolve.io.internal.layout.Layout;
import io.sparsolve.io.internal.layout.Parts;
import io.sparsolve.io.internal.layout.Parts.Part;
import io.sparsolve.io.internal.text.Words;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Builds a table in one pass over its file, or in two if text turns up below numbers. */
final class TableLoader {
  /** What a column costs besides its values: its objects, and its name in several maps. */
  private static final long COLUMN_BYTES = 400;

  private TableLoader() {}

  /**
   * Reads a table, keeping the columns in {@code exact} and in {@code words} as the text that the
   * file has. In the former, NA is a name.
   */
  static Table load(Layout layout, List<String> names, BitSet exact, BitSet words)
      throws IOException {
    BitSet text = (BitSet) words.clone();
    text.or(exact);
    while (true) {
      try (Arena arena = Arena.ofShared()) {
        List<Part<TablePart>> parts =
            Parts.read(layout, rows -> new TablePart(rows, names.size(), exact, text, arena));
        parts.forEach(part -> text.or(part.content().textColumns()));
        if (parts.stream().allMatch(part -> part.content().agreesWith(text))) {
          layout.file().requireOneEncoding();
          Table table = join(layout, names, text, parts);
          Suspicions.note(layout.file(), table, exact);
          return table;
        }
      }
    }
  }

  /** Returns the header's names, with x1, x2 and so on where there are none. */
  static List<String> names(Layout layout) {
    Limits.requireHeap(layout.file().path(), COLUMN_BYTES * layout.columns());
    Set<String> names = new LinkedHashSet<>();
    for (int j = 0; j < layout.columns(); j++) {
      String given = layout.names().isEmpty() ? "" : layout.names().get(j);
      String name = given.isEmpty() ? "x" + (j + 1) : given;
      if (!names.add(name)) {
        throw layout
            .file()
            .error(
                "the header names two columns "
                    + Inputs.quote(name)
                    + "; rename one, or give --no-header if it is no header");
      }
    }
    return List.copyOf(names);
  }

  private static Table join(
      Layout layout, List<String> names, BitSet text, List<Part<TablePart>> parts) {
    Path path = layout.file().path();
    int width = names.size();
    int[] firstRows = new int[parts.size() + 1];
    for (int k = 0; k < parts.size(); k++) {
      firstRows[k + 1] = Limits.length(path, firstRows[k] + parts.get(k).content().rows(), "rows");
    }
    int rows = firstRows[parts.size()];
    Limits.requireHeap(path, (long) Integer.BYTES * rows * (2L * width - text.cardinality() + 1));

    double[][] numbers = new double[width][];
    int[][] codes = new int[width + 1][];
    int[][][] renumbered = new int[parts.size()][width][];
    List<Column> columns = new ArrayList<>();
    for (int j = 0; j < width; j++) {
      if (text.get(j)) {
        Map<String, Integer> known = new LinkedHashMap<>();
        // TRUE and True are one answer, under the first spelling.
        int column = j;
        boolean answers =
            parts.stream()
                .flatMap(part -> part.content().levels(column).stream())
                .allMatch(level -> Words.answer(level) != null);
        Map<String, String> spellings = new HashMap<>();
        for (int k = 0; k < parts.size(); k++) {
          renumbered[k][j] =
              parts.get(k).content().levels(j).stream()
                  .map(
                      level ->
                          answers
                              ? spellings.computeIfAbsent(
                                  level.toLowerCase(Locale.ROOT), _ -> level)
                              : level)
                  .mapToInt(level -> known.computeIfAbsent(level, _ -> known.size()))
                  .toArray();
        }
        codes[j] = new int[rows];
        columns.add(new Column(names.get(j), codes[j], List.copyOf(known.keySet())));
      } else {
        numbers[j] = new double[rows];
        columns.add(new Column(names.get(j), numbers[j]));
      }
    }
    codes[width] = new int[rows];
    IntStream.range(0, parts.size())
        .parallel()
        .forEach(
            k ->
                parts
                    .get(k)
                    .content()
                    .copyTo(
                        numbers,
                        codes,
                        renumbered[k],
                        firstRows[k],
                        (int) parts.get(k).lineOffset()));
    return new Table(layout, columns, codes[width]);
  }
}
