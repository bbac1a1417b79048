package io.sparsolve.io.internal.text;

import io.sparsolve.io.internal.input.Inputs;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The words that programs write where a number should be. */
public final class Words {
  private static final Set<String> MISSING =
      Set.of("", "na", "n/a", "#n/a", "<na>", "nan", "-nan", "+nan", "null", "?");

  /** These mean "missing" among numbers, but may be a category among words. */
  private static final Set<String> MISSING_NUMBER = Set.of("none", "missing", "-", "--", ".");

  private static final Set<String> INFINITE = Set.of("inf", "infinity", "\u221e", "1.#inf");

  private static final Set<String> ANSWERS =
      Set.of("true", "false", "yes", "no", "t", "f", "y", "n");

  private Words() {}

  /** Returns whether the text marks a missing value in a column of any kind. */
  public static boolean isMissing(String text) {
    return text.length() < 5 && MISSING.contains(text.toLowerCase(Locale.ROOT));
  }

  /** Returns whether the text marks a missing value in a column of numbers. */
  public static boolean isMissingNumber(String text) {
    return isMissing(text) || MISSING_NUMBER.contains(text.toLowerCase(Locale.ROOT));
  }

  /** Returns the infinity that the text spells, or NaN. */
  public static double infinity(String text) {
    boolean negative = text.startsWith("-");
    String word = negative || text.startsWith("+") ? text.substring(1) : text;
    if (!INFINITE.contains(word.toLowerCase(Locale.ROOT))) {
      return Double.NaN;
    }
    return negative ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
  }

  /** Returns 1 for true, 0 for false, and NaN for anything else. */
  public static double truth(String text) {
    return text.equalsIgnoreCase("true") ? 1 : text.equalsIgnoreCase("false") ? 0 : Double.NaN;
  }

  /** Returns a word for yes or no in lower case, since its case means nothing, or else null. */
  public static @Nullable String answer(String text) {
    String lower = text.length() > 5 ? "" : text.toLowerCase(Locale.ROOT);
    return ANSWERS.contains(lower) ? lower : null;
  }

  /** Returns whether the text is a spreadsheet's error, such as #DIV/0!, and so no comment. */
  public static boolean isSpreadsheetError(String text) {
    return text.matches("#(N/A|NV|[A-Z\u00c0-\u00de/0]{3,8}[!?])");
  }

  /** Says why the text is not a finite number. */
  public static String whyNotFinite(String text) {
    String quoted = Inputs.quote(text);
    if (isMissingNumber(text)) {
      return text.isEmpty() ? "the value is missing" : "the value is missing (" + quoted + ")";
    }
    if (!Double.isNaN(infinity(text)) || text.matches("[-+]?[\\d.,]+[eEdD]\\+?\\d{3,}")) {
      return quoted + " is infinite";
    }
    if (ComplexParser.looksLikeOne(text)) {
      return quoted + " is a complex number; real numbers are needed";
    }
    if (Times.looksLikeOne(text)) {
      return quoted + " is a date or a time, not a number";
    }
    if (text.matches("[-+]?\\d*[.,][\\d.,]*\\d([eE][-+]?\\d+)?")) {
      return quoted
          + " is not a number with this file's decimal mark; give --decimal . or --decimal ,";
    }
    return quoted + " is not a number";
  }
}
