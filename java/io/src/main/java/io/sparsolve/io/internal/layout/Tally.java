package io.sparsolve.io.internal.layout;

import io.sparsolve.io.internal.text.TextFile;
import java.util.ArrayList;
import java.util.List;

/** The lines to which one thing happened, for a single warning. */
final class Tally {
  private static final int SHOWN = 5;

  private final List<String> first = new ArrayList<>();
  private long count;

  void add(long line) {
    if (count++ < SHOWN) {
      first.add(Long.toString(line));
    }
  }

  void note(TextFile file, String what) {
    if (count > 0) {
      file.note(
          what
              + ": line "
              + String.join(", ", first)
              + (count > SHOWN ? " and " + (count - SHOWN) + " more" : ""));
    }
  }
}
