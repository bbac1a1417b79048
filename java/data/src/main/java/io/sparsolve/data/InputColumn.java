package io.sparsolve.data;

import io.sparsolve.io.ReadOptions.DateOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A column of the training data, and the features that it became.
 *
 * @param levels the categories, each of which has an indicator feature; empty for a number
 * @param baseline whether the first category has no feature, because the intercept stands for it
 * @param dates the order in which its dates were written, if it held dates or times
 */
record InputColumn(String name, List<String> levels, boolean baseline, @Nullable DateOrder dates) {
  static InputColumn numeric(String name) {
    return new InputColumn(name, List.of(), false, null);
  }

  static InputColumn ofTimes(String name, DateOrder order) {
    return new InputColumn(name, List.of(), false, order);
  }

  boolean isCategorical() {
    return !levels.isEmpty();
  }

  /** Returns the number of features. */
  int width() {
    return isCategorical() ? levels.size() - (baseline ? 1 : 0) : 1;
  }

  List<String> featureNames() {
    return isCategorical()
        ? levels.stream().skip(baseline ? 1 : 0).map(level -> name + "=" + level).toList()
        : List.of(name);
  }
}
