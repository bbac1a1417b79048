package io.sparsolve.fit.internal.newton;

import io.sparsolve.fit.internal.objective.Certificate;
import io.sparsolve.fit.internal.objective.Design;
import io.sparsolve.fit.internal.objective.MeanLoss;
import io.sparsolve.fit.internal.objective.Vectors;
import io.sparsolve.internal.driver.Driver;
import org.jspecify.annotations.Nullable;

/**
 * Newton steps on all features at once, with a ridge or no penalty, and products on the backend.
 */
abstract class SmoothNewton extends Newton {
  /** The entries of u that can matter. Each has a slot, in this order. */
  final int[] slots;

  private double @Nullable [] gradient;

  SmoothNewton(Design design, MeanLoss loss, Driver driver) {
    super(design, loss, driver, design.workspace().precision().epsilon());
    slots = design.usable();
  }

  /** Returns the slots' products with a vector over the scores. */
  abstract double[] adjoint(double[] derivatives);

  abstract double offset(int slot);

  /** Returns (H + ridge)⁻¹g, over the slots. */
  abstract double[] solveSystem(double[] g);

  @Override
  public void moveTo(double[] point) {
    super.moveTo(point);
    gradient = null;
  }

  @Override
  Step direction() {
    double[] g = gradient().clone();
    Vectors.add(penalty.ridge(), Vectors.pick(u, slots), g, g.length);
    double[] solution = solveSystem(g);
    double[] direction = new double[u.length];
    for (int k = 0; k < slots.length; k++) {
      direction[slots[k]] = -solution[k];
    }
    return new Step(direction, Math.abs(Vectors.dot(g, solution)));
  }

  @Override
  void advance(Step step) {
    var _ = search(step, 1, -1);
  }

  @Override
  void doubtFactor() {
    giveUp();
  }

  @Override
  double gap() {
    return penalty.hasGap()
        ? Certificate.of(loss, penalty, u, gradient(), new double[0]).gap()
        : Double.NaN;
  }

  @Override
  double[] centring() {
    double[] centring = new double[loss.width()];
    for (int k = 0; k < slots.length; k++) {
      centring[slots[k] / design.columns()] += offset(k) * u[slots[k]];
    }
    return centring;
  }

  private double[] gradient() {
    if (gradient == null) {
      gradient = adjoint(loss.derivatives());
    }
    return gradient;
  }
}
