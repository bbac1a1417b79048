package io.sparsolve.cli.internal;

import io.sparsolve.Status;
import io.sparsolve.io.internal.output.Decimals;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a command prints at its end: aligned lines for people, or one JSON object. */
public final class Report {
  private static final int DIGITS = 6;

  private final Map<String, @Nullable Object> fields = new LinkedHashMap<>();
  private final Map<String, String> shown = new LinkedHashMap<>();
  private final List<String> lines = new ArrayList<>();

  /** Adds a fact to both forms. Keys are in snake case; putting one again replaces its value. */
  public Report put(String key, Object value) {
    return put(key, value, text(value));
  }

  /** Adds a fact to both forms, worded differently for people. */
  public Report put(String key, Object value, String wording) {
    shown.put(key.replace('_', ' '), wording);
    return putJson(key, value);
  }

  /** Adds a fact to the JSON alone. It may be a map, a list or an array. */
  public Report putJson(String key, @Nullable Object value) {
    fields.put(key, value);
    return this;
  }

  /** Adds a line of free text, which people see below the facts. */
  public Report line(String line) {
    lines.add(line);
    return this;
  }

  public void print(PrintStream out, boolean json) {
    if (json) {
      out.println(Json.compact(fields));
      return;
    }
    int width = 0;
    for (String key : shown.keySet()) {
      width = Math.max(width, key.length());
    }
    for (Map.Entry<String, String> fact : shown.entrySet()) {
      String gap = " ".repeat(width + 2 - fact.getKey().length());
      out.println(Terminal.printable(fact.getKey() + gap + fact.getValue()));
    }
    for (String line : lines) {
      out.println(Terminal.printable(line));
    }
  }

  /** Rounds to significant digits. */
  public static String number(double value, int digits) {
    return Decimals.rounded(value, digits);
  }

  /** Returns a value as the text report words it. */
  public static String text(Object value) {
    if (value instanceof Double || value instanceof Float) {
      return number(((Number) value).doubleValue(), DIGITS);
    }
    if (value instanceof Status status) {
      return status.name().toLowerCase(Locale.ROOT);
    }
    return value instanceof Enum<?> ? Parser.label(value) : value.toString();
  }
}
