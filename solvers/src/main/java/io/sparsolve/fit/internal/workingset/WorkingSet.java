package io.sparsolve.fit.internal.workingset;

import io.sparsolve.Precision;
import io.sparsolve.Status;
import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.internal.objective.Certificate;
import io.sparsolve.fit.internal.objective.Design;
import io.sparsolve.fit.internal.objective.FittedPoint;
import io.sparsolve.fit.internal.objective.MeanLoss;
import io.sparsolve.fit.internal.objective.Regulariser;
import io.sparsolve.fit.internal.objective.Vectors;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.driver.Iteration;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Working-set coordinate descent, after Blitz (Johnson and Guestrin 2015) and celer (Massias,
 * Gramfort and Salmon 2018). A step adds the features that most want to leave zero, solves the
 * problem on the set, and makes one pass over all features, which both certifies the result and
 * finds the next candidates. Solving again with another penalty starts from the last answer.
 */
public final class WorkingSet implements Iteration, AutoCloseable {
  public static final String NAME = "working-set";
  public static final String HOST_LOOP = "coordinate sweeps over the working set";

  private static final int DEFAULT_LIMIT = 500;
  private static final int LEAST_GROWTH = 256;
  private static final int SWEEPS_IN_A_SOLVE = 16;

  private final Design design;
  private final MeanLoss loss;
  private final Driver driver;
  private final WorkingColumns columns;
  private final ProximalNewton newton;
  private final double roundoff;
  private final int leastGrowth;
  private final double[] bounds;
  private final double[] u;
  private final BitSet members = new BitSet();
  private int[] features = new int[0];
  private double[] gradient;
  private Regulariser penalty = Regulariser.of(FitOptions.defaults());
  private Certificate certificate = new Certificate(Double.NaN, Double.NaN, Double.NaN);
  private Stagnation stagnation;
  private double tolerance;
  private boolean stalled;

  /** Starts at w = 0, where the loss must be, with the gradient there. */
  public WorkingSet(Design design, MeanLoss loss, double[] gradient, Driver driver) {
    this.design = design;
    this.loss = loss;
    this.gradient = gradient;
    this.driver = driver;
    boolean sparse = design.isSparse();
    columns = sparse ? new SparseColumns(design) : new DenseColumns(design, loss.isQuadratic());
    roundoff = (sparse ? Precision.F64 : design.workspace().precision()).epsilon();
    // A sweep over this many sparse columns is a small part of the pass that it may save.
    leastGrowth = Math.max(LEAST_GROWTH, sparse ? design.columns() / 64 : 0);
    newton = new ProximalNewton(columns, loss, driver, roundoff);
    stagnation = new Stagnation(3, roundoff);
    u = new double[design.columns()];
    bounds = new double[design.columns()];
    Vectors.add(loss.unitCurvature(), design.variances(), bounds, bounds.length);
  }

  public Status solve(Regulariser penalty, double tolerance) {
    this.penalty = penalty;
    this.tolerance = tolerance;
    certificate = Certificate.of(loss, penalty, u, gradient, bounds);
    stagnation = new Stagnation(3, roundoff);
    Status status = driver.run(NAME, this, tolerance, DEFAULT_LIMIT);
    return status == Status.CONVERGED && separatesAll() ? Status.STALLED : status;
  }

  @Override
  public List<String> measures() {
    return Certificate.measures(penalty);
  }

  @Override
  public void step(double[] measures) {
    if (certificate.error() > tolerance && !separatesAll()) {
      double innerTolerance = regroup();
      newton.solve(
          Vectors.pick(u, features), Vectors.pick(bounds, features), penalty, innerTolerance);
      if (features.length < u.length) {
        gradient = design.gradient(loss);
      }
      for (int slot = 0; slot < features.length; slot++) {
        u[features[slot]] = newton.coefficients()[slot];
        // The set's own gradient is the more accurate: its columns are centred.
        gradient[features[slot]] = newton.gradient()[slot];
      }
      certificate = Certificate.of(loss, penalty, u, gradient, bounds);
    }
    stalled = stagnation.isReached(certificate) || separatesAll();
    certificate.write(newton.coefficients(), measures);
  }

  @Override
  public boolean stalled() {
    return stalled;
  }

  /** Says that the model classifies every row, and would only gain from being scaled up. */
  public boolean separatesAll() {
    return newton.separatesAll(penalty);
  }

  /** Returns the gradient of the mean loss by u. Do not change the array. */
  public double[] gradient() {
    return gradient;
  }

  public FittedPoint solution() {
    double intercept = loss.intercept();
    for (int slot = 0; slot < features.length; slot++) {
      intercept -= columns.offset(slot) * u[features[slot]];
    }
    boolean unbounded = penalty.ridge() == 0 && !penalty.hasGap();
    boolean separatesSome = unbounded && newton.isDrifting() && loss.isSaturated();
    return FittedPoint.of(
        design.unscaled(u), intercept, certificate, separatesAll() || separatesSome);
  }

  @Override
  public void close() {
    columns.close();
  }

  /** Changes the set, and returns how closely the problem on it is worth solving. */
  private double regroup() {
    int support = Vectors.nonzeros(newton.coefficients());
    int most = penalty.weight() == 0 ? u.length : Math.max(leastGrowth, support);
    Candidates candidates = Candidates.choose(penalty, gradient, bounds, members, most);
    int[] added = candidates.features();
    if (added.length > 0) {
      if (penalty.isConvex() && features.length + added.length > LEAST_GROWTH / 2) {
        prune();
      }
      columns.add(added);
      features = Arrays.copyOf(features, features.length + added.length);
      System.arraycopy(added, 0, features, features.length - added.length, added.length);
      for (int feature : added) {
        members.set(feature);
      }
    }
    return Math.max(tolerance / 2, reduction(candidates, support) * certificate.error());
  }

  /**
   * The more features are still out of place, the less a close solution on this set is worth. It is
   * worth more where sweeps are cheap beside the pass that it may save.
   */
  private double reduction(Candidates candidates, int support) {
    int violators = candidates.violators();
    if (violators > candidates.features().length) {
      return 0.1;
    }
    if (features.length == u.length
        || columns.sweepCost() * SWEEPS_IN_A_SOLVE < design.operator().cost()) {
      return violators > Math.max(LEAST_GROWTH / 4, support / 8) ? 1e-2 : 0;
    }
    return violators > support / 16 + 8 ? 0.1 : violators > support / 256 + 8 ? 1e-2 : 0;
  }

  /** Drops the zeros that are far from entering. The last slots fill the holes, so few move. */
  private void prune() {
    int[] kept = Vectors.range(features.length);
    int count = kept.length;
    for (int slot = count - 1; slot >= 0; slot--) {
      int j = features[slot];
      if (u[j] == 0 && penalty.pull(gradient[j]) < Candidates.NEAR * penalty.weight()) {
        members.clear(j);
        kept[slot] = kept[--count];
      }
    }
    if (count < kept.length) {
      int[] before = features;
      columns.keep(Arrays.copyOf(kept, count));
      features = new int[count];
      Arrays.setAll(features, slot -> before[kept[slot]]);
    }
  }
}
