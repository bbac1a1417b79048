package io.sparsolve.fit.internal.subset;

import io.sparsolve.InvalidInputException;
import io.sparsolve.Status;
import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.Loss;
import io.sparsolve.fit.Penalty;
import io.sparsolve.fit.internal.newton.ExactColumns;
import io.sparsolve.fit.internal.newton.QrNewton;
import io.sparsolve.fit.internal.objective.Design;
import io.sparsolve.fit.internal.objective.Effort;
import io.sparsolve.fit.internal.objective.FittedPoint;
import io.sparsolve.fit.internal.objective.MeanLoss;
import io.sparsolve.fit.internal.objective.PenaltySolver;
import io.sparsolve.fit.internal.objective.Regulariser;
import io.sparsolve.fit.internal.objective.Vectors;
import io.sparsolve.internal.driver.Driver;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Minimises the loss plus ℓ0, or over subsets of a given size. Coordinate descent gives ℓ0 a local
 * minimum at any size. Where the work allows, {@link SwapSearch} goes on from there, and where the
 * features are few, {@link BranchAndBound} proves the result best or finds the one that is.
 */
public final class SubsetSolver implements PenaltySolver {
  private static final int MOST_EXACT_FEATURES = 48;
  private static final double EXACT_WORK = 4e9;

  /** The most entries of a tableau, and multiplications of a fit, with which ℓ0 is searched. */
  private static final double TABLEAU_ENTRIES = 2e7;

  private static final double FIT_WORK = 1e10;

  /**
   * A row's exponentials in the steps of one fit take about as long as this many multiplications.
   */
  private static final int ROW_WORK = 1000;

  private final Design design;
  private final PenaltySolver local;
  private final MeanLoss origin;
  private final ExactColumns columns;
  private final QrNewton newton;
  private final Effort effort;
  private final Driver driver;
  private @Nullable SwapSearch swaps;
  private @Nullable BranchAndBound exact;
  private @Nullable FittedPoint searched;

  /** The local solver must be at w = 0. */
  public SubsetSolver(Design design, PenaltySolver local, Effort effort, Driver driver) {
    this.design = design;
    this.local = local;
    this.effort = effort;
    this.driver = driver;
    origin = local.loss().copy();
    columns = new ExactColumns(design);
    newton = new QrNewton(design, origin.copy(), columns, driver);
  }

  /** Says whether the options pose a problem that this solves. */
  public static boolean suits(FitOptions options, Design design) {
    boolean reachable = design.mayCopy(design.columns());
    if (options.subsetSize().isPresent() && !reachable) {
      throw new InvalidInputException(
          "the search for a subset needs the data on one machine; use l0");
    }
    return options.subsetSize().isPresent()
        || (options.weight(Penalty.L0) > 0
            && reachable
            && !options.nonNegative()
            && options.loss() != Loss.MULTINOMIAL);
  }

  @Override
  public void approach(Regulariser penalty, double tolerance) {
    local.approach(penalty, tolerance);
  }

  @Override
  public Status solve(Regulariser penalty, double tolerance) {
    searched = null;
    Subset rival = null;
    if (penalty.weight() > 0) {
      Status status = local.solve(penalty, tolerance);
      FittedPoint point = local.solution();
      double[] u = design.scaled(point.coefficients());
      int[] support = Vectors.support(u);
      if ((status != Status.CONVERGED && status != Status.STALLED)
          || !isAffordable(support.length, penalty)) {
        return status;
      }
      rival = new Subset(support, u, local.loss().value() + penalty.smoothPart().total(u));
    }
    if (swaps == null) {
      swaps = new SwapSearch(design, columns, newton, penalty, effort, driver);
    }
    swaps.begin(penalty, tolerance, rival);
    Status status = driver.run("swap-search", swaps, 0, Integer.MAX_VALUE);
    boolean proven = status == Status.CONVERGED && searchExactly(swaps, penalty, tolerance);
    boolean converged =
        newton.fit(swaps.best().features(), swaps.best().u(), penalty.smoothPart(), tolerance);
    searched =
        newton
            .solution()
            .asBestSubset(penalty.weight() * swaps.best().features().length, proven && converged);
    if (status != Status.CONVERGED || (proven && converged)) {
      return status;
    }
    return Objects.requireNonNullElse(driver.interruption(), converged ? status : Status.STALLED);
  }

  @Override
  public FittedPoint solution() {
    return searched == null ? local.solution() : searched;
  }

  @Override
  public MeanLoss loss() {
    return searched == null ? local.loss() : newton.loss();
  }

  @Override
  public boolean separatesAll() {
    return searched == null ? local.separatesAll() : newton.separatesAll();
  }

  @Override
  public void close() {
    local.close();
  }

  private boolean isAffordable(int size, Regulariser penalty) {
    double work =
        QrNewton.work(design, origin, penalty, size + 1) * (origin.isQuadratic() ? 1 : 100);
    return design.usable().length <= MOST_EXACT_FEATURES
        || ((size + 1.0) * design.columns() <= effort.of(TABLEAU_ENTRIES)
            && work <= effort.of(FIT_WORK));
  }

  private boolean searchExactly(SwapSearch swaps, Regulariser penalty, double tolerance) {
    int[] features = design.usable();
    if (features.length > MOST_EXACT_FEATURES) {
      return false;
    }
    if (exact == null) {
      Function<int[], BranchAndBound.Bound> fits =
          origin.isQuadratic()
              ? new CompressedRows(design, columns, origin, penalty.ridge())::fit
              : set -> bound(set, penalty.smoothPart(), tolerance);
      exact =
          new BranchAndBound(
              fits, effort == Effort.FOLD ? effort.of(EXACT_WORK) : EXACT_WORK, driver);
    }
    swaps.offer(exact.search(features, swaps.best(), penalty, tolerance * origin.scale()));
    return exact.isComplete();
  }

  private BranchAndBound.Bound bound(int[] set, Regulariser smooth, double tolerance) {
    boolean converged = newton.fit(set, newton.coefficients(), smooth, tolerance);
    double work = design.rows() * (ROW_WORK + 10.0 * set.length * set.length);
    return new BranchAndBound.Bound(
        converged ? newton.objective() : 0, newton.dropCosts(set), /* exactCosts= */ false, work);
  }
}
