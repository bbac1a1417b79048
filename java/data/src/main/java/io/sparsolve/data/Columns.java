package io.sparsolve.data;

import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.table.Column;
import io.sparsolve.io.internal.table.Table;
import io.sparsolve.io.internal.text.Words;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Finds the columns that users name, and what their cells hold. */
final class Columns {
  private Columns() {}

  /** Finds a column by its name, or else by its position counted from 1. */
  static Column find(Table table, String name) {
    if (table.find(name).isEmpty() && name.matches("[1-9]\\d{0,8}")) {
      int position = Integer.parseInt(name);
      if (position <= table.columns().size()) {
        return table.columns().get(position - 1);
      }
    }
    return table.column(name);
  }

  /** Returns the 0-based position of a column of a matrix, which users call x3 or 3. */
  static int position(String source, Schema schema, String name) {
    int first = schema.zeroBased() ? 0 : 1;
    int position =
        name.matches("[xX]?\\d{1,9}") ? Integer.parseInt(name.replaceAll("\\D", "")) - first : -1;
    if (position < 0 || position >= schema.sourceWidth()) {
      throw Inputs.invalid(
          source,
          "there is no column "
              + Inputs.quote(name)
              + "; the columns are "
              + schema.nameAt(0)
              + " to "
              + schema.nameAt(schema.sourceWidth() - 1));
    }
    return position;
  }

  /** Returns a column's numbers, with NaN where one is missing. Any other cell is refused. */
  static double[] numbers(Table table, Column column) {
    double[] values = column.isNumeric() ? column.numbers() : parsed(table, column);
    for (int i = 0; i < values.length; i++) {
      if (Double.isInfinite(values[i])) {
        throw Inputs.invalid(table.place(i, column), "the value is infinite");
      }
    }
    return values;
  }

  /** Returns the rows in which a column of categories has no value. */
  static BitSet missing(Table table, Column column) {
    BitSet rows = new BitSet();
    IntStream.range(0, table.rows()).filter(column::isMissing).forEach(rows::set);
    return rows;
  }

  static BitSet missing(double[] values) {
    BitSet rows = new BitSet();
    for (int i = 0; i < values.length; i++) {
      if (Double.isNaN(values[i])) {
        rows.set(i);
      }
    }
    return rows;
  }

  /** A text column is numeric if its words are true, false or missing; else this refuses it. */
  private static double[] parsed(Table table, Column column) {
    double[] values = table.parsed(column);
    for (int i = 0; i < values.length; i++) {
      String text = column.text(i);
      values[i] = Double.isNaN(values[i]) ? Words.truth(text) : values[i];
      if (Double.isNaN(values[i]) && !Words.isMissingNumber(text)) {
        table.refuseStrayText(column);
        throw Inputs.invalid(table.place(i, column), Words.whyNotFinite(text));
      }
    }
    return values;
  }
}
