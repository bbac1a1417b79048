package io.sparsolve.data;

import java.util.List;

/**
 * A column of the training data, and the features that it became.
 *
 * @param levels the categories, each of which has an indicator feature; empty for a number
 * @param baseline whether the first category has no feature, because the intercept stands for it
 */
record InputColumn(String name, List<String> levels, boolean baseline) {
  static InputColumn numeric(String name) {
    return new InputColumn(name, List.of(), false);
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
