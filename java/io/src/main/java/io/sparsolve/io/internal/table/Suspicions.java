package io.sparsolve.io.internal.table;

import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.text.TextFile;
import io.sparsolve.io.internal.text.Words;
import java.text.Normalizer;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** Points out what a table may well not mean, although it can be read as it stands. */
final class Suspicions {
  /** A column with more distinct values than this holds identifiers or prose, not categories. */
  private static final int MOST_CATEGORIES = 1000;

  private Suspicions() {}

  /** Adds notes to the file. The {@code nameColumns} share one set of names. */
  static void note(TextFile file, Table table, BitSet nameColumns) {
    Map<String, String> sharedNames = new HashMap<>();
    for (int j = 0; j < table.columns().size(); j++) {
      Column column = table.columns().get(j);
      if (nameColumns.get(j)) {
        noteLookalikes(file, column, sharedNames);
      } else if (!column.isNumeric() && column.levels().size() <= MOST_CATEGORIES) {
        noteLookalikes(file, column, new HashMap<>());
        column.levels().stream()
            .filter(Words::isMissing)
            .findFirst()
            .ifPresent(
                word ->
                    file.note(
                        "column "
                            + Inputs.quote(column.name())
                            + ": the quoted "
                            + Inputs.quote(word)
                            + " was read as a word; a missing value has no quotes"));
      }
    }
    if (table.hasHeader()
        && !file.isTyped()
        && file.options().header().isEmpty()
        && table.columns().stream()
            .allMatch(column -> !column.isNumeric() && column.levels().contains(column.name()))) {
      file.note(
          "the first row was read as a header, but its words recur below it; if it is data, give --no-header");
    }
    Column first = table.columns().getFirst();
    int last = table.rows() - 1;
    if (last > 1
        && !first.isNumeric()
        && first.text(last).matches("(?i)(grand )?(totals?|sum):?")) {
      file.note(
          "line "
              + table.line(last)
              + " looks like a total, and was read as data; start it with \"# \" to leave it out");
    }
  }

  private static void noteLookalikes(TextFile file, Column column, Map<String, String> seen) {
    for (String name : column.levels()) {
      String plain =
          Normalizer.normalize(name, Normalizer.Form.NFKC).strip().toLowerCase(Locale.ROOT);
      String other =
          seen.putIfAbsent(
              plain.endsWith(".") ? plain.substring(0, plain.length() - 1) : plain, name);
      if (other != null && !other.equals(name) && name.length() > 1) {
        file.note(
            Inputs.quote(other)
                + " and "
                + Inputs.quote(name)
                + " were read as two different names");
        return;
      }
    }
  }
}
