package io.sparsolve.fit.internal.newton;

import io.sparsolve.Status;
import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.internal.objective.Certificate;
import io.sparsolve.fit.internal.objective.Curvature;
import io.sparsolve.fit.internal.objective.Damping;
import io.sparsolve.fit.internal.objective.Design;
import io.sparsolve.fit.internal.objective.FittedPoint;
import io.sparsolve.fit.internal.objective.MeanLoss;
import io.sparsolve.fit.internal.objective.PenaltySolver;
import io.sparsolve.fit.internal.objective.Regulariser;
import io.sparsolve.fit.internal.objective.Vectors;
import io.sparsolve.fit.internal.workingset.Stagnation;
import io.sparsolve.fit.internal.workingset.WorkingSet;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.driver.Iteration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Damped Newton steps, and the certificate that they give. The decrement gᵀH⁻¹g does not depend on
 * the basis of the features. It bounds the objective's excess if the curvature stays nearly the
 * same over the step, for the slopes that the model predicts there are then a feasible dual point.
 */
public abstract class Newton implements Iteration, PenaltySolver {
  public static final String NAME = "newton";

  /** The factor by which a row's curvature may change while the model counts as holding. */
  private static final double NEAR = 1.3;

  /** On the way to infinity no model holds. Steps go on until they gain this share of the scale. */
  private static final double VANISHED = 1e-18;

  /** A step and what it would gain, twice over. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Step(double[] direction, double decrement) {}

  final Design design;
  final MeanLoss loss;
  final Driver driver;
  Regulariser penalty = Regulariser.of(FitOptions.defaults());
  double[] u;
  double tolerance;

  private final double roundoff;
  private final Damping damping;
  private Stagnation stagnation;
  private Certificate certificate = new Certificate(Double.NaN, Double.NaN, Double.NaN);
  private @Nullable Curvature factored;
  private double factoredRidge;
  private double lastDecrement;
  private boolean fast;
  private boolean holds;
  private boolean stretched;
  private boolean stalled;

  /** The loss must be at w = 0. */
  Newton(Design design, MeanLoss loss, Driver driver, double roundoff) {
    this.design = design;
    this.loss = loss;
    this.driver = driver;
    this.roundoff = roundoff;
    u = new double[design.unknowns()];
    damping = new Damping(loss);
    stagnation = new Stagnation(1, roundoff);
  }

  /** Returns the products of the centred columns with a point. */
  abstract double[] products(double[] point);

  /** Returns, for each score, what centring takes off the products with u. */
  abstract double[] centring();

  abstract void factor(Curvature curvature);

  abstract Step direction();

  /** Moves u along a step. */
  abstract void advance(Step step);

  /** Returns a bound on the objective's excess that needs no model, or NaN. */
  abstract double gap();

  /** Says whether a small decrement can be believed. It may prepare the next step if not. */
  abstract boolean confirms();

  /** Moves to a solution of this penalty that was found ahead, and says whether there was one. */
  boolean isForeseen() {
    return false;
  }

  /** Hears that a step gained far less than an accurate factor would have. */
  void doubtFactor() {}

  /** Returns the features that were found to depend on the others. */
  abstract int[] dependent();

  /** Makes a point the start of the next solve. */
  public void moveTo(double[] point) {
    u = point.clone();
    loss.moveTo(products(u));
  }

  /** Returns u. Do not change the array. */
  public double[] coefficients() {
    return u;
  }

  @Override
  public Status solve(Regulariser penalty, double tolerance) {
    begin(penalty, tolerance);
    Status status =
        driver.run(
            NAME,
            this,
            tolerance,
            WorkingSet.DEFAULT_LIMIT + 20L * Math.min(u.length, design.rows()));
    return status == Status.CONVERGED && separatesAll() ? Status.STALLED : status;
  }

  void begin(Regulariser penalty, double tolerance) {
    this.penalty = penalty;
    this.tolerance = tolerance;
    certificate = new Certificate(objective(), Double.NaN, Double.NaN);
    lastDecrement = Double.POSITIVE_INFINITY;
    renewPatience();
  }

  @Override
  public List<String> measures() {
    return List.of("relative_gap", "objective", "nonzeros");
  }

  @Override
  public void step(double[] measures) {
    double known = isForeseen() ? gap() : Double.NaN;
    if (known <= tolerance * loss.scale()) {
      certificate = new Certificate(objective(), known, known / loss.scale());
      certificate.write(u, measures);
      return;
    }
    refactor();
    Step step = direction();
    double decrement = step.decrement();
    fast = decrement < lastDecrement / 10 && decrement > tolerance * loss.scale();
    boolean lags = holds && damping.isNegligible() && decrement > lastDecrement / 4;
    lastDecrement = decrement;
    holds = false;
    stretched &= decrement <= tolerance * loss.scale();
    advance(step);
    double objective = objective();
    double error = decrement / loss.scale();
    stalled = stagnation.isReached(new Certificate(objective, Double.NaN, error)) || separatesAll();
    if (lags) {
      doubtFactor();
    }
    double gap = gap();
    boolean believable =
        (holds && damping.isNegligible()) || error <= VANISHED || (stalled && loss.isSaturated());
    if (!(gap <= tolerance * loss.scale()) && error <= tolerance && believable && confirms()) {
      gap = decrement;
    }
    error = Double.isNaN(gap) ? Math.max(error, Math.nextUp(tolerance)) : gap / loss.scale();
    certificate = new Certificate(objective, penalty.isConvex() ? gap : Double.NaN, error);
    certificate.write(u, measures);
  }

  @Override
  public boolean stalled() {
    return stalled;
  }

  @Override
  public MeanLoss loss() {
    return loss;
  }

  @Override
  public boolean separatesAll() {
    return penalty.isFlatBeyond(u) && Vectors.nonzeros(u) > 0 && loss.separatesAll();
  }

  public Certificate certificate() {
    return certificate;
  }

  @Override
  public FittedPoint solution() {
    boolean separable = separatesAll() || (penalty.isFlatBeyond(u) && hasDrifted());
    double[] w = design.unscaled(u);
    double[] centring = centring();
    if (loss.width() > 1 && penalty.isSmooth() && penalty.ridge() == 0) {
      centreClasses(w);
    }
    return FittedPoint.of(w, loss, centring, certificate, separable)
        .withDependent(
            separable || loss.width() > 1 || penalty.ridge() > 0 ? new int[0] : dependent());
  }

  public double objective() {
    return loss.value() + penalty.total(u);
  }

  /** Returns the curvature that the factor is of. */
  Curvature factored() {
    return Objects.requireNonNull(factored);
  }

  void discardFactor() {
    factored = null;
  }

  void renewPatience() {
    stagnation = new Stagnation(loss.hasStraightParts() ? 16 : 3, roundoff);
    stalled = false;
  }

  void giveUp() {
    stalled = true;
  }

  /**
   * Backtracks along a step until the objective falls, and returns the length taken.
   *
   * @param blocker the coefficient that is 0 at the length {@code longest}, or −1
   */
  double search(Step step, double longest, int blocker) {
    double[] from = u;
    double before = objective();
    double noise = 64 * roundoff * Math.sqrt(before * loss.scale());
    for (double length = longest; length > 1e-15 * longest; length /= 2) {
      go(from, step, length, length == longest ? blocker : -1);
      if (length == 1) {
        holds = loss.isQuadratic() || loss.curvature(damping.share()).isWithin(NEAR, factored());
      }
      if (objective() <= before - 0.01 * length * step.decrement() + noise) {
        damping.adapt(length == longest);
        if (length == 1
            && !holds
            && penalty.isSmooth()
            && step.decrement() <= tolerance * loss.scale()
            && loss.isSaturated()) {
          stretch(from, step, before + noise);
        }
        return length;
      }
    }
    damping.adapt(false);
    moveTo(from);
    return 0;
  }

  /** On the way to infinity a step adds only about 1 to the margins, so longer ones are tried. */
  private void stretch(double[] from, Step step, double limit) {
    for (double length = 16; length >= 1; length /= 4) {
      go(from, step, length, -1);
      if (objective() <= limit) {
        stretched |= length > 1;
        return;
      }
    }
  }

  private void go(double[] from, Step step, double length, int blocker) {
    double[] trial = from.clone();
    Vectors.add(length, step.direction(), trial, trial.length);
    if (blocker >= 0) {
      trial[blocker] = 0;
    }
    moveTo(trial);
  }

  void refactor() {
    Curvature now =
        factored != null && loss.isQuadratic() ? factored : loss.curvature(damping.share());
    boolean serves =
        factored != null && (now.isWithin(1.1, factored) || (fast && now.change(factored) < 0.1));
    if (!serves || penalty.ridge() != factoredRidge) {
      factored = now;
      factoredRidge = penalty.ridge();
      factor(now);
    }
  }

  private boolean hasDrifted() {
    return (stretched || !holds) && loss.isSaturated();
  }

  /** Without a penalty only the differences between the classes' coefficients matter. */
  private void centreClasses(double[] w) {
    int p = design.columns();
    double[] means = new double[p];
    for (int j = 0; j < w.length; j++) {
      means[j % p] += w[j] / loss.width();
    }
    Arrays.setAll(w, j -> w[j] - means[j % p]);
  }
}
