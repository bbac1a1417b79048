package io.sparsolve.io.internal.text;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.List;

/**
 * Parses numbers, correctly rounded and whatever the default locale: with a decimal point or comma,
 * grouped digits, a per cent sign, a typographic minus, or Fortran's exponents. One parser serves
 * one file.
 */
public final class NumberParser {
  /** The decimal mark of a file that has not shown one yet; the first that appears settles it. */
  public static final char UNDECIDED = 0;

  private static final int LONGEST = 1100;

  /** Plain, no-break, narrow and thin, as the bytes of UTF-8 or of a code page. */
  private static final List<String> SPACES =
      List.of(" ", "\u00a0", "\u00c2\u00a0", "\u00e2\u0080\u00af", "\u00e2\u0080\u0089");

  /** The spaces, and the typographic apostrophe. */
  private static final List<String> GROUP_MARKS =
      List.of(
          "\u00a0",
          "\u00c2\u00a0",
          "\u00e2\u0080\u00af",
          "\u00e2\u0080\u0089",
          "\u00e2\u0080\u0099",
          "\u0092");

  private final byte[] plain = new byte[LONGEST + 4];
  private final LongDecimals decimals = new LongDecimals();
  private char mark;

  /** Whether the file has had an unusual number, so that trying the usual form would not pay. */
  private boolean unusual;

  public NumberParser(char decimalMark) {
    mark = decimalMark;
  }

  /** Returns the decimal mark in force. */
  public char mark() {
    return mark;
  }

  /** Returns the number, or NaN for anything else, the words for NaN and infinity included. */
  public double parse(byte[] text, int from, int to) {
    if (from == to || to - from > LONGEST) {
      return Double.NaN;
    }
    int negative = countMinus(text[from]);
    int length = to - from - negative;
    if (length > 0 && to + Long.BYTES <= text.length) {
      double magnitude =
          length <= Long.BYTES
              ? Octets.decimal(Octets.at(text, from + negative), length, mark)
              : parseLong(text, from + negative, to);
      if (!Double.isNaN(magnitude)) {
        return magnitude * (1 - 2 * negative);
      }
    }
    return parseGeneral(text, from, to);
  }

  /** Returns 1 for a minus and else 0, without a branch, since signs are as good as random. */
  static int countMinus(byte first) {
    return (((first & 0xff) ^ '-') - 1) >>> 31;
  }

  private double parseLong(byte[] text, int from, int to) {
    double magnitude = decimals.parse(text, from, to, mark);
    return decimals.end() == to ? magnitude : Double.NaN;
  }

  private double parseGeneral(byte[] text, int from, int to) {
    if (mark == '.' && !unusual && isDigit(text[to - 1]) && text[from] > '*' && text[from] <= '9') {
      try {
        return JavaDoubleParser.parseDouble(text, from, to - from);
      } catch (NumberFormatException e) {
        unusual = true;
      }
    }
    return mark == UNDECIDED ? settle(text, from, to) : parse(text, from, to, mark);
  }

  /** Returns the value of up to 18 bare digits, or -1. */
  public static long digits(byte[] text, int from, int to) {
    long value = from < to && to - from <= 18 ? 0 : -1;
    for (int at = from; at < to && value >= 0; at++) {
      value = isDigit(text[at]) ? 10 * value + (text[at] - '0') : -1;
    }
    return value;
  }

  /** Returns the number as it reads under the given decimal mark, or NaN. */
  public double parse(byte[] text, int from, int to, char decimalMark) {
    if (to - from > 1 && text[to - 1] == '%') {
      return percentage(text, from, to - 1, decimalMark);
    }
    int length = from == to || to - from > LONGEST ? -1 : normalise(text, from, to, decimalMark);
    return length < 0 ? Double.NaN : JavaDoubleParser.parseDouble(plain, 0, length);
  }

  /** Moving the point keeps 33.3% the same number as 0.333, which dividing would not. */
  private double percentage(byte[] text, int from, int sign, char decimalMark) {
    int to = sign;
    for (String space : SPACES) {
      int start = sign - space.length();
      to = start > from && matches(text, start, sign, space) ? Math.min(to, start) : to;
    }
    int length = to - from > LONGEST ? -1 : normalise(text, from, to, decimalMark);
    if (length < 0) {
      return Double.NaN;
    }
    for (int k = 0; k < length; k++) {
      if (plain[k] == 'e') {
        return JavaDoubleParser.parseDouble(plain, 0, length) / 100;
      }
    }
    plain[length] = 'e';
    plain[length + 1] = '-';
    plain[length + 2] = '2';
    return JavaDoubleParser.parseDouble(plain, 0, length + 3);
  }

  private double settle(byte[] text, int from, int to) {
    double withPoint = parse(text, from, to, '.');
    double withComma = parse(text, from, to, ',');
    if (Double.compare(withPoint, withComma) == 0) {
      return withPoint;
    }
    if (Double.isNaN(withPoint)) {
      mark = ',';
      return withComma;
    }
    // Where both readings hold, 1.234 is taken as a fraction, and 1,234 is left to the user.
    if (Math.abs(withComma) < Math.abs(withPoint)) {
      return Double.NaN;
    }
    mark = '.';
    return withPoint;
  }

  /** Rewrites a number in Java's syntax, and returns its length, or -1 if it is no number. */
  private int normalise(byte[] text, int from, int to, char decimalMark) {
    int length = 0;
    int at = from;
    if (matches(text, at, to, "\u00e2\u0088\u0092")) {
      plain[length++] = '-';
      at += 3;
    } else if (text[at] == '-' || text[at] == '+') {
      plain[length++] = text[at++];
    }
    int first = length;
    int group = 0;
    boolean grouped = false;
    int inner = 0;
    int leading = 0;
    while (at < to) {
      if (isDigit(text[at])) {
        plain[length++] = text[at++];
        group++;
        continue;
      }
      int width = groupMarkWidth(text, at, to, decimalMark);
      if (width == 0) {
        break;
      }
      // Groups before the last have three digits, or two as in India's 12,34,567.
      inner = grouped && inner == 0 ? group : inner;
      leading = grouped ? leading : group;
      boolean fits =
          grouped
              ? group == inner
                  && group >= leading
                  && (group == 3 || (group == 2 && text[at] == ','))
              : group > 0 && group <= 3 && plain[first] != '0';
      if (!fits) {
        return -1;
      }
      at += width;
      grouped = true;
      group = 0;
    }
    boolean fraction = at < to && text[at] == decimalMark;
    if (fraction) {
      plain[length++] = '.';
      for (at++; at < to && isDigit(text[at]); at++) {
        plain[length++] = text[at];
      }
    }
    boolean noDigits = length - first == (fraction ? 1 : 0);
    if (noDigits || (grouped && group != 3) || text[at - 1] == ',') {
      return -1;
    }
    return at == to ? length : exponent(text, at, to, length, fraction);
  }

  private int exponent(byte[] text, int from, int to, int written, boolean fraction) {
    int at = from;
    int length = written;
    if ("eEdD".indexOf(text[at]) >= 0 && (fraction || (text[at] | 0x20) == 'e' || to - at > 3)) {
      at++;
    } else if (!fraction || to - at != 4 || (text[at] != '-' && text[at] != '+')) {
      // Fortran drops the letter before an exponent of three digits: 1.0-100.
      return -1;
    }
    plain[length++] = 'e';
    if (at < to && (text[at] == '-' || text[at] == '+')) {
      plain[length++] = text[at++];
    }
    if (digits(text, at, to) < 0) {
      return -1;
    }
    System.arraycopy(text, at, plain, length, to - at);
    return length + to - at;
  }

  /** The other mark, an apostrophe or a space. */
  private static int groupMarkWidth(byte[] text, int at, int to, char decimalMark) {
    if (text[at] >= 0) {
      return text[at] == (decimalMark == '.' ? ',' : '.') || text[at] == '\'' || text[at] == ' '
          ? 1
          : 0;
    }
    for (String space : GROUP_MARKS) {
      if (matches(text, at, to, space)) {
        return space.length();
      }
    }
    return 0;
  }

  private static boolean matches(byte[] text, int at, int to, String bytes) {
    for (int k = 0; k < bytes.length(); k++) {
      if (at + k >= to || text[at + k] != (byte) bytes.charAt(k)) {
        return false;
      }
    }
    return true;
  }

  private static boolean isDigit(byte b) {
    return b >= '0' && b <= '9';
  }
}
