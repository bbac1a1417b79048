package io.sparsolve.data;

import io.sparsolve.fit.Loss;
import io.sparsolve.io.internal.input.Inputs;
import java.util.Arrays;
import java.util.List;

/**
 * What is to be predicted, with one value for each row.
 *
 * @param name the column's name, or empty if it has none
 * @param values the numbers for a regression, or −1 and 1 for two classes
 * @param classes the labels of −1 and of 1 as the file spells them; empty for a regression
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too long to copy.
record Targets(String name, Loss loss, double[] values, List<String> classes) {
  static Targets ofClasses(String source, String name, Categories labels) {
    Categories classes = labels.names().size() > 2 ? labels.mergingEqualNumbers() : labels;
    List<String> names = classes.names();
    if (names.size() != 2) {
      throw Inputs.invalid(
          source,
          "the logistic loss needs two classes, and the target has "
              + (names.size() == 1 ? "only " : names.size() + ": ")
              + Inputs.quoteAll(names.subList(0, Math.min(names.size(), 8)))
              + (names.size() > 8 ? " and so on" : ""));
    }
    double[] signs = Arrays.stream(classes.codes()).mapToDouble(code -> 2 * code - 1).toArray();
    return new Targets(name, Loss.LOGISTIC, signs, names);
  }
}
