package io.sparsolve.io.internal.output;

import java.util.Locale;

/** Spells numbers for text files. */
public final class Decimals {
  private Decimals() {}

  /** Returns the shortest text that reads back to the same bits, with no ".0" on an integer. */
  public static String of(double value) {
    long whole = (long) value;
    boolean integer = Double.compare((double) whole, value) == 0 && Math.abs(value) < 1e15;
    return integer ? Long.toString(whole) : Double.toString(value);
  }

  /** Rounds to significant digits, with an exponent only for the very large and very small. */
  public static String rounded(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    // BigDecimal, or any locale, would take a twentieth of a second to initialise.
    String scientific = String.format((Locale) null, "%." + (digits - 1) + "e", Math.abs(value));
    int mark = scientific.indexOf('e');
    int exponent = Integer.parseInt(scientific.substring(mark + 1));
    String figures = scientific.substring(0, mark).replace(".", "");
    String sign = value < 0 ? "-" : "";
    if (exponent < -4 || exponent > 8) {
      return sign + withPoint(figures, 1) + "e" + exponent;
    }
    String padded =
        "0".repeat(Math.max(0, -exponent)) + figures + "0".repeat(Math.max(0, exponent));
    return sign + withPoint(padded, Math.max(0, exponent) + 1);
  }

  /** Puts a point after some of the figures, and drops the zeros that then trail. */
  private static String withPoint(String figures, int before) {
    int end = figures.length();
    while (end > before && figures.charAt(end - 1) == '0') {
      end--;
    }
    return figures.substring(0, before)
        + (end > before ? "." + figures.substring(before, end) : "");
  }
}
