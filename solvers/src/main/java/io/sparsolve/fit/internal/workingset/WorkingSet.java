package io.sparsolve.fit.internal.workingset;

import io.sparsolve.Precision;
import io.sparsolve.Status;
import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.internal.objective.Certificate;
import io.sparsolve.fit.internal.objective.Design;
import io.sparsolve.fit.internal.objective.FittedPoint;
import io.sparsolve.fit.internal.objective.Groups;
import io.sparsolve.fit.internal.objective.MeanLoss;
import io.sparsolve.fit.internal.objective.PenaltySolver;
import io.sparsolve.fit.internal.objective.Regulariser;
import io.sparsolve.fit.internal.objective.Vectors;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.driver.Iteration;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Working-set coordinate descent, after Blitz (Johnson and Guestrin 2015) and celer (Massias,
 * Gramfort and Salmon 2018). A step adds the features that most want to leave zero, solves the
 * problem on the set, and makes one pass over all features, which both certifies the result and
 * finds the next candidates. Solving again with another penalty starts from the last answer.
 */
public final class WorkingSet implements Iteration, PenaltySolver {
  public static final String NAME = "working-set";
  public static final String HOST_LOOP = "coordinate sweeps over the working set";

  public static final int DEFAULT_LIMIT = 500;
  private static final int MOST_CRAWLS = 2;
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
  private final Forecast forecast = new Forecast();
  private double lastWeight;

  /** Starts at w = 0, where the loss must be, with the gradient there. */
  public WorkingSet(Design design, MeanLoss loss, double[] gradient, Driver driver) {
    this.design = design;
    this.loss = loss;
    this.gradient = gradient;
    this.driver = driver;
    boolean sparse = design.isSparse();
    columns = WorkingColumns.of(design, loss, /* gram= */ false);
    roundoff = (sparse ? Precision.F64 : design.workspace().precision()).epsilon();
    // A sweep over this many sparse columns is a small part of the pass that it may save.
    leastGrowth = Math.max(LEAST_GROWTH, sparse ? design.columns() / 64 : 0);
    newton = new ProximalNewton(columns, loss, driver, roundoff);
    stagnation = new Stagnation(3, roundoff);
    u = new double[design.unknowns()];
    bounds = design.bounds(loss);
  }

  @Override
  public Status solve(Regulariser penalty, double tolerance) {
    begin(penalty, tolerance);
    return ending(driver.run(NAME, this, tolerance, DEFAULT_LIMIT));
  }

  /** Does the same, but has stalled after some steps in any case, or once its sweeps crawl. */
  public Status attempt(Regulariser penalty, double tolerance, int steps) {
    begin(penalty, tolerance);
    newton.allowCrawls(MOST_CRAWLS);
    Status status = driver.attempt(NAME, this, tolerance, steps);
    newton.allowCrawls(Integer.MAX_VALUE);
    return ending(status);
  }

  @Override
  public MeanLoss loss() {
    return loss;
  }

  /** Returns u. Do not change the array. */
  public double[] coefficients() {
    return u;
  }

  public Certificate certificate() {
    return certificate;
  }

  private void begin(Regulariser penalty, double tolerance) {
    this.penalty = penalty;
    this.tolerance = tolerance;
    certificate = Certificate.of(loss, penalty, u, gradient, bounds);
    stagnation = new Stagnation(3, roundoff);
  }

  private Status ending(Status status) {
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
          Vectors.pick(u, features),
          Vectors.pick(bounds, features),
          penalty.restrictedTo(features),
          innerTolerance);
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
    return stalled || newton.hasCrawled();
  }

  @Override
  public boolean separatesAll() {
    return newton.separatesAll(penalty);
  }

  /** Returns the gradient of the mean loss by u. Do not change the array. */
  public double[] gradient() {
    return gradient;
  }

  @Override
  public FittedPoint solution() {
    double[] centring = new double[loss.width()];
    for (int slot = 0; slot < features.length; slot++) {
      centring[features[slot] / design.columns()] += columns.offset(slot) * u[features[slot]];
    }
    boolean unbounded = penalty.ridge() == 0 && !penalty.hasGap();
    boolean separatesSome = unbounded && newton.isDrifting() && loss.isSaturated();
    return FittedPoint.of(
        design.unscaled(u), loss, centring, certificate, separatesAll() || separatesSome);
  }

  @Override
  public void close() {
    columns.close();
  }

  /** Changes the set, and returns how closely the problem on it is worth solving. */
  private double regroup() {
    int support = Vectors.nonzeros(newton.coefficients());
    int most = penalty.weight() == 0 ? u.length : Math.max(leastGrowth, support);
    boolean foresees =
        penalty.isConvex()
            && penalty.weight() != lastWeight
            && forecast.advance(gradient, lastWeight, penalty.weight());
    lastWeight = penalty.weight();
    if (foresees) {
      double[] expected = penalty.pooled(forecast.gradient());
      double entry = penalty.weight() - forecast.margin();
      int[] entering =
          IntStream.range(0, u.length)
              .filter(j -> penalty.pull(expected[j]) > entry && bounds[j] > 0 && !members.get(j))
              .toArray();
      if (entering.length <= most) {
        admit(entering, expected, entry - forecast.margin() / 2);
        return tolerance / 2;
      }
    }
    double[] pooled = penalty.pooled(gradient);
    Candidates candidates = Candidates.choose(penalty, pooled, bounds, members, most);
    admit(candidates.features(), pooled, Candidates.NEAR * penalty.weight());
    return Math.max(tolerance / 2, reduction(candidates, support) * certificate.error());
  }

  /** Adds features, and with them drops the zeros that are pulled less than {@code idle}. */
  private void admit(int[] chosen, double[] pooled, double idle) {
    Groups groups = penalty.groups();
    int[] added =
        groups == null
            ? chosen
            : groups.completed(chosen).filter(j -> bounds[j] > 0 && !members.get(j)).toArray();
    if (added.length > 0) {
      if (penalty.isConvex() && features.length + added.length > LEAST_GROWTH / 2) {
        prune(pooled, idle);
      }
      columns.add(added);
      features = Arrays.copyOf(features, features.length + added.length);
      System.arraycopy(added, 0, features, features.length - added.length, added.length);
      for (int feature : added) {
        members.set(feature);
      }
    }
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

  private void prune(double[] pooled, double idle) {
    int[] before = features;
    Groups groups = penalty.groups();
    BitSet needed = new BitSet();
    if (groups != null) {
      groups.completed(Vectors.support(u)).forEach(needed::set);
    }
    int[] kept =
        survivors(
            before.length,
            slot ->
                u[before[slot]] == 0
                    && !needed.get(before[slot])
                    && penalty.pull(pooled[before[slot]]) < idle);
    if (kept.length < before.length) {
      columns.keep(kept);
      features = Arrays.stream(kept).map(slot -> before[slot]).toArray();
      members.clear();
      Arrays.stream(features).forEach(members::set);
    }
  }

  /** Lists the slots that are not dropped. The last ones fill the holes, so that few move. */
  static int[] survivors(int size, IntPredicate dropped) {
    int[] kept = Vectors.range(size);
    int count = size;
    for (int slot = size - 1; slot >= 0; slot--) {
      if (dropped.test(slot)) {
        kept[slot] = kept[--count];
      }
    }
    return Arrays.copyOf(kept, count);
  }
}
