package io.sparsolve.python.internal;

import java.util.Locale;

/** Java's names as Python spells them. */
final class Names {
  private Names() {}

  static String snakeCase(String camelCase) {
    return camelCase.replaceAll("(?<=[a-z0-9])(?=[A-Z])", "_").toLowerCase(Locale.ROOT);
  }

  /** Returns what all spellings of a name share, so that "nonnegative" finds NonNegative. */
  static String key(String name) {
    return name.replace("_", "").replace("-", "").toLowerCase(Locale.ROOT);
  }

  static String of(Enum<?> constant) {
    return constant.toString().toLowerCase(Locale.ROOT);
  }
}
