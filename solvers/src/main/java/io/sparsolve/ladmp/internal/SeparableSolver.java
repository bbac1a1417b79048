package io.sparsolve.ladmp.internal;

import io.sparsolve.HostMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.LinearOperator;
import io.sparsolve.Matrix;
import io.sparsolve.Precision;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.internal.driver.DrivenResult;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.driver.Outcome;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.ReductionKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.internal.operator.Operator;
import io.sparsolve.internal.operator.OperatorSource;
import io.sparsolve.internal.operator.SpectralNorm;
import io.sparsolve.internal.prox.ProxSource;
import io.sparsolve.ladmp.LadmpMethod;
import io.sparsolve.ladmp.LadmpOptions;
import io.sparsolve.ladmp.LadmpResult;
import io.sparsolve.ladmp.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Checks a caller's separable problem, binds it to its backend and solves it. */
public final class SeparableSolver {
  private record LadmpSolution(
      Outcome outcome,
      List<HostMatrix> solutions,
      HostMatrix multiplier,
      double objective,
      double feasibility,
      double stationarity,
      double penalty)
      implements LadmpResult, DrivenResult {}

  private record Ending(KktIteration run, Status status, double stationarity) {}

  /** β grows this many times more slowly after each freeze. */
  private static final int PATIENCE_GROWTH = 16;

  private static final int MOST_PATIENCE = 1 << 16;
  private static final long STEP_LIMIT = 20_000;
  private static final long GUARANTEED_STEP_LIMIT = 1_000_000;

  private SeparableSolver() {}

  public static LadmpResult solve(
      List<Term> terms, Matrix target, LadmpOptions options, Settings settings) {
    if (terms.isEmpty() || target.rows() == 0 || target.columns() == 0) {
      throw new InvalidInputException("the problem needs at least one term, and c cannot be empty");
    }
    LadmpResult warm = options.warmStart().orElse(null);
    if (warm != null && warm.solutions().size() != terms.size()) {
      throw new InvalidInputException(
          "the warm start has "
              + warm.solutions().size()
              + " blocks, but there are "
              + terms.size()
              + " terms");
    }
    LinearOperator[] operators = terms.stream().map(Term::operator).toArray(LinearOperator[]::new);
    try (Workspace workspace = Workspace.beside(target, operators)) {
      Driver driver = new Driver(target.backend(), settings);
      Block c = finite(workspace, workspace.columnMajor(Block.of(target)), "c");
      requireSquarable(workspace, c, "c");
      boolean guaranteed = options.method() == LadmpMethod.GUARANTEED;
      List<SeparableProblem.Part> parts = new ArrayList<>();
      for (int i = 0; i < terms.size(); i++) {
        HostMatrix start =
            terms.get(i).start().orElse(warm == null ? null : warm.solutions().get(i));
        parts.add(bind(workspace, terms.get(i), "term " + i, start, c, guaranteed ? 1e-4 : 2e-3));
      }
      Block p =
          warm == null
              ? null
              : upload(
                  workspace,
                  warm.multiplier(),
                  c.rows(),
                  c.columns(),
                  "the warm start's multiplier");

      LadmpOptions resolved =
          warm != null && options.penalty().isEmpty()
              ? options.withPenalty(warm.penalty())
              : options;
      double tolerance =
          settings.tolerance().orElse(workspace.precision() == Precision.F64 ? 1e-7 : 1e-4);
      SeparableProblem problem = new SeparableProblem(workspace, parts, c);
      Ending ending = iterate(problem, resolved, p, tolerance, driver);
      return collect(
          workspace,
          parts,
          ending,
          () -> driver.finish(options.method().toString(), ending.status()));
    }
  }

  /** Runs to the end, which a run that has only frozen has not reached. */
  private static Ending iterate(
      SeparableProblem problem,
      LadmpOptions options,
      @Nullable Block p,
      double tolerance,
      Driver driver) {
    long limit = options.method() == LadmpMethod.GUARANTEED ? GUARANTEED_STEP_LIMIT : STEP_LIMIT;
    KktIteration run = problem.start(options, p, tolerance);
    for (int patience = PATIENCE_GROWTH; ; patience *= PATIENCE_GROWTH) {
      Status status =
          driver.run(options.method().toString(), run, tolerance, limit - driver.iterations());
      double beta =
          status == Status.CONVERGED
              ? problem.thawingPenalty(run, tolerance)
              : Double.POSITIVE_INFINITY;
      if (Double.isInfinite(beta)) {
        return new Ending(run, status, run.state().stationarity());
      }
      // The other methods prescribe their β.
      if (options.method() != LadmpMethod.PRACTICAL || patience > MOST_PATIENCE) {
        return new Ending(run, Status.STALLED, run.strictStationarity());
      }
      run = problem.restart(run, options.withPenalty(beta), tolerance, patience);
    }
  }

  private static SeparableProblem.Part bind(
      Workspace workspace,
      Term term,
      String name,
      @Nullable HostMatrix start,
      Block c,
      double normSlack) {
    LinearOperator a = term.operator();
    if (a.rows() != c.rows() || a.columns() == 0) {
      throw new InvalidInputException(
          "the operator of "
              + name
              + " is "
              + a.rows()
              + "x"
              + a.columns()
              + ", but c has "
              + c.rows()
              + " rows");
    }
    Operator operator = OperatorSource.of(a).bind(workspace, c.columns());
    double norm = SpectralNorm.estimate(workspace, operator, normSlack);
    if (!Double.isFinite(norm)) {
      throw new InvalidInputException(
          "the operator of " + name + " has an entry that is NaN, infinite or too large");
    }
    if (norm < least(workspace)) {
      try (Workspace scratch = workspace.scope()) {
        Block image = scratch.block(a.rows(), 1);
        operator.apply(
            scratch.vector(new SplittableRandom(0).doubles(a.columns()).toArray()), image);
        requireSquarable(scratch, image, "the operator of " + name);
      }
    }
    ProxSource prox = ProxSource.of(term.function());
    Block x =
        start == null
            ? workspace.zeros(a.columns(), c.columns())
            : upload(workspace, start, a.columns(), c.columns(), "the start of " + name);
    return new SeparableProblem.Part(
        operator, prox.bind(workspace, a.columns(), c.columns()), prox.isConvex(), norm, x);
  }

  private static Block upload(
      Workspace workspace, HostMatrix matrix, int rows, int columns, String name) {
    if (matrix.rows() != rows || matrix.columns() != columns) {
      throw new InvalidInputException(
          name + " must be " + rows + "x" + columns + ", but is a " + matrix);
    }
    return finite(workspace, workspace.copyOf(workspace.matrix(matrix)), name);
  }

  private static Block finite(Workspace workspace, Block block, String name) {
    if (!Double.isFinite(Norms.frobenius(workspace, block))) {
      throw new InvalidInputException(name + " has an entry that is NaN, infinite or too large");
    }
    return block;
  }

  /** Residuals are sums of squares, and one that underflows would pass for convergence. */
  private static void requireSquarable(Workspace workspace, Block block, String name) {
    double peak =
        Arrays.stream(Norms.ofColumns(workspace, ReductionKernels.Reduction.MAX_ABS, block))
            .max()
            .orElse(0);
    if (peak > 0 && peak < least(workspace)) {
      throw new InvalidInputException(
          "the entries of " + name + " are too small for this precision; rescale the problem");
    }
  }

  private static double least(Workspace workspace) {
    return workspace.precision() == Precision.F64 ? 1e-140 : 1e-14;
  }

  private static LadmpResult collect(
      Workspace workspace,
      List<SeparableProblem.Part> parts,
      Ending ending,
      Supplier<Outcome> finish) {
    KktIteration run = ending.run();
    Splitting splitting = run.splitting();
    Block p = workspace.copyOf(splitting.scaledMultiplier());
    workspace.kernels(VectorKernels.class).scale(splitting.beta(), p, p);
    Block values = workspace.block(1, p.columns());
    double objective = 0;
    List<HostMatrix> solutions = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      Block x = run.variables().get(i).x();
      parts.get(i).prox().value(x, values);
      objective += Arrays.stream(values.toArray()).sum();
      solutions.add(x.toHost());
    }
    HostMatrix multiplier = p.toHost();

    return new LadmpSolution(
        finish.get(),
        List.copyOf(solutions),
        multiplier,
        objective,
        run.state().feasibility(),
        ending.stationarity(),
        splitting.beta());
  }
}
