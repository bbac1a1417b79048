package io.sparsolve.fit.internal.workingset;

import io.sparsolve.fit.internal.objective.Regulariser;
import io.sparsolve.fit.internal.objective.Vectors;
import io.sparsolve.internal.driver.Driver;

/**
 * Minimises a quadratic plus penalties by cyclic coordinate descent. Sweeps find the signs quickly
 * but crawl where features are correlated, so once they slow down, conjugate gradients finish the
 * coefficients that are not zero.
 */
final class QuadraticDescent {
  /** The penalty of each coordinate. */
  interface Penalties {
    /** Returns the new value of a coordinate, given the quadratic's slope and curvature there. */
    double step(int k, double u, double slope, double curvature);

    /** Returns the slope in |u| of a tangent that lies above the sparsity penalty. */
    double tangent(int k, double u);
  }

  private static final int MOST_SWEEPS = 1000;

  /** The sweeps and products that are spent before the dual is tried. */
  private static final int PATIENCE = 20;

  /** Sweeps are slow if their squared moves shrink by less than this. */
  private static final double SLOW = 0.3;

  /** The signs count as found if no more than this share of them changes in a sweep. */
  private static final double SETTLED = 0.02;

  private final Quadratic quadratic;
  private final Penalties penalties;
  private final double[] u;
  private int flips;

  private QuadraticDescent(Quadratic quadratic, Penalties penalties, double[] u) {
    this.quadratic = quadratic;
    this.penalties = penalties;
    this.u = u;
  }

  /**
   * Moves u until a sweep is shorter than the first by the factor {@code reduction}, and says
   * whether the sweeps sufficed.
   *
   * @param mostInPrimal the non-zeros beyond which slow sweeps turn to {@link DualNewton} instead
   */
  static boolean minimise(
      Quadratic quadratic,
      Penalties penalties,
      Regulariser penalty,
      double[] u,
      double reduction,
      int mostInPrimal,
      Driver driver) {
    QuadraticDescent descent = new QuadraticDescent(quadratic, penalties, u);
    SupportGradients support = null;
    double previous = descent.sweep();
    double goal = reduction * reduction * previous;
    int slowSweeps = 0;
    boolean dualMayHelp =
        u.length > mostInPrimal && DualNewton.suits(quadratic, penalty.ridge(), u.length);
    int budget = MOST_SWEEPS;
    while (previous > goal && budget-- > 0 && driver.interruption() == null) {
      double length = descent.sweep();
      slowSweeps = length > SLOW * previous ? slowSweeps + 1 : 0;
      boolean crawling = MOST_SWEEPS - budget > PATIENCE && slowSweeps > 0;
      boolean settled = descent.flips <= SETTLED * u.length;
      if (length > goal && crawling && dualMayHelp && Vectors.nonzeros(u) > mostInPrimal) {
        new DualNewton(quadratic, penalties, penalty, u).improve(u, goal / 2, driver);
        dualMayHelp = false;
        slowSweeps = 0;
      } else if (length > goal && slowSweeps >= (settled ? 1 : 8)) {
        support =
            support == null ? new SupportGradients(quadratic, penalties, penalty, u) : support;
        budget -= support.improve(goal / 2, driver);
        slowSweeps = 0;
      }
      previous = length;
    }
    return budget > 0;
  }

  /** Returns Σ Hₖₖ·moveₖ². */
  private double sweep() {
    double length = 0;
    flips = 0;
    for (int position = 0; position < u.length; position++) {
      int k = quadratic.slotAt(position);
      double curvature = quadratic.diagonal(k);
      if (curvature > 0) {
        double next = penalties.step(k, u[k], quadratic.slope(k), curvature);
        double move = next - u[k];
        if (move != 0) {
          quadratic.move(k, move);
          length += curvature * move * move;
          flips += next * u[k] > 0 ? 0 : 1;
          u[k] = next;
        }
      }
    }
    return length;
  }
}
