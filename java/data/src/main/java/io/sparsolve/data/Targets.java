package io.sparsolve.data;

import io.sparsolve.fit.Loss;
import io.sparsolve.io.internal.input.Inputs;
import java.util.Arrays;
import java.util.List;

/**
 * What is to be predicted, with one value for each row.
 *
 * @param name the column's name, or empty if it has none
 * @param values the numbers for a regression, −1 and 1 for two classes, or a multinomial's 0, 1, 2
 *     …
 * @param classes the labels in that order, as the file spells them; empty for a regression
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too long to copy.
record Targets(String name, Loss loss, double[] values, List<String> classes) {
  static Targets ofClasses(String source, String name, Categories labels, TableOptions options) {
    Categories classes = labels.names().size() > 2 ? labels.mergingEqualNumbers() : labels;
    List<String> names = classes.names();
    if (options.loss() == Loss.MULTINOMIAL && names.size() > 1) {
      if (names.size() > 2 && 2 * names.size() > classes.codes().length) {
        throw Inputs.invalid(
            source,
            "the target has %s values in %s rows, too many to be classes"
                .formatted(names.size(), classes.codes().length));
      }
      return new Targets(
          name, Loss.MULTINOMIAL, Arrays.stream(classes.codes()).asDoubleStream().toArray(), names);
    }
    if (names.size() != 2) {
      throw Inputs.invalid(
          source,
          (options.loss() == Loss.MULTINOMIAL
                  ? "the multinomial loss needs several"
                  : "the logistic loss needs two")
              + " classes, and the target has "
              + (names.size() == 1 ? "only " : names.size() + ": ")
              + Inputs.quoteAll(names.subList(0, Math.min(names.size(), 8)))
              + (names.size() > 8 ? " and so on" : "")
              + (names.size() > 2 ? "; --loss multinomial takes more" : ""));
    }
    double[] signs = Arrays.stream(classes.codes()).mapToDouble(code -> 2 * code - 1).toArray();
    return new Targets(name, Loss.LOGISTIC, signs, names);
  }
}
