package io.sparsolve.fit.internal.objective;

import java.util.Arrays;

/** Takes the loss and its gradient at a point, by full passes on the backend. */
public final class Monitor {
  private final Design design;
  private final MeanLoss loss;
  private final Regulariser penalty;
  private final double[] curvatures;
  private double[] u;
  private double[] products;
  private double[] gradient;

  /** Starts at w = 0, where the design was made. */
  public Monitor(Design design, MeanLoss loss, Regulariser penalty) {
    this.design = design;
    this.loss = loss;
    this.penalty = penalty;
    u = new double[design.columns()];
    products = new double[design.rows()];
    gradient = design.firstGradient();
    curvatures = new double[u.length];
    Vectors.add(loss.unitCurvature(), design.variances(), curvatures, u.length);
  }

  /** Where a penalty makes coefficients jump, a point is stationary only for a given step. */
  public void judgeBy(double[] steps) {
    for (int j = 0; !penalty.isConvex() && j < steps.length; j++) {
      curvatures[j] = steps[j] > 0 ? 1 / steps[j] : 0;
    }
  }

  public void moveTo(double[] point) {
    if (!Arrays.equals(point, u)) {
      u = point.clone();
      products = design.products(u);
      loss.moveTo(products);
      gradient = design.gradient(loss);
    }
  }

  public double[] products() {
    return products;
  }

  public double[] gradient() {
    return gradient;
  }

  public double[] derivatives() {
    return loss.derivatives();
  }

  public double scale() {
    return loss.scale();
  }

  public Certificate certificate() {
    return Certificate.of(loss, penalty, u, gradient, curvatures);
  }

  public FittedPoint solution() {
    return solution(Double.NEGATIVE_INFINITY);
  }

  /** Narrows the gap by a lower bound that is known from elsewhere. */
  public FittedPoint solution(double bound) {
    Certificate own = certificate();
    double gap = Math.max(0, own.objective() - bound);
    Certificate better =
        gap < own.gap() ? new Certificate(own.objective(), gap, gap / loss.scale()) : own;
    boolean separable = penalty.isFlatBeyond(u) && Vectors.nonzeros(u) > 0 && loss.separatesAll();
    return FittedPoint.of(design.unscaled(u), loss, new double[1], better, separable);
  }
}
