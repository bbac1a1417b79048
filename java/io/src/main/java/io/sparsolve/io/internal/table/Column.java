package io.sparsolve.io.internal.table;

import io.sparsolve.io.internal.output.Decimals;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A column of a table: numbers, or text held as codes into its distinct values. */
public final class Column {
  /** The code of a missing value. */
  public static final int MISSING = -1;

  private final String name;
  private final double @Nullable [] numbers;
  private int[] codes = new int[0];
  private List<String> levels = List.of();

  public Column(String name, double[] numbers) {
    this.name = name;
    this.numbers = numbers;
  }

  public Column(String name, int[] codes, List<String> levels) {
    this.name = name;
    numbers = null;
    this.codes = codes;
    this.levels = levels;
  }

  public String name() {
    return name;
  }

  /** Returns whether every value is a number, an infinity or missing. */
  public boolean isNumeric() {
    return numbers != null;
  }

  public boolean isMissing(int row) {
    return numbers != null ? Double.isNaN(numbers[row]) : codes()[row] == MISSING;
  }

  /** Returns the values of a numeric column, with NaN where missing. Do not change the array. */
  public double[] numbers() {
    if (numbers == null) {
      throw new IllegalStateException("column " + name + " is text");
    }
    return numbers;
  }

  /** Returns a value as text: empty if missing, and a whole number without ".0". */
  public String text(int row) {
    if (isMissing(row)) {
      return "";
    }
    return numbers != null ? Decimals.of(numbers[row] + 0.0) : levels().get(codes()[row]);
  }

  /** Returns each row's position in {@link #levels()}, or -1. Do not change the array. */
  public int[] codes() {
    encode();
    return codes;
  }

  /** Returns the distinct values as text, in order of first appearance. */
  public List<String> levels() {
    encode();
    return levels;
  }

  /** Gives a numeric column its codes, when they are first asked for. */
  private void encode() {
    if (numbers == null || codes.length > 0) {
      return;
    }
    Map<Double, Integer> known = new HashMap<>();
    levels = new ArrayList<>();
    codes = new int[numbers.length];
    for (int i = 0; i < codes.length; i++) {
      codes[i] =
          isMissing(i) ? MISSING : known.computeIfAbsent(numbers[i] + 0.0, _ -> known.size());
      if (codes[i] == levels.size()) {
        levels.add(text(i));
      }
    }
  }
}
