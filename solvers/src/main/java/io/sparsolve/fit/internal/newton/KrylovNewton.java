package io.sparsolve.fit.internal.newton;

import io.sparsolve.fit.internal.objective.Curvature;
import io.sparsolve.fit.internal.objective.Design;
import io.sparsolve.fit.internal.objective.MeanLoss;
import io.sparsolve.fit.internal.objective.Vectors;
import io.sparsolve.internal.driver.Driver;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A ridge regression by conjugate gradients, on the data where it lies. On well-conditioned data
 * that beats a factorisation. It gives up as soon as its rate shows that it will not.
 */
public final class KrylovNewton extends SmoothNewton {
  /** A factorisation of order m costs as much as m over this many iterations. */
  private static final int ORDER_PER_ITERATION = 20;

  /** The iterations that show the rate. */
  private static final int TRIAL = 4;

  private int budget;
  private boolean hopeless;

  public KrylovNewton(Design design, MeanLoss loss, Driver driver) {
    super(design, loss, driver);
    budget = budget(design);
  }

  /** The columns are not centred here, so their means must not swamp them. */
  public static boolean suits(Design design, MeanLoss loss) {
    return loss.isQuadratic()
        && !design.isSparse()
        && budget(design) > 2 * TRIAL
        && IntStream.range(0, design.columns())
            .allMatch(
                j ->
                    Math.abs(design.means()[j]) * design.inverseScales()[j]
                        <= 100 * Math.sqrt(design.variances()[j]));
  }

  private static int budget(Design design) {
    return Math.min(design.rows(), design.columns()) / ORDER_PER_ITERATION;
  }

  @Override
  double[] products(double[] point) {
    return design.products(point);
  }

  @Override
  double[] adjoint(double[] derivatives) {
    return Vectors.pick(design.adjoint(derivatives), slots);
  }

  @Override
  List<double[]> times(List<double[]> inputs, boolean transposed) {
    return inputs.stream()
        .map(input -> transposed ? adjoint(input) : products(spread(input)))
        .toList();
  }

  @Override
  double offset(int slot) {
    return 0;
  }

  @Override
  void factor(Curvature curvature) {}

  /** Runs until the duality gap, which is ‖residual‖²/2B, is within the tolerance. */
  @Override
  double[] solveSystem(double[] g) {
    double[] diagonal = Vectors.pick(design.bounds(loss), slots);
    double[] solution = new double[g.length];
    double[] residual = g.clone();
    double[] direction = new double[g.length];
    double[] scaled = new double[g.length];
    double first = Vectors.dot(g, g);
    double goal = 1.8 * penalty.ridge() * tolerance * loss.scale();
    double previous = Double.POSITIVE_INFINITY;
    for (int round = 0; Vectors.dot(residual, residual) > goal; round++) {
      double needed =
          round
              * Math.log(goal / first)
              / Math.min(Math.log(Vectors.dot(residual, residual) / first), -1e-9);
      if (--budget < 0
          || (round >= TRIAL && needed > round + budget)
          || driver.interruption() != null) {
        hopeless = true;
        break;
      }
      Arrays.setAll(scaled, k -> residual[k] / (diagonal[k] + penalty.ridge()));
      double size = Vectors.dot(scaled, residual);
      double carry = size / previous;
      Arrays.setAll(direction, k -> scaled[k] + carry * direction[k]);
      previous = size;
      double[] image = adjoint(factored().profiledTimes(products(spread(direction))));
      Vectors.add(penalty.ridge(), direction, image, g.length);
      double length = size / Vectors.dot(direction, image);
      Vectors.add(length, direction, solution, g.length);
      Vectors.add(-length, image, residual, g.length);
    }
    return solution;
  }

  @Override
  public boolean stalled() {
    return hopeless || super.stalled();
  }

  @Override
  boolean confirms() {
    return false;
  }

  @Override
  int[] dependent() {
    return new int[0];
  }

  @Override
  public void close() {}
}
