package io.sparsolve.io.internal.table;

import io.sparsolve.io.ReadOptions.DateOrder;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.text.Times;
import io.sparsolve.io.internal.text.Words;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A column of dates or times as numbers; see {@link Times}.
 *
 * @param days each row's moment, or NaN where it is missing
 * @param order the order of day and month, which is YMD if that was of no consequence
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too long to copy.
public record TimeColumn(double[] days, DateOrder order) {
  private static final int EXAMINED = 100;

  /** Says whether most of a column's first values are dates or times. */
  public static boolean isIn(Table table, Column column) {
    if (column.isNumeric()) {
      return table.options().dateOrder().equals(Optional.of(DateOrder.YMD)) && isCompact(column);
    }
    List<String> first =
        column.levels().stream().filter(level -> !isMissing(level)).limit(EXAMINED).toList();
    long times = first.stream().filter(Times::looksLikeOne).count();
    return times > 0 && 2 * times >= first.size();
  }

  /** Says whether a column of numbers holds nothing but dates such as 20240131. */
  public static boolean isCompact(Column column) {
    double[] numbers = column.numbers();
    int seen = 0;
    for (int i = 0; i < numbers.length; i++) {
      if (!Double.isNaN(numbers[i])
          && !(numbers[i] > 1e7 && Times.compact(column.text(i)) > Double.NEGATIVE_INFINITY)) {
        return false;
      }
      seen += Double.isNaN(numbers[i]) ? 0 : 1;
    }
    return seen > 0;
  }

  /**
   * Reads a column in the one order that fits all of it, or refuses it.
   *
   * @param trained the order of a model's own data, which settles a doubt with a warning
   */
  public static TimeColumn read(
      Table table, Column column, @Nullable DateOrder trained, Consumer<String> warnings) {
    List<String> levels = column.levels();
    List<DateOrder> orders =
        table.options().dateOrder().map(List::of).orElse(List.of(DateOrder.values()));
    Map<DateOrder, double[]> readings = new EnumMap<>(DateOrder.class);
    int furthest = 0;
    for (DateOrder order : orders) {
      double[] days = new double[levels.size()];
      int count = parse(levels, order, days);
      furthest = Math.max(furthest, count);
      if (count == days.length) {
        readings.put(order, days);
      }
      // Where the year comes first and in full, the other orders would only read the same.
      if (count == days.length
          && order == DateOrder.YMD
          && levels.stream().allMatch(TimeColumn::startsWithYear)) {
        break;
      }
    }
    if (readings.isEmpty()) {
      throw Inputs.invalid(
          place(table, column, furthest),
          Inputs.quote(levels.get(furthest))
              + " is not a date or a time like the others; see --date-order, or give --categorical if they are names");
    }
    DateOrder order = readings.keySet().iterator().next();
    double[] days = readings.values().iterator().next();
    int doubt =
        readings.values().stream().mapToInt(other -> Arrays.mismatch(days, other)).max().orElse(-1);
    if (doubt < 0) {
      return new TimeColumn(ofRows(column, days), order);
    }
    String choices =
        readings.entrySet().stream()
            .map(
                one ->
                    LocalDate.ofEpochDay((long) Math.floor(one.getValue()[doubt]))
                        + " (--date-order "
                        + label(one.getKey())
                        + ")")
            .collect(Collectors.joining(" or "));
    String cause = "the date " + Inputs.quote(levels.get(doubt)) + " may be " + choices;
    double[] usual = trained == DateOrder.YMD ? null : readings.get(trained);
    if (trained == null || usual == null) {
      throw Inputs.invalid(place(table, column, doubt), cause);
    }
    warnings.accept(
        place(table, column, doubt)
            + ": "
            + cause
            + "; it was read as "
            + label(trained)
            + ", like the model's data");
    return new TimeColumn(ofRows(column, usual), trained);
  }

  /** Returns an order as options and model files spell it. */
  public static String label(DateOrder order) {
    return order.name().toLowerCase(Locale.ROOT);
  }

  /** Returns how many of the levels, from the first, are valid. */
  private static int parse(List<String> levels, DateOrder order, double[] days) {
    for (int k = 0; k < days.length; k++) {
      String text = levels.get(k);
      days[k] = Times.days(text, order);
      days[k] = Double.isNaN(days[k]) ? Times.compact(text) : days[k];
      if (Double.isNaN(days[k]) && !isMissing(text)) {
        return k;
      }
    }
    return days.length;
  }

  private static boolean startsWithYear(String text) {
    return text.length() > 4
        && text.charAt(4) == '-'
        && text.chars().limit(4).allMatch(Character::isDigit);
  }

  private static boolean isMissing(String text) {
    return Words.isMissingNumber(text) || text.equals("NaT");
  }

  private static double[] ofRows(Column column, double[] days) {
    return Arrays.stream(column.codes())
        .mapToDouble(code -> code < 0 ? Double.NaN : days[code])
        .toArray();
  }

  private static String place(Table table, Column column, int level) {
    int row = 0;
    while (column.codes()[row] != level) {
      row++;
    }
    return table.place(row, column);
  }
}
