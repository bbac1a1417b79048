package io.sparsolve.io.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.regex.Pattern;

/**
 * Parses complex numbers as programs print them: 1+2i, (1+2j), 1 + 2i, 1 + 2im or -3j. A bare i or
 * j is a name, as is 5J, and a plain real is left to {@link NumberParser}.
 */
public final class ComplexParser {
  /** Parses one part, or returns NaN. */
  public interface Reals {
    double parse(byte[] text, int from, int to);
  }

  private static final Pattern ATTEMPT =
      Pattern.compile(
          "(?i)\\(?[-+\u2212]?(?:[.,]?\\d|nan|inf)(?:[-+\u2212\\d.,ed ]|nan|inf)*+(?:im|[ij])\\)?");

  private static final Pattern NAME = Pattern.compile("[-+]?[\\d.,]+ ?\\p{Upper}\\p{Alpha}?");

  private final Reals reals;
  private double real;
  private double imaginary;

  public ComplexParser(Reals reals) {
    this.reals = reals;
  }

  /** Says whether text was meant as a complex number, even if it is mistyped or not finite. */
  public static boolean looksLikeOne(String text) {
    return text.length() < 128 && ATTEMPT.matcher(text).matches() && !NAME.matcher(text).matches();
  }

  /** As {@link #looksLikeOne(String)}, without making a string of the usual forms. */
  static boolean looksLikeOne(byte[] text, int from, int to) {
    int digit = from + signWidth(text, from, to);
    return (text[digit] >= '0'
            && text[digit] <= '9'
            && text[to - 2] >= '0'
            && text[to - 2] <= '9'
            && unitAt(text, from, to) >= 0)
        || looksLikeOne(new String(text, from, to - from, UTF_8));
  }

  /** Returns where the imaginary unit starts in text that ends with one, or else -1. */
  private static int unitAt(byte[] text, int from, int to) {
    if (to - from > 2 && text[to - 2] == 'i' && text[to - 1] == 'm') {
      return to - 2;
    }
    return to - from > 1 && "ijIJ".indexOf(text[to - 1]) >= 0 ? to - 1 : -1;
  }

  /** Returns whether the text is a complex number, whose parts may have overflowed. */
  public boolean parse(byte[] text, int from, int to) {
    boolean enclosed = to - from > 2 && text[from] == '(' && text[to - 1] == ')';
    int start = enclosed ? afterBlanks(text, from + 1, to - 1) : from;
    int unit = unitAt(text, start, enclosed ? beforeBlanks(text, start, to - 1) : to);
    if (unit < 0) {
      return false;
    }
    int sign = unit - 1;
    while (sign > start
        && (signWidth(text, sign, unit) == 0 || "eEdD".indexOf(text[sign - 1]) >= 0)) {
      sign--;
    }
    if (sign == start) {
      real = 0;
      imaginary = part(text, start, unit);
      return !Double.isNaN(imaginary) && text[unit] >= 'a';
    }
    // A format such as %f+%fi prints 1+-2i.
    int end = beforeBlanks(text, start, sign);
    end = text[sign] == '-' && text[end - 1] == '+' ? beforeBlanks(text, start, end - 1) : end;
    int digits = afterBlanks(text, sign + signWidth(text, sign, unit), unit);
    real = part(text, start, end);
    double magnitude = digits == unit ? 1 : part(text, digits, unit);
    imaginary = text[sign] == '+' ? magnitude : -magnitude;
    return !Double.isNaN(real) && !Double.isNaN(imaginary);
  }

  public double real() {
    return real;
  }

  public double imaginary() {
    return imaginary;
  }

  /** Blanks do not group digits here, or 1 200+3i would be one number. */
  private double part(byte[] text, int from, int to) {
    for (int at = from; at < to; at++) {
      if (text[at] == ' ') {
        return Double.NaN;
      }
    }
    return reals.parse(text, from, to);
  }

  /** Returns the bytes of a plus, a minus or a typographic minus, or 0 for anything else. */
  static int signWidth(byte[] text, int at, int to) {
    if (text[at] == '+' || text[at] == '-') {
      return 1;
    }
    return text[at] == (byte) 0xe2
            && to - at >= 3
            && text[at + 1] == (byte) 0x88
            && text[at + 2] == (byte) 0x92
        ? 3
        : 0;
  }

  private static int afterBlanks(byte[] text, int from, int to) {
    int at = from;
    while (at < to && text[at] == ' ') {
      at++;
    }
    return at;
  }

  private static int beforeBlanks(byte[] text, int from, int to) {
    int at = to;
    while (at > from && text[at - 1] == ' ') {
      at--;
    }
    return at;
  }
}
