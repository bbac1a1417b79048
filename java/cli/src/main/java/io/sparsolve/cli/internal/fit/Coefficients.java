package io.sparsolve.cli.internal.fit;

import io.sparsolve.cli.internal.Report;
import io.sparsolve.data.LinearModel;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Reports a linear model's chosen features by name. */
public final class Coefficients {
  private static final int MOST_PRINTED = 40;
  private static final int WIDEST_NAME = 48;

  private Coefficients() {}

  /** Adds the intercept, the count of non-zeros and the non-zeros themselves. */
  public static void list(Report report, LinearModel model) {
    List<String> names = model.coefficientNames();
    List<String> classes = model.classes();
    double[] w = model.coefficients();
    double[] intercepts = model.intercepts();
    if (intercepts.length > 1) {
      report.put("classes", classes, String.join(", ", classes));
    } else if (!classes.isEmpty()) {
      report.put(
          "classes",
          classes,
          "positive scores predict " + classes.get(1) + ", others " + classes.get(0));
    }
    Map<String, Double> chosen = new LinkedHashMap<>();
    int[] support = IntStream.range(0, w.length).filter(j -> w[j] != 0).toArray();
    Arrays.stream(support).forEach(j -> chosen.put(names.get(j), w[j]));
    report.put("nonzeros", support.length, support.length + " of " + w.length);
    if (intercepts.length == 1) {
      report.put("intercept", intercepts[0]);
    } else {
      report.put(
          "intercepts",
          intercepts,
          String.join(", ", Arrays.stream(intercepts).mapToObj(b -> Report.number(b, 6)).toList()));
    }
    report.putJson("selected", chosen);
    int[] printed = largest(w, MOST_PRINTED);
    int width =
        Math.min(
            WIDEST_NAME, Arrays.stream(printed).map(j -> names.get(j).length()).max().orElse(0));
    if (printed.length > 0) {
      report.line("");
    }
    for (int j : printed) {
      String gap = " ".repeat(Math.max(0, width - names.get(j).length()) + (w[j] < 0 ? 2 : 3));
      report.line(names.get(j) + gap + Report.number(w[j], 6));
    }
    if (printed.length < support.length) {
      report.line(
          "and "
              + (support.length - printed.length)
              + " smaller ones; -o and --json give them all");
    }
  }

  /** Returns the positions of the largest non-zeros, in increasing order of position. */
  static int[] largest(double[] w, int most) {
    return IntStream.range(0, w.length)
        .filter(j -> w[j] != 0)
        .boxed()
        .sorted(Comparator.comparingDouble(j -> -Math.abs(w[j])))
        .limit(most)
        .mapToInt(j -> j)
        .sorted()
        .toArray();
  }
}
