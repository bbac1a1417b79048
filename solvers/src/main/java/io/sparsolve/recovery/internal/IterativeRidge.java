package io.sparsolve.recovery.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.internal.operator.Operator;
import java.util.SplittableRandom;

/**
 * Ridge regression by conjugate gradients, for an A that is too large to factorise. The sums over
 * the spectrum come from one Lanczos run on a random vector (Ubaru, Chen and Saad, 2017).
 */
final class IterativeRidge implements Ridge {
  private static final int LANCZOS_STEPS = 60;
  private static final int MOST_STEPS = 100;
  private static final int USUAL_STEPS = 20;
  private static final double ACCURACY = 1e-3;

  private final Task task;
  private final Operator a;
  private final VectorKernels vectors;
  private final Block r;
  private final Block image;
  private final Block gradient;
  private final Block direction;
  private final int size;
  private final double[] diagonal = new double[LANCZOS_STEPS];
  private final double[] links = new double[LANCZOS_STEPS];
  private int steps;
  private double rho;

  IterativeRidge(Task task, Workspace workspace) {
    this.task = task;
    a = task.sensing.operator();
    vectors = task.vectors;
    r = workspace.block(a.rows(), 1);
    image = workspace.block(a.rows(), 1);
    gradient = workspace.block(a.columns(), 1);
    direction = workspace.block(a.columns(), 1);
    size = Math.min(a.rows(), a.columns());
    try (Workspace scratch = workspace.scope()) {
      tridiagonalise(scratch);
    }
  }

  static double work(Sensing sensing) {
    return 2 * USUAL_STEPS * Budget.ofPass(sensing);
  }

  private void tridiagonalise(Workspace scratch) {
    SplittableRandom random = new SplittableRandom(task.driver.settings().seed());
    double entry = 1 / Math.sqrt(size);
    Block q = scratch.vector(random.doubles(size).map(v -> v < 0.5 ? -entry : entry).toArray());
    Block last = scratch.zeros(size, 1);
    Block next = scratch.block(size, 1);
    double link = 0;
    do {
      if (a.rows() < a.columns()) {
        a.applyAdjoint(q, gradient);
        a.apply(gradient, next);
        diagonal[steps] = Math.pow(task.norm(gradient), 2);
      } else {
        a.apply(q, image);
        a.applyAdjoint(image, next);
        diagonal[steps] = Math.pow(task.norm(image), 2);
      }
      vectors.combine(1, next, -diagonal[steps], q, next);
      vectors.combine(1, next, -link, last, next);
      link = links[steps++] = task.norm(next);
      vectors.copy(q, last);
      vectors.scale(link > 0 ? 1 / link : 0, next, q);
    } while (steps < Math.min(size, LANCZOS_STEPS)
        && link > Math.sqrt(task.sensing.rounding())
        && task.driver.interruption() == null);
  }

  @Override
  public double setWeight(double wanted) {
    rho = Math.max(wanted, task.sensing.rounding() * diagonal[0]);
    return rho;
  }

  @Override
  public void solve(Block e, Block g) {
    vectors.fill(0, g);
    vectors.copy(e, r);
    a.applyAdjoint(r, direction);
    double squares = Math.pow(task.norm(direction), 2);
    double enough = ACCURACY * ACCURACY * squares;
    for (int i = 0; i < MOST_STEPS && squares > enough && task.driver.interruption() == null; i++) {
      a.apply(direction, image);
      double length =
          squares / (Math.pow(task.norm(image), 2) + rho * Math.pow(task.norm(direction), 2));
      vectors.combine(1, g, length, direction, g);
      vectors.combine(1, r, -length, image, r);
      a.applyAdjoint(r, gradient);
      vectors.combine(1, gradient, -rho, g, gradient);
      double next = Math.pow(task.norm(gradient), 2);
      vectors.combine(1, gradient, next / squares, direction, direction);
      squares = next;
    }
  }

  @Override
  public double slack() {
    return size * meanSlack(rho);
  }

  /** Integrates λ/(λ + w) over ln w, from ρ to far beyond the spectrum. */
  @Override
  public double logGain() {
    double stride = 0.02;
    double sum = 0;
    for (double w = rho * Math.exp(stride / 2); w < 1e8 * a.columns(); w *= Math.exp(stride)) {
      sum += stride * (1 - meanSlack(w));
    }
    return size * sum;
  }

  /** w·e₁ᵀ(T + wI)⁻¹e₁, as a continued fraction. */
  private double meanSlack(double w) {
    double pivot = diagonal[steps - 1] + w;
    for (int k = steps - 2; k >= 0; k--) {
      pivot = Math.max(diagonal[k] + w - links[k] * links[k] / pivot, w);
    }
    return w / pivot;
  }
}
