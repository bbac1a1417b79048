package io.sparsolve.recovery.internal;

import io.sparsolve.InvalidInputException;
import io.sparsolve.Precision;
import io.sparsolve.Status;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.driver.Iteration;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.ReductionKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.internal.operator.Operator;
import io.sparsolve.internal.operator.OperatorSource;
import io.sparsolve.internal.operator.Repeated;
import io.sparsolve.internal.operator.ScaledIdentity;
import io.sparsolve.ladmp.internal.Norms;
import io.sparsolve.recovery.Basis;
import io.sparsolve.recovery.RecoveryMethod;
import io.sparsolve.recovery.RecoveryOptions;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Minimises λ·Σ‖(Du)ⱼ‖ + ½‖Au − c‖² within bounds, by alternating directions. D is the gradient, a
 * basis or the identity. λ falls for as long as u predicts a few held-out measurements better, and
 * how well it does so gives the estimate of the error.
 *
 * <p>The threshold θ = λ/ρ stays fixed while ρ falls, so the multipliers need no rescaling.
 */
final class Analysis implements Iteration {
  private static final String NAME = "admm";
  private static final double RELAXATION = 1.7;

  /** θ is this many times the mean size of the first coefficients. */
  private static final double THRESHOLD = 2;

  private static final double FIRST_PENALTY = 3;
  private static final double LEAST_PENALTY = 1e-12;
  private static final double FALL = 3;
  private static final int LEAST_ROUND = 2;

  /** The held-out error may stand still at first, while λ is far too large. */
  private static final int LEAST_STEPS = 12;

  private static final int MOST_STEPS = 3000;

  /** The held-out error must fall below this share of its last mark to count as progress. */
  private static final double PROGRESS = 0.97;

  private final Workspace workspace;
  private final VectorKernels vectors;
  private final Driver driver;
  private final Operator d;
  private final DataStep data;
  private final int n;
  private final Block u;
  private final Block previous;
  private final Block pull;
  private final Block spare;
  private final Block q;
  private final Block w;
  private final Block image;
  private final Block factors;
  private final Block figures;
  private final Block one;
  private final @Nullable Box box;
  private double theta;
  private double change;

  /** The second splitting, b = u with b within the bounds; {@code q} is b plus its multiplier. */
  private record Box(Block q, Block w, Block lower, Block upper) {}

  private Analysis(
      Workspace workspace,
      Instrument instrument,
      Block c,
      double scale,
      RecoveryOptions options,
      Driver driver) {
    this.workspace = workspace;
    this.driver = driver;
    vectors = workspace.kernels(VectorKernels.class);
    n = instrument.length();
    int channels = instrument.signalParts() * c.columns();
    OperatorSource sparsifier =
        options
            .basis()
            .map(instrument::analysis)
            .orElseGet(() -> new ScaledIdentity(workspace.engine(), n, 1));
    d = Repeated.of(sparsifier, channels).bind(workspace, 1);
    u = workspace.zeros(d.columns(), 1);
    previous = workspace.block(d.columns(), 1);
    pull = workspace.zeros(d.columns(), 1);
    spare = workspace.block(d.columns(), 1);
    q = workspace.zeros(d.rows(), 1);
    w = workspace.zeros(d.rows(), 1);
    image = workspace.block(d.rows(), 1);
    factors = workspace.zeros(n, 1);
    figures = workspace.block(3, 1);
    one = workspace.filled(1, 1, 1);
    double most = workspace.precision() == Precision.F32 ? Float.MAX_VALUE : Double.MAX_VALUE;
    box =
        options.lower() > Double.NEGATIVE_INFINITY || options.upper() < Double.POSITIVE_INFINITY
            ? new Box(
                workspace.zeros(u.rows(), 1),
                workspace.zeros(u.rows(), 1),
                workspace.filled(1, 1, Math.max(options.lower() / scale, -most)),
                workspace.filled(1, 1, Math.min(options.upper() / scale, most)))
            : null;
    data =
        new DataStep(
            workspace,
            instrument,
            c,
            options.basis().orElse(null) == Basis.GRADIENT ? d : null,
            box != null,
            driver.settings().seed());
  }

  static boolean accepts(RecoveryOptions options) {
    return options.method() == RecoveryMethod.AUTO
        && options.sparsity().isEmpty()
        && !Synthesis.hasStructure(options.withJoint(false));
  }

  /** The columns of c share their edges, or their support. */
  static List<Signal> solve(
      Workspace parent, Instrument instrument, Block c, RecoveryOptions options, Driver driver) {
    try (Workspace workspace = parent.scope()) {
      double peak =
          Arrays.stream(Norms.ofColumns(workspace, ReductionKernels.Reduction.MAX_ABS, c))
              .max()
              .orElseThrow();
      if (!Double.isFinite(peak)) {
        throw new InvalidInputException("c has an entry that is NaN, infinite or too large");
      }
      int length = instrument.a().columns();
      if (peak == 0) {
        Answers.Entry zero =
            new Answers.Entry(
                Status.CONVERGED, NAME, 0, 0, true, 0, 0, false, Optional.empty(), List.of());
        return Collections.nCopies(c.columns(), new Signal(new double[length], zero));
      }
      Block scaled = workspace.block(c.rows(), c.columns());
      workspace.kernels(VectorKernels.class).scale(1 / peak, c, scaled);
      Analysis run = new Analysis(workspace, instrument, scaled, peak, options, driver);
      Answers.Entry outcome =
          run.run(options.noise().orElse(0) / (peak * Math.sqrt(instrument.dataParts())));
      run.vectors.scale(peak, run.u, run.u);
      return IntStream.range(0, c.columns())
          .mapToObj(
              j ->
                  new Signal(
                      run.u.rowRange(j * length, length).toArray(),
                      outcome.withNoise(outcome.noise() * peak)))
          .toList();
    }
  }

  private Answers.Entry run(double statedNoise) {
    start();
    Block keptQ = workspace.copyOf(q);
    Block keptW = workspace.copyOf(w);
    DataStep.Misfit best = data.misfit(u);
    double bestPenalty = FIRST_PENALTY;
    double mark = Double.POSITIVE_INFINITY;
    double enough =
        Math.max(driver.settings().tolerance().orElse(1e-8), 16 * workspace.precision().epsilon())
            * data.typicalEntry();
    int steps = 0;
    Status status = Status.STALLED;
    double rho = FIRST_PENALTY;
    // Patience grows with the steps so far, since an exact answer comes ever more slowly.
    for (int markedAt = 0;
        (steps < LEAST_STEPS || 2 * steps <= 3 * markedAt + 3 * LEAST_ROUND)
            && steps < MOST_STEPS
            && status == Status.STALLED; ) {
      int round = Math.max(LEAST_ROUND, steps / 6);
      data.setPenalty(rho);
      status = driver.attempt(NAME, this, -1, round);
      steps += round;
      DataStep.Misfit misfit = data.misfit(u);
      if (misfit.heldOut() < best.heldOut() || markedAt == 0) {
        best = misfit;
        bestPenalty = rho;
        vectors.copy(q, keptQ);
        vectors.copy(w, keptW);
      }
      if (misfit.heldOut() < PROGRESS * mark) {
        mark = misfit.heldOut();
        markedAt = steps;
      }
      if (misfit.heldOut() <= enough || misfit.used() < statedNoise / 4) {
        break;
      }
      rho = Math.max(rho / FALL, LEAST_PENALTY);
    }
    // The noise lies between the two misfits, and the rest of the held-out one is error.
    double noise = Math.sqrt(best.heldOut() * Math.min(best.used(), best.heldOut()));
    data.setPenalty(bestPenalty);
    double error =
        data.errorBehind(Math.sqrt(Math.max(0, best.heldOut() * best.heldOut() - noise * noise)))
            / norm(u);
    if (status == Status.STALLED) {
      vectors.copy(keptQ, q);
      vectors.copy(keptW, w);
      status = finish(steps, error);
    }
    return outcome(status, noise, Double.isFinite(error) ? Math.min(error, 1) : 1);
  }

  private void start() {
    data.setPenalty(0.01);
    data.solve(pull, u);
    d.apply(u, q);
    measureGroups();
    vectors.map(VectorKernels.Unary.SQRT, factors, factors);
    theta = THRESHOLD * Norms.ofColumns(workspace, ReductionKernels.Reduction.SUM, factors)[0] / n;
    if (box != null) {
      vectors.copy(u, box.q);
    }
  }

  /** Takes in the held-out measurements, until a step is small beside the error. */
  private Status finish(int stepsSoFar, double error) {
    data.useAll();
    Status status = driver.attempt(NAME, this, -1, Math.max(3, stepsSoFar / 6));
    if (status == Status.STALLED && change > 0.02 * error) {
      status = driver.attempt(NAME, this, 0.02 * error, stepsSoFar);
    }
    return status == Status.STALLED ? Status.CONVERGED : status;
  }

  private Answers.Entry outcome(Status status, double noise, double error) {
    if (box != null) {
      clip(box, u, u);
    }
    String doubt =
        !data.seesMean()
            ? "the mean of x was not measured, and its gradient cannot tell it; measure the zero frequency"
            : error > Trust.MOST_ERROR
                ? "x predicts held-out measurements poorly; measure more, or try another basis"
                : null;
    boolean doubted = status == Status.CONVERGED && doubt != null;
    int nonzeros =
        (int) Arrays.stream(factors.toArray()).filter(factor -> factor > 0 && factor < 1).count();
    return new Answers.Entry(
        doubted ? Status.STALLED : status,
        NAME,
        data.residual(u),
        nonzeros,
        false,
        noise,
        error,
        false,
        Optional.ofNullable(doubted ? doubt : null),
        List.of());
  }

  @Override
  public List<String> measures() {
    return List.of("change");
  }

  @Override
  public void step(double[] measures) {
    // With v = q − w:   u = argmin ‖Au − c‖²/ρ + ‖Du − v + w‖²
    vectors.combine(1, q, -2, w, image);
    d.applyAdjoint(image, pull);
    if (box != null) {
      vectors.combine(1, box.q, -2, box.w, spare);
      vectors.combine(1, pull, 1, spare, pull);
    }
    vectors.copy(u, previous);
    data.solve(pull, u);
    // q = α·Du + (1 − α)·v + w,   w = q·min(1, θ/‖q‖), which leaves v shrunk by θ
    d.apply(u, image);
    relax(image, q, w);
    measureGroups();
    vectors.map(VectorKernels.Unary.INVERSE_SQRT, factors, factors);
    vectors.scale(theta, factors, factors);
    vectors.zip(VectorKernels.Binary.MIN, factors, one, factors);
    vectors.zip(VectorKernels.Binary.MULTIPLY, byGroup(q), factors, byGroup(w));
    if (box != null) {
      relax(u, box.q, box.w);
      clip(box, box.q, spare);
      vectors.combine(1, box.q, -1, spare, box.w);
    }
    workspace.kernels(ReductionKernels.class).change(u, previous, figures);
    double[] sums = figures.toArray();
    change = measures[0] = Math.sqrt(sums[0] / Math.max(sums[1], Double.MIN_NORMAL));
  }

  private void relax(Block fresh, Block sum, Block multiplier) {
    vectors.combine(RELAXATION, fresh, 1 - RELAXATION, sum, sum);
    vectors.combine(1, sum, RELAXATION, multiplier, sum);
  }

  private void clip(Box bounds, Block x, Block out) {
    vectors.zip(VectorKernels.Binary.MAX, x, bounds.lower, out);
    vectors.zip(VectorKernels.Binary.MIN, out, bounds.upper, out);
  }

  /** A row for each place, across its directions, parts and right-hand sides. */
  private Block byGroup(Block coefficients) {
    return coefficients.reshape(n, coefficients.rows() / n);
  }

  /** Writes the squared norms of q's groups. */
  private void measureGroups() {
    vectors.zip(VectorKernels.Binary.MULTIPLY, q, q, image);
    Block squares = byGroup(image);
    vectors.copy(squares.column(0), factors);
    for (int k = 1; k < squares.columns(); k++) {
      vectors.combine(1, factors, 1, squares.column(k), factors);
    }
  }

  private double norm(Block v) {
    return Math.sqrt(Norms.ofColumns(workspace, ReductionKernels.Reduction.SUM_SQUARES, v)[0]);
  }
}
