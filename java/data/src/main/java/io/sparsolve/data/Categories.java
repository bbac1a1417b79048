package io.sparsolve.data;

import io.sparsolve.io.internal.table.Column;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The distinct values of a column, and each row's position among them. They are sorted, numbers by
 * value, so that a model does not depend on the order of the rows.
 */
public final class Categories {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d{1,40}\\.?\\d{0,40}|\\.\\d{1,40})([eE][-+]?\\d{1,3})?");

  private static final Comparator<String> ORDER =
      Comparator.comparing(
              Categories::number, Comparator.nullsLast(Comparator.<BigDecimal>naturalOrder()))
          .thenComparing(String.CASE_INSENSITIVE_ORDER)
          .thenComparing(Comparator.naturalOrder());

  private final List<String> names;
  private final int[] codes;

  private Categories(List<String> names, int[] codes) {
    this.names = names;
    this.codes = codes;
  }

  /** Returns the distinct values. */
  public List<String> names() {
    return names;
  }

  /** Returns each row's position in {@link #names()}. The array is not a copy. */
  public int[] codes() {
    return codes;
  }

  /** Takes the listed rows of a column, none of which may be missing. */
  static Categories of(Column column, int[] rows) {
    int[] codes = column.codes();
    return sorted(column.levels(), Arrays.stream(rows).map(row -> codes[row]).toArray());
  }

  static Categories of(double[] values, DoubleFunction<String> spelling) {
    double[] distinct = Arrays.stream(values).map(v -> v + 0.0).distinct().sorted().toArray();
    return new Categories(
        Arrays.stream(distinct).mapToObj(spelling).toList(),
        Arrays.stream(values).mapToInt(v -> Arrays.binarySearch(distinct, v + 0.0)).toArray());
  }

  /** Returns the one value that 1, +1 and 1.0 spell, or null if the text is no number. */
  static @Nullable BigDecimal number(String text) {
    return NUMBER.matcher(text).matches() ? new BigDecimal(text).stripTrailingZeros() : null;
  }

  /** Joins the spellings of each number under the first of them. */
  Categories mergingEqualNumbers() {
    Map<Object, Integer> first = new HashMap<>();
    int[] merged = new int[names.size()];
    for (int k = 0; k < merged.length; k++) {
      Object key = Objects.requireNonNullElse(number(names.get(k)), names.get(k));
      merged[k] = Objects.requireNonNullElse(first.putIfAbsent(key, k), k);
    }
    return sorted(names, Arrays.stream(codes).map(code -> merged[code]).toArray());
  }

  private static Categories sorted(List<String> levels, int[] codes) {
    BitSet used = new BitSet();
    Arrays.stream(codes).forEach(used::set);
    List<Integer> order =
        used.stream().boxed().sorted(Comparator.comparing(levels::get, ORDER)).toList();
    int[] rank = new int[levels.size()];
    for (int k = 0; k < order.size(); k++) {
      rank[order.get(k)] = k;
    }
    return new Categories(
        order.stream().map(levels::get).toList(),
        Arrays.stream(codes).map(code -> rank[code]).toArray());
  }
}
