package io.sparsolve.internal.loss;

import org.jspecify.annotations.Nullable;

/** log(1 + exp(−y·z)), for y = ±1. The slope's size is the probability of the wrong class. */
public record LogisticLoss() implements RowLoss {
  @Override
  public int kernelCase() {
    return 1;
  }

  @Override
  public double value(double z, double y) {
    return Math.max(-y * z, 0) + logOfOnePlus(Math.exp(-Math.abs(z)));
  }

  @Override
  public double slope(double z, double y) {
    return -y / (1 + Math.exp(y * z));
  }

  @Override
  public double curvature(double slope, double y) {
    return -y * slope * (1 + y * slope);
  }

  @Override
  public double curvatureBound() {
    return 0.25;
  }

  @Override
  public double conjugate(double slope, double y) {
    double p = -y * slope;
    if (p > 0 && p < 1) {
      return p * Math.log(p) + (1 - p) * logOfOnePlus(-p);
    }
    return p == 0 || p == 1 ? 0 : Double.POSITIVE_INFINITY;
  }

  @Override
  public double margin(double z, double y) {
    return y * z;
  }

  @Override
  public @Nullable String objection(double y) {
    return Math.abs(y) == 1 ? null : "1 or -1";
  }

  @Override
  public String need() {
    return "the logistic loss needs -1 or 1";
  }

  /** Math.log is several times faster than log1p, and as good unless x is small. */
  private static double logOfOnePlus(double x) {
    return Math.abs(x) > 1e-3
        ? Math.log(1 + x)
        : x * (1 - x * (0.5 - x * (1.0 / 3 - x * (0.25 - x * 0.2))));
  }
}
