package io.sparsolve.dictionary.internal;

import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.Precision;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.dictionary.Checkpoint;
import io.sparsolve.dictionary.LearningMethod;
import io.sparsolve.dictionary.LearningResult;
import io.sparsolve.internal.driver.DrivenResult;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.driver.Iteration;
import io.sparsolve.internal.driver.Outcome;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.ReductionKernels;
import io.sparsolve.ipad.internal.Alternation;
import java.util.Arrays;

/** One run of dictionary learning, from the checks on its signals to its result. */
public final class LearningRun {
  private record Learned(
      HostMatrix dictionary,
      HostSparseMatrix codes,
      double objective,
      double residual,
      Outcome outcome)
      implements LearningResult, DrivenResult {}

  private final LearningPlan plan;
  private final Factorisation model;
  private final long earlierSteps;
  private final double energy;

  private LearningRun(Workspace workspace, Block signals, LearningPlan plan, long seed) {
    this.plan = plan;
    double[] squares = squares(workspace, signals);
    energy = Arrays.stream(squares).sum();
    HostMatrix start = plan.start();
    if (start != null && (start.rows() != signals.rows() || start.columns() != plan.atoms())) {
      throw new InvalidInputException(
          "the first dictionary must be "
              + signals.rows()
              + "x"
              + plan.atoms()
              + ", but it is a "
              + start);
    }
    Block dictionary =
        start == null
            ? FirstAtoms.drawn(workspace, signals, squares, plan.atoms(), seed)
            : FirstAtoms.given(workspace, start);
    model = new Factorisation(workspace, signals, dictionary, plan.goal());
    earlierSteps = plan.resumed() == null ? 0 : plan.resumed().steps();
  }

  public static LearningResult solve(Block signals, LearningPlan plan, Settings settings) {
    long earlier = plan.resumed() == null ? 0 : plan.resumed().steps();
    long left = settings.maxIterations().orElse(Alternation.STEP_LIMIT) - earlier;
    Driver driver = new Driver(signals.backend(), settings.withMaxIterations(Math.max(left, 1)));
    driver.reportAfter(earlier);
    try (Workspace workspace = Workspace.beside(signals)) {
      LearningRun run =
          new LearningRun(workspace, workspace.columnMajor(signals), plan, settings.seed());
      return run.result(driver, run.learn(driver, left));
    }
  }

  private Status learn(Driver driver, long stepsLeft) {
    Checkpoint resumed = plan.resumed();
    LearningPlan.Saving saving = plan.saving();
    Snapshot.Problem problem =
        resumed == null && saving == null ? null : Snapshot.Problem.of(plan, model);
    if (resumed != null && problem != null) {
      Snapshot.restore(resumed, problem, model);
    }
    if (stepsLeft <= 0) {
      return Status.ITERATION_LIMIT;
    }
    double tolerance = driver.settings().tolerance().orElse(Alternation.TOLERANCE);
    Iteration iteration = iteration(tolerance);
    String method = plan.method().toString();
    if (saving == null || problem == null) {
      return driver.run(method, iteration, tolerance, stepsLeft);
    }
    Checkpointing saved = new Checkpointing(iteration, model, problem, saving, earlierSteps);
    Status status = driver.run(method, saved, tolerance, stepsLeft);
    if (status != Status.CONVERGED && status != Status.DIVERGED) {
      saved.save();
    }
    return status;
  }

  private Iteration iteration(double tolerance) {
    LearningMethod method = plan.method();
    if (method == LearningMethod.OMP_SWEEP || method == LearningMethod.KSVD) {
      return new GreedyLearning(model, method, tolerance, earlierSteps);
    }
    if (plan.resumed() == null) {
      // From empty codes, a short thresholding step admits only the very largest coefficients.
      model.evaluate();
      new OmpStep(model).improve();
    }
    return new ProximalLearning(model, method, Math.ceilDiv(plan.atoms(), 64));
  }

  private LearningResult result(Driver driver, Status status) {
    HostMatrix dictionary = model.dictionary.toHost();
    HostSparseMatrix codes = PackedCodes.download(model.codes, model.tile).toMatrix(plan.atoms());
    double objective = model.evaluate();
    double residual = Math.sqrt(model.misfit() / energy);
    Outcome whole = MoreSteps.add(driver.finish(plan.method().toString(), status), earlierSteps);
    return new Learned(dictionary, codes, objective, residual, whole);
  }

  /** Returns each signal's squared norm, after refusing signals that teach nothing. */
  private static double[] squares(Workspace workspace, Block signals) {
    Block row = workspace.block(1, signals.columns());
    workspace
        .kernels(ReductionKernels.class)
        .reduce(ReductionKernels.Reduction.SUM_SQUARES, signals, row);
    double[] squares = row.toArray();
    boolean single = signals.precision() == Precision.F32;
    double sum = 0;
    for (int j = 0; j < squares.length; j++) {
      sum += squares[j];
      if (!(sum < (single ? 1e34 : 1e300))) {
        throw new InvalidInputException(
            "signal " + (j + 1) + " is not finite, or too large to square in this precision");
      }
    }
    if (sum < (single ? 1e-24 : 1e-270)) {
      throw new InvalidInputException(
          signals.size() == 0
              ? "there are no signals"
              : "the signals are all zero, or too small to square in this precision");
    }
    return squares;
  }
}
