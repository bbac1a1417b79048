package io.sparsolve.data;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds a label among known ones: as it is spelled, or else as the same number, as 7 and 7.0. */
final class Spellings {
  private final Map<Object, Integer> known = new HashMap<>();

  Spellings(List<String> labels) {
    for (int k = 0; k < labels.size(); k++) {
      known.put(labels.get(k), k);
      Number number = Categories.number(labels.get(k));
      if (number != null) {
        known.merge(number, k, (_, _) -> -1);
      }
    }
  }

  /** Returns −1 for a label that is unknown, or that could be either of two. */
  int indexOf(String label) {
    Integer exact = known.get(label);
    return exact != null ? exact : known.getOrDefault(Categories.number(label), -1);
  }
}
