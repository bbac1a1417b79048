package io.sparsolve.data;

import io.sparsolve.io.internal.text.Words;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds a label among known ones: as it is spelled, or else by its meaning, as 7 and 7.0, or TRUE,
 * True and 1.
 */
final class Spellings {
  private final Map<String, Integer> known = new HashMap<>();
  private final Map<Object, Integer> meanings = new HashMap<>();

  Spellings(List<String> labels) {
    for (int k = 0; k < labels.size(); k++) {
      known.put(labels.get(k), k);
      Object meaning = meaning(labels.get(k));
      if (meaning != null) {
        meanings.merge(meaning, k, (_, _) -> -1);
      }
    }
  }

  /** Returns −1 for a label that is unknown, or that could be either of two. */
  int indexOf(String label) {
    Integer exact = known.get(label);
    return exact != null ? exact : meanings.getOrDefault(meaning(label), -1);
  }

  private static @Nullable Object meaning(String label) {
    double truth = Words.truth(label);
    if (!Double.isNaN(truth)) {
      return BigDecimal.valueOf((long) truth);
    }
    String answer = Words.answer(label);
    return answer != null ? answer : Categories.number(label);
  }
}
