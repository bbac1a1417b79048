package io.sparsolve.io.internal.text;

import io.sparsolve.io.ReadOptions.DateOrder;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Dates and times as people write them, in days since 1970-01-01. A time without a date is a
 * fraction of a day. One without a zone is taken as it stands, and any other is moved to UTC.
 */
public final class Times {
  private static final List<String> MONTHS =
      List.of(
          "january",
          "february",
          "march",
          "april",
          "may",
          "june",
          "july",
          "august",
          "september",
          "october",
          "november",
          "december");

  private static final Pattern CLOCK =
      Pattern.compile(
          "(?:^|(?<=\\d)t|,?\\h+(?:at )?)(\\d{1,2}):(\\d\\d)(?::(\\d\\d(?:[.,]\\d{1,12})?))?\\h*(?:([ap])\\.?m\\.?)?"
              + "\\h*(?:z|utc|gmt)?(?:([-+])(\\d\\d)(?::?(\\d\\d))?)?(?: utc)?$");
  private static final Pattern NUMBERS =
      Pattern.compile("(\\d{1,4})([-/.]) ?(\\d{1,2})\\2 ?(\\d{1,4})\\.?");
  private static final Pattern YEAR_AND_MONTH =
      Pattern.compile("((?:19|20)\\d\\d)[-/](\\d\\d)|(\\d\\d?)/((?:19|20)\\d\\d)");
  private static final Pattern IDEOGRAPHS =
      Pattern.compile("(\\d{4})\u5e74(\\d\\d?)\u6708(\\d\\d?)\u65e5");
  private static final Pattern NAMED =
      Pattern.compile(
          "(?:(\\d{1,4})(?:st|nd|rd|th)?\\.?[-/ ]?)?([a-z]{3,9})\\.?,?[-/ ]?(?:(\\d\\d?)(?:st|nd|rd|th)?(?:, ?|[-/ ]))?(\\d{1,4})");
  private static final Pattern WEEKDAY =
      Pattern.compile("^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? ");
  private static final Pattern EIGHT_DIGITS = Pattern.compile("(?:19|20)\\d{6}");
  private static final Pattern CTIME =
      Pattern.compile("([a-z]{3} [a-z]{3}) +(\\d\\d?) (\\d\\d:.*) (\\d{4})");
  private static final Pattern BASIC =
      Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)[t ](\\d\\d):?(\\d\\d):?(\\d\\d)?(.*)");
  private static final Pattern ELAPSED =
      Pattern.compile(
          "(?:(-?\\d{1,6}) days?,? \\+?)?(\\d{1,6}):([0-5]\\d):([0-5]\\d(?:\\.\\d{1,12})?)");

  /** A year beside something else, a time of day, or a month's name beside a number. */
  private static final Pattern RESEMBLANCE =
      Pattern.compile(
          "(?i).*(?<!\\d)(19|20)\\d\\d(?!\\d).*|.*\\d:\\d\\d.*|(?=.*\\d)[\\W\\d]*(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[\\W\\d]*");

  private static final double SECONDS_A_DAY = 86_400;

  /** As in POSIX, 69 is 1969 and 68 is 2068. */
  private static final int FIRST_OF_LAST_CENTURY = 69;

  private Times() {}

  /** Says whether the text is a date or a time in some order. */
  public static boolean looksLikeOne(String text) {
    for (DateOrder order : DateOrder.values()) {
      if (!Double.isNaN(days(text, order))) {
        return true;
      }
    }
    return false;
  }

  /** Says whether the text may be a date or a time in a form that is not read. */
  public static boolean resemblesOne(String text) {
    return text.length() <= 64 && RESEMBLANCE.matcher(text).matches();
  }

  /** Returns the moment, or NaN. The order matters only where the text does not show it. */
  public static double days(String text, DateOrder order) {
    if (text.length() < 4 || text.length() > 64) {
      return Double.NaN;
    }
    double days = moment(text.toLowerCase(Locale.ROOT), order);
    return Double.isNaN(days) ? rarerForm(text.toLowerCase(Locale.ROOT), order) : days;
  }

  /** Mon Jan 1 12:00:00 2024, 20240101T1200, or a duration such as 2 days 25:00:00. */
  private static double rarerForm(String text, DateOrder order) {
    Matcher parts = CTIME.matcher(text);
    if (parts.matches()) {
      return moment(parts.replaceFirst("$1 $2 $4 $3"), order);
    } else if (parts.usePattern(BASIC).reset().matches()) {
      return moment(
          parts.replaceFirst(parts.group(6) == null ? "$1-$2-$3 $4:$5$7" : "$1-$2-$3 $4:$5:$6$7"),
          order);
    } else if (parts.usePattern(ELAPSED).reset().matches()) {
      double minutes = 60.0 * number(parts.group(2)) + number(parts.group(3));
      return number(parts.group(1))
          + (60 * minutes + Double.parseDouble(parts.group(4))) / SECONDS_A_DAY;
    }
    return Double.NaN;
  }

  private static double moment(String lower, DateOrder order) {
    Matcher clock = CLOCK.matcher(lower);
    if (lower.indexOf(':') < 0 || !clock.find()) {
      return date(lower, order);
    }
    double day = clock.start() == 0 ? 0 : date(lower.substring(0, clock.start()), order);
    return day + seconds(clock) / SECONDS_A_DAY;
  }

  /** Returns the day that digits such as 20240131 spell, or NaN. */
  public static double compact(String text) {
    return EIGHT_DIGITS.matcher(text).matches()
        ? day(text.substring(0, 4), number(text.substring(4, 6)), text.substring(6))
        : Double.NaN;
  }

  private static double seconds(Matcher clock) {
    int hour = number(clock.group(1));
    int minute = number(clock.group(2));
    double second =
        clock.group(3) == null ? 0 : Double.parseDouble(clock.group(3).replace(',', '.'));
    String half = clock.group(4);
    if (hour > (half == null ? 24 : 12) || minute > 59 || second >= 61) {
      return Double.NaN;
    }
    hour = half == null ? hour : hour % 12 + (half.equals("p") ? 12 : 0);
    int offset =
        (60 * number(clock.group(6)) + number(clock.group(7)))
            * ("-".equals(clock.group(5)) ? -1 : 1);
    return 60.0 * (60 * hour + minute - offset) + second;
  }

  private static double date(String text, DateOrder order) {
    Matcher parts = NUMBERS.matcher(text);
    if (parts.matches()) {
      return numbered(parts.group(1), parts.group(3), parts.group(4), parts.group(2), order);
    } else if (parts.usePattern(IDEOGRAPHS).matches()) {
      return day(parts.group(1), number(parts.group(2)), parts.group(3));
    } else if (parts.usePattern(YEAR_AND_MONTH).matches()) {
      return parts.group(1) != null
          ? day(parts.group(1), number(parts.group(2)), "1")
          : day(parts.group(4), number(parts.group(3)), "1");
    }
    Matcher weekday = WEEKDAY.matcher(text);
    if (weekday.find()) {
      return date(text.substring(weekday.end()), order);
    }
    return parts.usePattern(NAMED).matches()
        ? named(parts.group(1), parts.group(2), parts.group(3), parts.group(4))
        : Double.NaN;
  }

  private static double numbered(
      String first, String second, String third, String mark, DateOrder order) {
    if (first.length() == 4) {
      return day(first, number(second), third);
    } else if (mark.equals(".") && third.length() < 4 && first.length() + second.length() < 4) {
      // This is a version, such as 1.2.10.
      return Double.NaN;
    }
    return switch (order) {
      case YMD ->
          first.length() + second.length() + third.length() == 6
              ? day(first, number(second), third)
              : Double.NaN;
      case DMY -> day(third, number(second), first);
      case MDY -> day(third, number(first), second);
    };
  }

  /** 5 Jan 2024, 2024-Jan-05, Jan 5, 2024 or January 2024. */
  private static double named(
      @Nullable String before, String name, @Nullable String after, String last) {
    int month = 1;
    while (month <= MONTHS.size() && !MONTHS.get(month - 1).startsWith(name)) {
      month++;
    }
    if (before != null) {
      return after != null
          ? Double.NaN
          : before.length() == 4 ? day(before, month, last) : day(last, month, before);
    }
    return after != null
        ? day(last, month, after)
        : last.length() == 4 ? day(last, month, "1") : Double.NaN;
  }

  private static double day(String year, int month, String day) {
    int whole =
        number(year) + (year.length() > 2 ? 0 : number(year) < FIRST_OF_LAST_CENTURY ? 2000 : 1900);
    boolean valid =
        year.length() % 2 == 0
            && day.length() <= 2
            && month >= 1
            && month <= 12
            && YearMonth.of(whole, month).isValidDay(number(day));
    return valid ? (double) LocalDate.of(whole, month, number(day)).toEpochDay() : Double.NaN;
  }

  private static int number(@Nullable String digits) {
    return digits == null ? 0 : Integer.parseInt(digits);
  }
}
