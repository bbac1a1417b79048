package io.sparsolve.fit.internal.workingset;

import io.sparsolve.fit.internal.objective.Certificate;
import io.sparsolve.fit.internal.objective.Curvature;
import io.sparsolve.fit.internal.objective.Damping;
import io.sparsolve.fit.internal.objective.Groups;
import io.sparsolve.fit.internal.objective.MeanLoss;
import io.sparsolve.fit.internal.objective.Regulariser;
import io.sparsolve.fit.internal.objective.Vectors;
import io.sparsolve.internal.driver.Driver;
import org.jspecify.annotations.Nullable;

/**
 * Solves the problem on the working set alone (Lee, Sun and Saunders 2014): minimise the loss's
 * quadratic model plus the penalties, then search along the result. For the squared loss the model
 * is exact, and further steps only refine.
 *
 * <p>A penalty that is not convex makes coefficients jump, which a local model cannot judge. Steps
 * that may jump therefore use the bound on the curvature, and the others the penalty's tangents.
 */
final class ProximalNewton {
  private static final int MOST_STEPS = 60;
  private static final int MOST_HALVINGS = 40;

  /** Of this many steps on a logistic loss, one may jump. */
  private static final int JUMP_PERIOD = 4;

  /** A Hessian is reused until the rows' weights have changed by this share. */
  private static final double STALE = 0.3;

  private final WorkingColumns columns;
  private final MeanLoss loss;
  private final Driver driver;
  private final double roundoff;
  private final Damping damping;
  private @Nullable Curvature curvature;
  private @Nullable Quadratic quadratic;
  private double[] products;
  private double[] u = new double[0];
  private double[] gradient = new double[0];
  private double lastShift;
  private int patience = Integer.MAX_VALUE;

  ProximalNewton(WorkingColumns columns, MeanLoss loss, Driver driver, double roundoff) {
    this.columns = columns;
    this.loss = loss;
    this.driver = driver;
    this.roundoff = roundoff;
    damping = new Damping(loss);
    products = new double[loss.derivatives().length];
  }

  double[] coefficients() {
    return u;
  }

  double[] gradient() {
    return gradient;
  }

  /**
   * Says whether the last step still changed a score by much. Near a minimiser Newton steps vanish;
   * on the way to infinity each adds about 1 to the margins of the separated rows.
   */
  boolean isDrifting() {
    return lastShift > 0.3;
  }

  /** Sets how many steps may run out of sweeps before solving stops. */
  void allowCrawls(int steps) {
    patience = steps;
  }

  boolean hasCrawled() {
    return patience <= 0;
  }

  boolean separatesAll(Regulariser penalty) {
    return penalty.isFlatBeyond(u) && Vectors.nonzeros(u) > 0 && loss.separatesAll();
  }

  /**
   * Steps until the certificate's error is at most {@code tolerance}, or stops falling.
   *
   * @param start the current coefficients, in the slots as they are now
   * @param bounds each slot's largest curvature
   */
  void solve(double[] start, double[] bounds, Regulariser penalty, double tolerance) {
    u = start;
    quadratic = null;
    gradient = columns.gradient(loss.derivatives());
    Certificate now = Certificate.of(loss, penalty, u, gradient, bounds);
    Stagnation stagnation = new Stagnation(JUMP_PERIOD, roundoff);
    boolean slow = false;
    for (int step = 0; step < MOST_STEPS && now.error() > tolerance; step++) {
      boolean jumps = !penalty.isConvex() && (loss.isQuadratic() || step % JUMP_PERIOD == 0);
      Quadratic model = model(jumps ? 1 : damping.share(), slow || !penalty.isConvex());
      // An inexact model is not worth solving more closely than it is right.
      double finest = loss.isQuadratic() ? 1e-7 : Math.clamp(Math.sqrt(now.error()), 0.02, 0.2);
      double reduction = Math.clamp(0.3 * tolerance / now.error(), finest, 0.3);
      double[] proposal = u.clone();
      model.start(gradient);
      Groups groups = penalty.groups();
      boolean finished = true;
      if (groups == null) {
        finished =
            QuadraticDescent.minimise(
                model,
                jumps ? jumping(penalty, bounds) : tangents(penalty),
                penalty,
                proposal,
                reduction,
                penalty.isConvex() ? 2 * products.length : u.length,
                driver);
      } else {
        new GroupDescent(model, penalty, groups, proposal).minimise(reduction, driver);
      }
      search(proposal, penalty, now.objective(), jumps);
      Certificate before = now;
      gradient = columns.gradient(loss.derivatives());
      now = Certificate.of(loss, penalty, u, gradient, bounds);
      slow = now.error() > 0.25 * before.error();
      patience -= finished ? 0 : 1;
      if (patience <= 0
          || stagnation.isReached(now)
          || separatesAll(penalty)
          || driver.interruption() != null) {
        return;
      }
    }
  }

  private Quadratic model(double share, boolean afresh) {
    Curvature now = curvature != null && loss.isQuadratic() ? curvature : loss.curvature(share);
    if (curvature == null || now.change(curvature) > (afresh ? 0 : STALE)) {
      curvature = now;
      columns.weigh(now, 0);
      quadratic = null;
    }
    if (quadratic == null) {
      quadratic = new ProfiledQuadratic(columns, u.length, curvature, roundoff);
    }
    return quadratic;
  }

  /** Backtracks from the proposal until the objective falls. Without success, u stays. */
  private void search(double[] proposal, Regulariser penalty, double objective, boolean jumps) {
    double[] trial = proposal;
    for (int halvings = 0; halvings < (jumps ? 1 : MOST_HALVINGS); halvings++) {
      // Taken afresh and not updated, so that no rounding builds up under the certificate.
      double[] moved = columns.products(trial);
      loss.moveTo(moved);
      double predicted = jumps ? 0 : penalty.total(trial) - penalty.total(u);
      for (int k = 0; !jumps && k < u.length; k++) {
        predicted += gradient[k] * (trial[k] - u[k]);
      }
      // Near the minimum the gap still falls when the objective's change is lost in rounding.
      double noise = 64 * roundoff * Math.sqrt(objective * loss.scale());
      if (loss.value() + penalty.total(trial)
          <= objective + 0.01 * Math.min(0, predicted) + noise) {
        if (!jumps) {
          damping.adapt(halvings == 0);
          lastShift = 0;
          for (int i = 0; i < moved.length; i++) {
            lastShift = Math.max(lastShift, Math.abs(moved[i] - products[i]));
          }
        }
        u = trial;
        products = moved;
        return;
      }
      for (int k = 0; k < u.length; k++) {
        trial[k] = (u[k] + trial[k]) / 2;
      }
    }
    damping.adapt(false);
    loss.moveTo(products);
  }

  private static QuadraticDescent.Penalties jumping(Regulariser penalty, double[] bounds) {
    return new QuadraticDescent.Penalties() {
      @Override
      public double step(int k, double u, double slope, double curvature) {
        return penalty.prox(u - slope / bounds[k], 1 / bounds[k]);
      }

      @Override
      public double tangent(int k, double u) {
        return penalty.slope(u);
      }
    };
  }

  /** For the lasso, the tangents are the penalty itself. */
  private QuadraticDescent.Penalties tangents(Regulariser penalty) {
    double[] slopes = new double[u.length];
    for (int k = 0; k < slopes.length; k++) {
      slopes[k] = penalty.slope(u[k]);
    }
    double ridge = penalty.ridge();
    return new QuadraticDescent.Penalties() {
      @Override
      public double step(int k, double u, double slope, double curvature) {
        double pull = curvature * u - slope;
        double excess = penalty.pull(-pull) - slopes[k];
        return excess <= 0 ? 0 : Math.copySign(excess, pull) / (curvature + ridge);
      }

      @Override
      public double tangent(int k, double u) {
        return slopes[k];
      }
    };
  }
}
