package io.sparsolve.internal.loss;

import org.jspecify.annotations.Nullable;

/** exp(z) − y·z, less its infimum: half the deviance of a count y with the mean exp(z). */
public record PoissonLoss() implements RowLoss {
  @Override
  public int kernelCase() {
    // The kernels serve methods with fixed steps, which need a bound on the curvature.
    return -1;
  }

  @Override
  public double value(double z, double y) {
    if (y == 0) {
      return Math.exp(z);
    }
    double miss = z - Math.log(y);
    return y * (Math.expm1(miss) - miss);
  }

  @Override
  public double infimum(double y) {
    return y == 0 ? 0 : y - y * Math.log(y);
  }

  @Override
  public double slope(double z, double y) {
    return Math.exp(z) - y;
  }

  @Override
  public double curvature(double slope, double y) {
    return slope + y;
  }

  @Override
  public double curvatureBound() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public double safeCurvature(double z, double y) {
    return Math.max(Math.exp(z), y);
  }

  @Override
  public double conjugate(double slope, double y) {
    double mean = slope + y;
    if (mean <= 0) {
      return mean == 0 ? infimum(y) : Double.POSITIVE_INFINITY;
    }
    return y == 0 || mean < y / 2
        ? mean * Math.log(mean) - mean + infimum(y)
        : y * Math.log1p(slope / y) + slope * (Math.log(mean) - 1);
  }

  @Override
  public double margin(double z, double y) {
    return y == 0 ? -z : Double.NEGATIVE_INFINITY;
  }

  @Override
  public @Nullable String objection(double y) {
    return y >= 0 ? null : "at least 0";
  }

  @Override
  public String need() {
    return "the Poisson loss needs counts of at least 0";
  }
}
