package io.sparsolve.internal.loss;

/** ½(z − y)². */
public record SquaredLoss() implements RowLoss {
  @Override
  public int kernelCase() {
    return 0;
  }

  @Override
  public double value(double z, double y) {
    return (z - y) * (z - y) / 2;
  }

  @Override
  public double slope(double z, double y) {
    return z - y;
  }

  @Override
  public double curvature(double slope, double y) {
    return 1;
  }

  @Override
  public double curvatureBound() {
    return 1;
  }

  @Override
  public double conjugate(double slope, double y) {
    return slope * (slope / 2 + y);
  }

  @Override
  public boolean isOfResidual() {
    return true;
  }

  @Override
  public boolean isQuadratic() {
    return true;
  }
}
