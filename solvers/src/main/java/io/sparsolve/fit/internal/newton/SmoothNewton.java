package io.sparsolve.fit.internal.newton;

import io.sparsolve.fit.internal.objective.Certificate;
import io.sparsolve.fit.internal.objective.Design;
import io.sparsolve.fit.internal.objective.MeanLoss;
import io.sparsolve.fit.internal.objective.Regulariser;
import io.sparsolve.fit.internal.objective.Vectors;
import io.sparsolve.internal.driver.Driver;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Newton steps on all features at once, with a ridge or no penalty, and products on the backend.
 */
abstract class SmoothNewton extends Newton {
  /** The entries of u that can matter. Each has a slot, in this order. */
  final int[] slots;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Foreseen(double[] point, double[] products, double[] gradient) {}

  private static final int MOST_FORESEEN_ENTRIES = 1 << 25;

  private final Map<Double, Foreseen> foreseen = new HashMap<>();
  private double @Nullable [] gradient;

  SmoothNewton(Design design, MeanLoss loss, Driver driver) {
    super(design, loss, driver, design.workspace().precision().epsilon());
    slots = design.usable();
  }

  /** Returns the slots' products with a vector over the scores. */
  abstract double[] adjoint(double[] derivatives);

  /** Returns the columns, or their transpose, times each of several vectors. */
  abstract List<double[]> times(List<double[]> inputs, boolean transposed);

  abstract double offset(int slot);

  /** Returns (H + ridge)⁻¹g, over the slots. */
  abstract double[] solveSystem(double[] g);

  /** Returns the Newton step from w = 0 for each penalty, over the slots. */
  List<double[]> firstSteps(List<Regulariser> penalties) {
    return eachFactor(penalties, () -> Vectors.scaled(-1, solveSystem(gradient())));
  }

  List<double[]> eachFactor(List<Regulariser> penalties, Supplier<double[]> solution) {
    List<double[]> solutions = new ArrayList<>();
    for (int k = 0; k < penalties.size() && (k == 0 || driver.interruption() == null); k++) {
      penalty = penalties.get(k);
      refactor();
      solutions.add(solution.get());
    }
    return solutions;
  }

  /** One step solves a quadratic, so all of a path's solutions can share their passes. */
  @Override
  public void expect(List<Regulariser> penalties) {
    if (!loss.isQuadratic()
        || 2L * penalties.size() * (design.rows() + slots.length) > MOST_FORESEEN_ENTRIES) {
      return;
    }
    List<double[]> points = firstSteps(penalties);
    List<double[]> products = times(points, /* transposed= */ false);
    MeanLoss trial = loss.copy();
    List<double[]> derivatives = new ArrayList<>();
    for (double[] own : products) {
      trial.moveTo(own);
      derivatives.add(trial.derivatives().clone());
    }
    List<double[]> gradients = times(derivatives, /* transposed= */ true);
    for (int k = 0; k < points.size(); k++) {
      foreseen.put(
          penalties.get(k).ridge(), new Foreseen(points.get(k), products.get(k), gradients.get(k)));
    }
  }

  @Override
  boolean isForeseen() {
    Foreseen ahead = foreseen.remove(penalty.ridge());
    if (ahead == null || !Double.isFinite(Vectors.norm(ahead.gradient()))) {
      return false;
    }
    u = spread(ahead.point());
    loss.moveTo(ahead.products());
    gradient = ahead.gradient();
    return true;
  }

  /** Returns a vector over the slots as one over all of u. */
  double[] spread(double[] own) {
    double[] all = new double[u.length];
    for (int k = 0; k < slots.length; k++) {
      all[slots[k]] = own[k];
    }
    return all;
  }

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
    return new Step(spread(Vectors.scaled(-1, solution)), Math.abs(Vectors.dot(g, solution)));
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
