package io.sparsolve.cli.internal.fit;

import io.sparsolve.cli.internal.Trace;
import io.sparsolve.fit.FitResult;
import io.sparsolve.fit.PathResult;
import io.sparsolve.plot.internal.Bars;
import io.sparsolve.plot.internal.Chart;
import io.sparsolve.plot.internal.Figure;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The plots of {@code fit}. */
final class FitFigures {
  private static final int MOST_BARS = 20;
  private static final int MOST_NAMED = 5;
  private static final int MOST_LINES = 60;

  private FitFigures() {}

  static Figure ofFit(FitResult result, List<String> names, Trace trace) {
    return Figure.of(bars(result, names), trace.convergence());
  }

  static Figure ofPath(PathResult path, String penalty, List<String> names) {
    Figure figure = Figure.of(lines(path, penalty, names));
    double[] losses = path.heldOutLosses();
    if (losses.length > 0) {
      double[] weights = path.weights();
      double[] errors = path.standardErrors();
      Chart chart = new Chart("Cross-validation", penalty + " weight", "held-out loss").logX();
      chart.line("mean", weights, losses);
      for (int sign : new int[] {-1, 1}) {
        chart.dashed(
            "one standard error",
            weights,
            IntStream.range(0, losses.length)
                .mapToDouble(k -> losses[k] + sign * errors[k])
                .toArray());
      }
      figure.add(
          chart.rings(
              "chosen",
              new double[] {weights[path.chosen()]},
              new double[] {losses[path.chosen()]}));
    }
    return figure.add(bars(path, names));
  }

  private static Bars bars(FitResult result, List<String> names) {
    double[] w = result.coefficients();
    Bars bars = new Bars("Largest coefficients", "coefficient");
    for (int j : Coefficients.largest(w, MOST_BARS)) {
      bars.bar(names.get(j), w[j]);
    }
    return bars;
  }

  private static Chart lines(PathResult path, String penalty, List<String> names) {
    double[] weights = path.weights();
    double[] reach = new double[names.size()];
    for (int k = 0; k < weights.length; k++) {
      double[] w = path.coefficientsAt(k);
      Arrays.setAll(reach, j -> reach[j] + Math.abs(w[j]));
    }
    int[] drawn = Coefficients.largest(reach, MOST_LINES);
    int[] named = Coefficients.largest(reach, MOST_NAMED);
    double[][] lines = new double[drawn.length][weights.length];
    for (int k = 0; k < weights.length; k++) {
      double[] w = path.coefficientsAt(k);
      for (int line = 0; line < drawn.length; line++) {
        lines[line][k] = w[drawn[line]];
      }
    }
    Chart chart = new Chart("Regularisation path", penalty + " weight", "coefficient").logX();
    // The named lines come first, so that each gets a colour of its own.
    for (int j : named) {
      chart.line(names.get(j), weights, lines[Arrays.binarySearch(drawn, j)]);
    }
    for (int line = 0; line < drawn.length; line++) {
      if (Arrays.binarySearch(named, drawn[line]) < 0) {
        chart.line("", weights, lines[line]);
      }
    }
    return chart;
  }
}
