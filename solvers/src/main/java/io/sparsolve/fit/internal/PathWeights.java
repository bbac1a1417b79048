package io.sparsolve.fit.internal;

import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.PathOptions;
import io.sparsolve.fit.Penalty;
import io.sparsolve.fit.internal.objective.Design;
import io.sparsolve.fit.internal.objective.MeanLoss;
import io.sparsolve.fit.internal.objective.Regulariser;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The weights that a path visits. */
final class PathWeights {
  private PathWeights() {}

  /** Returns weights from the least that selects nothing to the options' own; or else the sizes. */
  static double[] of(Design design, MeanLoss loss, FitOptions options, PathOptions path) {
    if (options.subsetSize().isPresent()) {
      return IntStream.rangeClosed(1, options.subsetSize().getAsInt()).asDoubleStream().toArray();
    }
    if (path.weights().length > 0) {
      return path.weights();
    }
    Penalty varied = path.penalty();
    double first = largest(design, loss, options, varied) / path.l1Ratio();
    double last = options.weight(varied) / path.l1Ratio();
    if (last == 0 && path.ratio().isPresent()) {
      last = first * path.ratio().getAsDouble();
    } else if (last == 0) {
      double ratio = design.rows() <= design.columns() ? 1e-2 : loss.isQuadratic() ? 1e-4 : 1e-3;
      // The weight of L0 is the square of a gradient, and a ridge selects nothing only at infinity.
      last =
          first
              * switch (varied) {
                case L0 -> ratio * ratio * 10;
                case L2 -> ratio * 1e-4;
                default -> ratio;
              };
    }
    return between(first, last, path.length());
  }

  /** Returns weights in equal ratios. */
  static double[] between(double first, double last, int length) {
    if (!(first > last)) {
      return new double[] {last > 0 ? last : 1};
    }
    double[] weights = new double[length];
    Arrays.setAll(
        weights, k -> k == length - 1 ? last : first * Math.pow(last / first, k / (length - 1.0)));
    return weights;
  }

  /** Returns the least weight that selects nothing. */
  static double largest(Design design, MeanLoss loss, FitOptions options, Penalty varied) {
    Regulariser penalty = Regulariser.of(options.withPenalty(varied, 1));
    double[] gradient = penalty.pooled(design.firstGradient());
    double[] bounds = design.bounds(loss);
    double largest = 0;
    for (int j = 0; j < gradient.length; j++) {
      if (bounds[j] > 0) {
        largest =
            Math.max(
                largest,
                varied == Penalty.L2
                    ? 100 * bounds[j]
                    : penalty.entryWeight(gradient[j], bounds[j]));
      }
    }
    // Just above the threshold, so that rounding does not decide a tie.
    return largest * (1 + 64 * design.workspace().precision().epsilon());
  }
}
