package io.sparsolve.fit.internal.objective;

import io.sparsolve.InvalidInputException;
import io.sparsolve.fit.FitMethod;
import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.FoldCriterion;
import io.sparsolve.fit.Loss;
import io.sparsolve.fit.PathOptions;
import io.sparsolve.fit.Penalty;
import io.sparsolve.internal.loss.RowLoss;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Refuses, before any work, the data and the combinations of options that no method takes. */
public final class Requirements {
  private Requirements() {}

  public static void ofData(int rows, int columns, double[] y, FitOptions options) {
    require(
        rows > 0 && columns > 0 && rows == y.length,
        "cannot fit %s targets with %s rows of %s features".formatted(y.length, rows, columns));
    requireLength(options.rowWeights().length, "weights", rows, "rows");
    requireLength(options.offsets().length, "offsets", rows, "rows");
    requireLength(options.groups().length, "group numbers", columns, "features");
    for (int j : options.unpenalised()) {
      require(
          j >= 0 && j < columns,
          "the unpenalised feature %s is not among 0 to %s".formatted(j, columns - 1));
    }
    int penalised = columns - options.unpenalised().length;
    require(
        options.subsetSize().orElse(0) <= penalised,
        "a subset of %s is more than the %s features to choose from"
            .formatted(options.subsetSize().orElse(0), penalised));
    ofTargets(options, y, new BitSet());
  }

  /** Refuses targets that the loss cannot take, or for which no intercept is best. */
  public static void ofTargets(FitOptions options, double[] y, BitSet heldOut) {
    RowLoss row = MeanLoss.rowLoss(options);
    for (int i = 0; i < y.length; i++) {
      boolean fits =
          row == null
              ? y[i] >= 0 && y[i] < y.length && y[i] == Math.rint(y[i])
              : row.objection(y[i]) == null;
      if (!fits || !Double.isFinite(y[i])) {
        String need =
            row == null ? "the multinomial loss needs the classes 0, 1, 2 and so on" : row.need();
        throw new InvalidInputException(
            "target " + (i + 1) + " (counting from 1) is " + y[i] + (fits ? "" : "; " + need));
      }
    }
    double[] weights = options.rowWeights();
    double[] fitted =
        IntStream.range(0, y.length)
            .filter(i -> !heldOut.get(i) && (weights.length == 0 || weights[i] > 0))
            .mapToDouble(i -> y[i])
            .toArray();
    require(fitted.length > 0, "no row to be fitted has a weight above 0");
    if (row == null) {
      BitSet present = new BitSet();
      Arrays.stream(fitted).forEach(label -> present.set((int) label));
      int classes = MultinomialTerms.of(y).width();
      require(classes > 1, "the multinomial loss needs at least two classes");
      require(
          present.cardinality() == classes,
          "class %s of %s, in sorted order, has no row to be fitted"
              .formatted(present.nextClearBit(0) + 1, classes));
    } else if (options.intercept() && row.margin(0, fitted[0]) == 0) {
      require(
          Arrays.stream(fitted).anyMatch(target -> target != fitted[0]),
          "all %s rows to be fitted %s, so no intercept is best"
              .formatted(
                  fitted.length,
                  options.loss().classifies() ? "are of one class" : "have the count 0"));
    }
  }

  /** The path is null for a single fit. */
  public static void ofOptions(FitOptions options, @Nullable PathOptions path) {
    boolean multinomial = options.loss() == Loss.MULTINOMIAL;
    boolean grouped = options.groups().length > 0;
    boolean subset = options.subsetSize().isPresent();
    boolean unpenalised = options.unpenalised().length > 0;
    boolean offsets = options.offsets().length > 0;
    boolean weighted = options.weight(options.sparsity()) > 0;
    if (options.method() != FitMethod.WORKING_SET) {
      String only = " the working-set method only";
      require(path == null, "paths and cross-validation use" + only);
      require(!multinomial, "the multinomial loss works with" + only);
      require(options.loss() != Loss.POISSON, "the Poisson loss works with" + only);
      require(options.rowWeights().length == 0, "row weights work with" + only);
      require(!offsets, "offsets work with" + only);
      require(!unpenalised, "unpenalised columns work with" + only);
      require(!grouped, "groups work with" + only);
      require(!subset, "a subset's size (sparsity) works with" + only);
    }
    require(!(multinomial && offsets), "an offset cannot be combined with the multinomial loss");
    require(!(multinomial && grouped), "groups cannot be combined with the multinomial loss");
    require(
        !(unpenalised && options.nonNegative()),
        "unpenalised columns cannot be combined with nonnegative coefficients");
    boolean lasso =
        (path == null || path.penalty() == Penalty.L2)
            ? options.weight(Penalty.L1) > 0
            : path.penalty() == Penalty.L1;
    require(!grouped || lasso, "groups need an l1 weight, or a path that varies l1");
    if (subset) {
      String clash = "a subset's size (sparsity) cannot be combined with ";
      require(!multinomial, clash + "the multinomial loss");
      require(!options.nonNegative(), clash + "nonnegative coefficients");
      require(!weighted, clash + "the penalties l1, l0, mcp and scad");
      require(
          path == null || path.penalty() == Penalty.L0,
          clash + "a path of another penalty than l0");
    }
    if (path != null) {
      require(
          path.l1Ratio() == 1 || options.weight(Penalty.L2) == 0,
          "an l1 ratio sets l2 itself, so give no l2 weight with it");
      require(
          path.criterion() != FoldCriterion.AUC || options.loss() == Loss.LOGISTIC,
          "the criterion auc needs the logistic loss");
      require(
          path.criterion() != FoldCriterion.ERROR || options.loss().classifies(),
          "the criterion error needs the logistic or the multinomial loss");
    }
  }

  private static void requireLength(int given, String what, int wanted, String of) {
    require(
        given == 0 || given == wanted,
        "there are %s %s for %s %s".formatted(given, what, wanted, of));
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new InvalidInputException(otherwise);
    }
  }
}
