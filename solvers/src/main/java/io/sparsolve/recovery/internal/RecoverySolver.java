package io.sparsolve.recovery.internal;

import io.sparsolve.InvalidInputException;
import io.sparsolve.LinearOperator;
import io.sparsolve.Matrix;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.driver.LongWork;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.ReductionKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.internal.operator.OperatorSource;
import io.sparsolve.recovery.RecoveryMethod;
import io.sparsolve.recovery.RecoveryOptions;
import io.sparsolve.recovery.RecoveryResult;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Checks a recovery problem, scales it to unit columns, and solves each right-hand side. */
public final class RecoverySolver {
  private final Workspace workspace;
  private final RecoveryOptions options;
  private final Driver driver;
  private final Block targets;
  private final double[] norms;
  private final Block firstCorrelation;
  private final Sensing sensing;
  private final boolean mayTie;

  private RecoverySolver(
      Workspace workspace,
      OperatorSource a,
      Groups groups,
      Block c,
      RecoveryOptions options,
      Driver driver) {
    this.workspace = workspace;
    this.options = options;
    this.driver = driver;
    targets = workspace.copyOf(c);
    norms = normalise(targets);
    firstCorrelation = workspace.block(a.columns(), 1);
    int width = BlockMethod.width(a.columns(), c.columns());
    double roundoff = Math.max(a.roundoff(), c.roundoff());
    sensing =
        new Sensing(
            workspace,
            a.bind(workspace, width),
            groups,
            width,
            roundoff,
            targets.column(0),
            firstCorrelation);
    mayTie = Ties.arePossible(sensing);
  }

  public static RecoveryResult solve(
      LinearOperator a, Matrix c, RecoveryOptions options, Settings settings) {
    check(a, c, options);
    try (Workspace workspace = Workspace.beside(a, c)) {
      Driver driver = new Driver(a.backend(), settings);
      return StructuredSolver.isNeeded(options)
          ? StructuredSolver.solve(
              workspace,
              Instrument.of(OperatorSource.of(a), null, options, false),
              Block.of(c),
              options,
              driver)
          : solve(workspace, OperatorSource.of(a), Groups.NONE, Block.of(c), options, driver);
    }
  }

  /** Solves a real problem whose only structure is its groups. */
  static RecoveryResult solve(
      Workspace workspace,
      OperatorSource a,
      Groups groups,
      Block c,
      RecoveryOptions options,
      Driver driver) {
    return new RecoverySolver(workspace, a, groups, c, options, driver).solve();
  }

  private RecoveryResult solve() {
    Answers answers = new Answers(sensing, norms, workspace.precision());
    List<Integer> left = new ArrayList<>();
    for (int j = 0; j < norms.length; j++) {
      left.add(j);
    }
    if (norms.length > 1) {
      BitSet solved = new BitSet();
      LongWork.stoppable(driver, () -> solveInBlocks(answers, solved), _ -> false);
      left.removeIf(solved::get);
    }
    for (int j : left) {
      answers.put(j, norms[j] == 0 ? unsolved(Status.CONVERGED, 0) : solveAlone(j, left.size()));
    }
    return answers.finish(driver);
  }

  /** Marks the columns that a block method settles, and says whether there is such a method. */
  private boolean solveInBlocks(Answers answers, BitSet solved) {
    BlockMethod block = BlockMethod.of(task(workspace, 0), norms.length);
    if (block == null) {
      return false;
    }
    int width = BlockMethod.width(sensing.columns(), norms.length);
    for (int first = 0, count; first < norms.length; first += count) {
      count = Math.min(width, norms.length - first);
      driver.beginProblem();
      List<Estimate> found =
          block.solve(
              targets.columnRange(first, count), Arrays.copyOfRange(norms, first, first + count));
      for (int j = first; j < first + count; j++) {
        try (Workspace scope = workspace.scope()) {
          Estimate answer =
              norms[j] == 0 ? null : accepted(block, task(scope, j), found.get(j - first));
          if (answer != null) {
            answers.put(j, answer);
            solved.set(j);
          }
        }
      }
    }
    return true;
  }

  /** Returns the answer of a block method, or null if the column should be solved alone. */
  private @Nullable Estimate accepted(BlockMethod block, Task task, Estimate found) {
    Estimate answer = block.accept(task, found);
    if (answer == null || answer.trust() != null) {
      return answer;
    }
    Estimate examined = Judge.examined(task, new Budget(sensing, norms.length), answer);
    boolean mayImprove = options.method() == RecoveryMethod.AUTO && options.sparsity().isEmpty();
    return mayImprove && examined.status() == Status.STALLED ? null : examined;
  }

  private Estimate solveAlone(int column, int problems) {
    Status interruption = driver.interruption();
    if (interruption != null) {
      return unsolved(interruption, 1);
    }
    driver.beginProblem();
    try (Workspace scope = workspace.scope()) {
      return LongWork.stoppable(
          driver,
          () -> Methods.solve(task(scope, column), new Budget(sensing, problems)),
          status -> unsolved(status, 1));
    }
  }

  /** x = 0, which is exact where c is zero too. */
  private Estimate unsolved(Status status, double residual) {
    String method =
        options.method() == RecoveryMethod.AUTO ? FastLadmp.NAME : options.method().toString();
    return new Estimate(
        new SparseFit(new int[0], new double[0], residual), method, status, residual == 0);
  }

  private Task task(Workspace scope, int column) {
    return new Task(
        scope, goal(column), driver, targets.column(column), column == 0 ? firstCorrelation : null);
  }

  private Goal goal(int column) {
    return new Goal(sensing, options, driver.settings(), OptionalDouble.empty(), mayTie)
        .forNorm(norms[column]);
  }

  /** Scales each column to unit norm, by its largest entry first so that no square overflows. */
  private double[] normalise(Block c) {
    VectorKernels vectors = workspace.kernels(VectorKernels.class);
    ReductionKernels reductions = workspace.kernels(ReductionKernels.class);
    Block divisors = workspace.block(1, c.columns());
    reductions.reduce(ReductionKernels.Reduction.MAX_ABS, c, divisors);
    vectors.zip(VectorKernels.Binary.DIVIDE, c, divisors, c);
    double[] peaks = divisors.toArray();
    reductions.reduce(ReductionKernels.Reduction.SUM_SQUARES, c, divisors);
    vectors.map(VectorKernels.Unary.SQRT, divisors, divisors);
    vectors.zip(VectorKernels.Binary.DIVIDE, c, divisors, c);
    double[] lengths = divisors.toArray();
    for (int j = 0; j < lengths.length; j++) {
      lengths[j] *= peaks[j];
      if (!Double.isFinite(lengths[j])) {
        throw new InvalidInputException(
            "column " + (j + 1) + " of c has an entry that is NaN, infinite or too large");
      }
    }
    return lengths;
  }

  static void check(LinearOperator a, Matrix c, RecoveryOptions options) {
    if (a.rows() == 0 || a.columns() == 0 || c.columns() == 0) {
      throw new InvalidInputException(
          "A is "
              + a.rows()
              + "x"
              + a.columns()
              + " and c is "
              + c.rows()
              + "x"
              + c.columns()
              + "; neither may be empty");
    }
    if (a.rows() != c.rows()) {
      throw new InvalidInputException("A has " + a.rows() + " rows, but c has " + c.rows());
    }
    int sparsity = options.sparsity().orElse(0);
    if (sparsity > Math.min(a.rows(), a.columns())) {
      throw new InvalidInputException(
          "the sparsity "
              + sparsity
              + " is above A's "
              + (sparsity > a.rows() ? a.rows() + " rows" : a.columns() + " columns"));
    }
    if (sparsity == 0
        && (options.method() == RecoveryMethod.IHT || options.method() == RecoveryMethod.HTP)) {
      throw new InvalidInputException("the method " + options.method() + " needs the sparsity");
    }
  }
}
