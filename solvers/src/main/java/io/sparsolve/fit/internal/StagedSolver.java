package io.sparsolve.fit.internal;

import io.sparsolve.Status;
import io.sparsolve.fit.internal.newton.ExactColumns;
import io.sparsolve.fit.internal.newton.GramNewton;
import io.sparsolve.fit.internal.newton.KernelNewton;
import io.sparsolve.fit.internal.newton.KrylovNewton;
import io.sparsolve.fit.internal.newton.Newton;
import io.sparsolve.fit.internal.newton.QrNewton;
import io.sparsolve.fit.internal.objective.Design;
import io.sparsolve.fit.internal.objective.Effort;
import io.sparsolve.fit.internal.objective.FittedPoint;
import io.sparsolve.fit.internal.objective.MeanLoss;
import io.sparsolve.fit.internal.objective.PenaltySolver;
import io.sparsolve.fit.internal.objective.Regulariser;
import io.sparsolve.fit.internal.objective.Vectors;
import io.sparsolve.fit.internal.workingset.WorkingSet;
import io.sparsolve.internal.driver.Driver;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The default method. It starts with the fastest solver that suits the problem, and passes on to a
 * more exact one while the answer has no certificate: from the working set, to a Cholesky factor,
 * to a QR factorisation.
 */
final class StagedSolver implements PenaltySolver {
  /** Up to this order a factorisation is faster than sweeps, even if each step needs a new one. */
  private static final int QUICK_ORDER = 1024;

  private static final int LARGEST_ORDER = 4096;

  /** Up to this many entries, a sparse matrix's Hessian is as quickly formed as sweeps converge. */
  private static final long QUICK_SPARSE_WORK = 1 << 26;

  /** Multiplications of a QR factorisation that are cheaper than sweeps that crawl. */
  private static final double QUICK_QR = 1e9;

  private static final double LARGEST_QR = 1e11;

  /** The steps of the working set before a more exact solver is considered. */
  private static final int PATIENCE = 10;

  private final Design design;
  private final MeanLoss loss;
  private final Effort effort;
  private final Driver driver;
  private @Nullable WorkingSet workingSet;
  private @Nullable Newton factored;
  private @Nullable QrNewton exact;
  private @Nullable PenaltySolver active;
  private double[] u;

  /** The loss must be at w = 0, and this solver moves it. */
  StagedSolver(Design design, MeanLoss loss, Effort effort, Driver driver) {
    this.design = design;
    this.loss = loss;
    this.effort = effort;
    this.driver = driver;
    u = new double[design.unknowns()];
  }

  @Override
  public Status solve(Regulariser penalty, double tolerance) {
    if (exact != null
        && exact.equals(active)
        && penalty.isConvex()
        && qrWork(penalty) <= QUICK_QR) {
      return run(exact, penalty, tolerance);
    }
    boolean factorable = penalty.isSmooth() && order(penalty) <= LARGEST_ORDER;
    Status status = Status.STALLED;
    if (!(factorable && isQuickToFactor(penalty))) {
      status = sweep(penalty, tolerance, factorable);
      if (isFinal(status, penalty.hasGap())) {
        return status;
      }
    }
    if (!penalty.isConvex()) {
      return polish(status, penalty, tolerance);
    }
    if (factorable && factored == null && penalty.hasGap() && KrylovNewton.suits(design, loss)) {
      status = run(new KrylovNewton(design, loss.copy(), driver), penalty, tolerance);
      if (isFinal(status, /* certified= */ true)) {
        return status;
      }
    }
    if (factorable) {
      status = run(factored(), penalty, tolerance);
      if (isFinal(status, /* certified= */ true)) {
        return status;
      }
    }
    if (qrWork(penalty) <= LARGEST_QR) {
      return run(exact(), penalty, tolerance);
    }
    return !penalty.hasGap() && isExactFit(tolerance) ? Status.CONVERGED : Status.STALLED;
  }

  @Override
  public void expect(List<Regulariser> penalties) {
    Regulariser first = penalties.getFirst();
    if (penalties.size() > 1
        && first.isSmooth()
        && first.hasGap()
        && order(first) <= LARGEST_ORDER
        && isQuickToFactor(first)) {
      factored().expect(penalties);
    }
  }

  @Override
  public void approach(Regulariser penalty, double tolerance) {
    var _ = workingSet().attempt(penalty, tolerance, 5 * PATIENCE);
  }

  @Override
  public FittedPoint solution() {
    return active().solution();
  }

  @Override
  public MeanLoss loss() {
    return active().loss();
  }

  @Override
  public boolean separatesAll() {
    return active().separatesAll();
  }

  @Override
  public void close() {
    Stream.<@Nullable PenaltySolver>of(factored, workingSet)
        .filter(Objects::nonNull)
        .forEach(PenaltySolver::close);
  }

  private Status sweep(Regulariser penalty, double tolerance, boolean factorable) {
    WorkingSet solver = workingSet();
    active = solver;
    u = solver.coefficients();
    Status status =
        solver.attempt(penalty, tolerance, penalty.isSmooth() && !penalty.hasGap() ? 2 : PATIENCE);
    boolean relieved = factorable || (penalty.isConvex() && qrWork(penalty) <= QUICK_QR);
    return status == Status.STALLED && !solver.stalled() && !relieved
        ? solver.solve(penalty, tolerance)
        : status;
  }

  /** Coordinate steps vanish along a narrow valley, far from its lowest point. */
  private Status polish(Status status, Regulariser penalty, double tolerance) {
    if (effort == Effort.FOLD || qrWork(penalty) > effort.of(QUICK_QR)) {
      return status;
    }
    WorkingSet rough = workingSet();
    QrNewton solver = exact();
    Status polished = run(solver, penalty, tolerance);
    boolean gained =
        solver.objective() < rough.certificate().objective() - tolerance * loss.scale();
    if (gained || status != Status.CONVERGED) {
      return polished;
    }
    active = rough;
    return status;
  }

  private Status run(Newton solver, Regulariser penalty, double tolerance) {
    if (!Arrays.equals(u, solver.coefficients())) {
      solver.moveTo(u);
    }
    active = solver;
    Status status = solver.solve(penalty, tolerance);
    u = solver.coefficients();
    return status;
  }

  private boolean isFinal(Status status, boolean certified) {
    return status == Status.CONVERGED ? certified : status != Status.STALLED || separatesAll();
  }

  /** No loss is negative, so a value this small is its own certificate. */
  private boolean isExactFit(double tolerance) {
    return loss().value() <= tolerance * loss.scale();
  }

  private boolean isQuickToFactor(Regulariser penalty) {
    if (loss.width() > 1) {
      return false;
    }
    if (design.isSparse()) {
      return !isWide() && design.operator().cost() * design.columns() <= QUICK_SPARSE_WORK;
    }
    return loss.isQuadratic() || !penalty.hasGap() || order(penalty) <= QUICK_ORDER;
  }

  /** Returns the size of the Cholesky factor, which is the largest int if none can serve. */
  private int order(Regulariser penalty) {
    int usable = design.usable().length;
    if (usable == 0 || !design.mayCopy(design.columns())) {
      return Integer.MAX_VALUE;
    }
    if (!isWide()) {
      return usable;
    }
    return penalty.ridge() > 0 && loss.width() == 1 && !design.isSparse()
        ? design.rows()
        : Integer.MAX_VALUE;
  }

  private boolean isWide() {
    return design.columns() > design.rows();
  }

  private double qrWork(Regulariser penalty) {
    return QrNewton.work(
        design, loss, penalty, penalty.isSmooth() ? u.length : Vectors.nonzeros(u));
  }

  private PenaltySolver active() {
    return active == null ? workingSet() : active;
  }

  private WorkingSet workingSet() {
    if (workingSet == null) {
      workingSet =
          new WorkingSet(
              design,
              loss,
              effort == Effort.FOLD ? design.gradient(loss) : design.firstGradient(),
              driver);
    }
    return workingSet;
  }

  private Newton factored() {
    if (factored == null) {
      factored =
          isWide()
              ? new KernelNewton(design, loss.copy(), driver)
              : new GramNewton(design, loss.copy(), driver);
    }
    return factored;
  }

  private QrNewton exact() {
    if (exact == null) {
      exact = new QrNewton(design, loss.copy(), new ExactColumns(design), driver);
    }
    return exact;
  }
}
