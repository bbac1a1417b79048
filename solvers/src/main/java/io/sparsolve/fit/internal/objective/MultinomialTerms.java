package io.sparsolve.fit.internal.objective;

import java.util.Arrays;

/** log Σ exp(zₖ) − z_y. The slopes are the classes' probabilities, less 1 for the row's own. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record MultinomialTerms(int[] classes, int width) implements RowTerms {
  static MultinomialTerms of(double[] y) {
    int[] classes = Arrays.stream(y).mapToInt(label -> (int) label).toArray();
    return new MultinomialTerms(classes, Arrays.stream(classes).max().orElseThrow() + 1);
  }

  @Override
  public double evaluate(double[] scores, double[] shares, double[] slopes) {
    double mean = 0;
    double[] own = new double[width];
    for (int i = 0; i < classes.length; i++) {
      mean += shares[i] == 0 ? 0 : shares[i] * term(scores, i, own);
      for (int k = 0; k < width; k++) {
        slopes[k * classes.length + i] = shares[i] == 0 ? 0 : own[k];
      }
    }
    return mean;
  }

  @Override
  public double value(double[] scores, int row) {
    return term(scores, row, new double[width]);
  }

  @Override
  public double conjugate(double[] slopes, double scale, int row) {
    double entropy = 0;
    for (int k = 0; k < width; k++) {
      double p = scale * slopes[k * classes.length + row] + (k == classes[row] ? 1 : 0);
      if (p < -Math.ulp(1.0)) {
        return Double.POSITIVE_INFINITY;
      }
      entropy += p > 0 ? p * Math.log(p) : 0;
    }
    return entropy;
  }

  @Override
  public double margin(double[] scores, int row) {
    double rival = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < width; k++) {
      rival = k == classes[row] ? rival : Math.max(rival, scores[k * classes.length + row]);
    }
    return scores[classes[row] * classes.length + row] - rival;
  }

  /** A row's Hessian is diag(p) − ppᵀ, which is at most half the identity (Böhning 1992). */
  @Override
  public Curvature curvature(
      double[] scores, double[] slopes, double[] shares, double damping, FreeColumns free) {
    int n = classes.length;
    double[] diagonal = new double[scores.length];
    double[] probabilities = new double[scores.length];
    for (int k = 0; k < width; k++) {
      for (int i = 0; i < n; i++) {
        double p = Math.max(slopes[k * n + i] + (k == classes[i] ? 1 : 0), Curvature.LEAST);
        probabilities[k * n + i] = p;
        diagonal[k * n + i] = shares[i] * (p + damping * (0.5 - p));
      }
    }
    return new Curvature(diagonal, probabilities, Vectors.scaled(1 - damping, shares), free);
  }

  @Override
  public double curvatureBound() {
    return 0.5;
  }

  /** Returns a row's loss and writes its slopes, keeping the digits of small probabilities. */
  private double term(double[] scores, int row, double[] slopes) {
    int n = classes.length;
    int own = classes[row];
    double top = scores[row];
    for (int k = 1; k < width; k++) {
      top = Math.max(top, scores[k * n + row]);
    }
    double others = 0;
    for (int k = 0; k < width; k++) {
      slopes[k] = Math.exp(scores[k * n + row] - top);
      others += k == own ? 0 : slopes[k];
    }
    double total = others + slopes[own];
    for (int k = 0; k < width; k++) {
      slopes[k] = (k == own ? -others : slopes[k]) / total;
    }
    double behind = top - scores[own * n + row];
    return behind == 0 && others < 1e-3 ? Math.log1p(others) : Math.log(total) + behind;
  }
}
