package io.sparsolve.data.internal.mdp;

import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.table.Column;
import io.sparsolve.io.internal.table.Table;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Probabilities as people type them: decimals, rounded or not, fractions and percentages. */
final class Probabilities {
  private static final String NUMBER = "([-+]?(?:\\d+[.,]?\\d*|[.,]\\d+)(?:[eE][-+]?\\d+)?)";
  private static final Pattern TYPED = Pattern.compile(NUMBER + "\\h*(?:(%)|/\\h*(\\d+))?");

  /** With fewer decimals than this, rounding cannot be told from a mistake. */
  private static final int LEAST_DECIMALS = 3;

  /** More than this is not put down to rounding, however many probabilities there are. */
  private static final double LARGEST_ROUNDING = 0.005;

  private Probabilities() {}

  /** Returns a column's probabilities, or refuses the first cell that holds none. */
  static double[] read(Table table, Column column) {
    if (column.isNumeric()
        || column.levels().stream().noneMatch(text -> text.contains("/") || text.contains("%"))) {
      return table.numbers(column);
    }
    double[] levels = column.levels().stream().mapToDouble(Probabilities::parse).toArray();
    double[] values = new double[table.rows()];
    for (int row = 0; row < values.length; row++) {
      if (column.isMissing(row)) {
        throw Inputs.invalid(table.place(row, column), "the value is missing");
      }
      values[row] = levels[column.codes()[row]];
      if (!Double.isFinite(values[row])) {
        throw Inputs.invalid(
            table.place(row, column),
            Inputs.quote(column.text(row)) + " is not a probability such as 0.25, 1/4 or 25%");
      }
    }
    return values;
  }

  /** Says whether numbers that sum to 1 could have been rounded to these, as 1/3 is to 0.333. */
  static boolean couldBeRounded(double[] probabilities, double sum) {
    int[] decimals =
        Arrays.stream(probabilities)
            .filter(probability -> probability > 0)
            .mapToInt(probability -> BigDecimal.valueOf(probability).stripTrailingZeros().scale())
            .toArray();
    int most = Arrays.stream(decimals).max().orElse(0);
    double allowance = 0;
    for (int count : decimals) {
      // A short number among long ones has lost its trailing zeros.
      allowance += Math.pow(10, -(count < LEAST_DECIMALS ? most : count)) / 2;
    }
    // The margin refuses a sum that is exactly at the limit, whichever way it was rounded.
    return most >= LEAST_DECIMALS
        && Math.abs(sum - 1) < 0.999 * Math.min(allowance, LARGEST_ROUNDING);
  }

  private static double parse(String text) {
    Matcher typed = TYPED.matcher(text.strip());
    if (!typed.matches()) {
      return Double.NaN;
    }
    String number = typed.group(1).replace(',', '.');
    if (typed.group(2) != null) {
      // Moving the point keeps 33.3% the same number as 0.333, which dividing would not.
      boolean exponent = number.contains("e") || number.contains("E");
      return exponent ? Double.parseDouble(number) / 100 : Double.parseDouble(number + "e-2");
    }
    String denominator = typed.group(3);
    return Double.parseDouble(number) / (denominator == null ? 1 : Double.parseDouble(denominator));
  }
}
