package io.sparsolve.internal.loss;

/** ½(z − y)² while |z − y| ≤ δ, and linear beyond. */
public record HuberLoss(double delta) implements RowLoss {
  @Override
  public int kernelCase() {
    return 2;
  }

  @Override
  public double parameter() {
    return delta;
  }

  @Override
  public double value(double z, double y) {
    double slope = slope(z, y);
    return slope * (z - y - slope / 2);
  }

  @Override
  public double slope(double z, double y) {
    return Math.clamp(z - y, -delta, delta);
  }

  @Override
  public double curvature(double slope, double y) {
    return Math.abs(slope) < delta ? 1 : 0;
  }

  @Override
  public double curvatureBound() {
    return 1;
  }

  @Override
  public double safeCurvature(double z, double y) {
    return Math.min(1, delta / Math.abs(z - y));
  }

  @Override
  public double conjugate(double slope, double y) {
    // The allowance is for the rounding of a slope that is ±δ.
    return Math.abs(slope) <= delta * (1 + 1e-14)
        ? slope * (slope / 2 + y)
        : Double.POSITIVE_INFINITY;
  }

  @Override
  public boolean isOfResidual() {
    return true;
  }

  @Override
  public boolean hasStraightParts() {
    return true;
  }
}
