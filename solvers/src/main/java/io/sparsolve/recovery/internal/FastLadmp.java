package io.sparsolve.recovery.internal;

import io.sparsolve.Status;
import io.sparsolve.internal.driver.Iteration;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.ThresholdKernels;
import io.sparsolve.internal.operator.Operator;
import io.sparsolve.ladmp.internal.Readings;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * F-LADMP (section 4.1 of the paper): LADMP until the support has settled, then least squares on
 * it.
 *
 * <p>μ grows just fast enough to hold the threshold a little above the noise in the gradient, which
 * is ‖r‖/√t. So x cannot turn dense, and the run stalls where c has noise of its own. On a large
 * dense matrix the steps use a working set of columns, which one pass over A renews whenever it has
 * nothing more to give.
 */
final class FastLadmp implements Iteration {
  static final String NAME = "f-ladmp";

  /** The residual at which the paper finds the support settled. */
  private static final double SETTLED = 1e-4;

  /** The threshold falls by at most this factor in a step. */
  private static final double STEEPEST_FALL = 3;

  /** Once a step moves x by less than this share of the residual, its working set is used up. */
  private static final double USED_UP = 0.2;

  /**
   * The threshold falls with the residual, so columns this many deviations below it may yet join.
   */
  private static final double SCREENING_SLACK = 0.4;

  /** Steps allowed without a gain of 3%. */
  private static final int PATIENCE = 8;

  /** Below this many entries A stays in cache, and copying columns does not pay. */
  private static final long WORTH_SCREENING = 1 << 22;

  private final Task task;

  /** Whether to give up once a working set takes under 30% off the residual. */
  private final boolean impatient;

  private final Block g;
  private final Block r;
  private final Block cut;
  private @Nullable WorkingSet workingSet;
  private HardThresholding block;

  /** The threshold in deviations of the gradient's noise. */
  private double margin;

  private double threshold;
  private double residual = 1;
  private double bestResidual = 1;
  private double residualBeforeSet = 1;
  private double nonzeros;
  private int stepsWithoutGain;
  private int stepsOnSet;
  private boolean usedUp;

  private FastLadmp(Task task, Workspace workspace, SparseFit start, boolean impatient) {
    this.task = task;
    this.impatient = impatient;
    Sensing sensing = task.sensing;
    g = workspace.block(sensing.columns(), 1);
    r = workspace.block(sensing.rows(), 1);
    cut = workspace.block(1, 1);
    // This lets at most about t/150 of the s columns through by chance, or t/100 when impatient.
    double aspect = Math.max(1, (double) sensing.columns() / sensing.rows());
    margin = Math.sqrt(2 * Math.log((impatient ? 25 : 40) * aspect));
    if (start.size() > 0) {
      workingSet = new WorkingSet(task, null, new int[0], start.support());
      Block x = workspace.vector(start.values());
      workingSet.operator().apply(x, r);
      residual = bestResidual = start.residual();
      threshold = margin * gradientNoise();
      block = renew(r, x);
      return;
    }
    task.correlateTarget(g);
    double peak = Math.max(task.largestMagnitude(g), sensing.rounding());
    // A head start is handed Aᵀc over all the rows, which has less noise than its own would.
    double noise = 1 / Math.sqrt(sensing.measuredRows());
    threshold = Math.clamp(margin * noise, impatient ? 0 : 0.25 * peak, 0.6 * peak);
    block =
        screens(sensing) || impatient
            ? screen(SparseFit.EMPTY, noise)
            : begin(workspace, sensing.operator(), workspace.zeros(sensing.columns(), 1));
  }

  static boolean screens(Sensing sensing) {
    return sensing.isDense() && sensing.operator().cost() >= WORTH_SCREENING;
  }

  static Estimate solve(Task task, double noiseNorm) {
    Estimate early = screens(task.sensing) ? onFirstRows(task, noiseNorm) : null;
    if (early != null && (early.exact() || early.wasStopped())) {
      return early;
    }
    return run(task, noiseNorm, early == null ? SparseFit.EMPTY : early.fit(), false);
  }

  static @Nullable Estimate onFirstRows(Task task, double noiseNorm) {
    return HeadStart.find(task, head -> run(head, noiseNorm, SparseFit.EMPTY, true));
  }

  private static Estimate run(Task task, double noiseNorm, SparseFit start, boolean impatient) {
    try (Workspace workspace = task.workspace.scope()) {
      FastLadmp run = new FastLadmp(task, workspace, start, impatient);
      try {
        return run.solve(Math.max(task.goal.tolerance(), noiseNorm));
      } finally {
        if (run.workingSet != null) {
          run.workingSet.close();
        }
      }
    }
  }

  private Estimate solve(double tolerance) {
    // An amplitude below the level may be missed, and the run then goes on to a lower one. Least
    // squares is tried early where it costs less than a step, or can complete the support itself.
    double stride = task.sensing.isDense() ? Math.sqrt(SETTLED) : SETTLED;
    for (double level = Math.max(stride, tolerance);
        ;
        level = Math.max(level * stride, tolerance)) {
      Status status = task.driver.run(NAME, this, level, 1000);
      SparseFit fit = residual < 1 ? task.download(block.x(), residual) : SparseFit.EMPTY;
      if (status != Status.CONVERGED) {
        return new Estimate(inColumnsOfA(fit), NAME, status, false);
      }
      Operator source = workingSet == null ? task.sensing.operator() : workingSet.operator();
      fit =
          workingSet != null && Completion.isPossible(task, fit.size())
              ? Completion.of(
                  task, source, fit.support(), workingSet.columnsOfA(fit.support()), tolerance)
              : inColumnsOfA(Refit.of(task, source, fit.support()));
      if (fit.residual() <= tolerance || level == tolerance) {
        Status end = fit.residual() <= tolerance ? status : Status.STALLED;
        return new Estimate(fit, NAME, end, Refit.isExact(task, fit));
      }
    }
  }

  @Override
  public List<String> measures() {
    return List.of("residual", "change", "nonzeros");
  }

  @Override
  public void step(double[] measures) {
    if (workingSet != null && usedUp) {
      block = renew(block.variable().image(), block.x());
    }
    Readings readings = block.splitting().step();

    residual = readings.residual();
    nonzeros = readings.nonzeros(0);
    stepsWithoutGain = residual < 0.97 * bestResidual ? 0 : stepsWithoutGain + 1;
    bestResidual = stepsWithoutGain == 0 ? residual : bestResidual;
    if (stepsWithoutGain == PATIENCE / 2
        && residual > 0.1
        && 4 * nonzeros < task.sensing.rows()
        && workingSet == null) {
      // So much is unexplained that it is unlikely to be noise: let weaker columns in.
      margin *= 0.85;
      stepsWithoutGain = margin > 1 ? 0 : stepsWithoutGain;
    }
    // μ⁺ = ν·μ, where the threshold falls by √ν
    double floor = margin * gradientNoise();
    boolean still = readings.change(0) < USED_UP * residual && threshold < 1.5 * floor;
    usedUp = ++stepsOnSet >= (stepsWithoutGain == 0 ? 2 : PATIENCE / 2) && still;
    if (floor < threshold) {
      threshold = Math.max(floor, threshold / STEEPEST_FALL);
      block.setThreshold(threshold);
    }
    measures[0] = residual;
    measures[1] = readings.relativeChange(0);
    measures[2] = nonzeros;
  }

  @Override
  public boolean stalled() {
    return (impatient && usedUp && residual > 0.7 * residualBeforeSet)
        || stepsWithoutGain >= PATIENCE
        || residual > 2
        || nonzeros > task.sensing.mostNonzeros();
  }

  private double gradientNoise() {
    return residual / Math.sqrt(task.sensing.rows());
  }

  /** g = Aᵀ(c − Ax), which is the one pass over A, and then a new working set. */
  private HardThresholding renew(Block image, Block x) {
    task.vectors.combine(1, task.c, -1, image, r);
    task.correlate(r, g);
    residualBeforeSet = residual;
    return screen(task.download(x, residual), gradientNoise());
  }

  /** Makes a working set of the support of x, and the columns that g says might join it. */
  private HardThresholding screen(SparseFit x, double noise) {
    task.put(inColumnsOfA(x).support(), new double[x.size()], g);

    task.vectors.fill(Math.pow((margin - SCREENING_SLACK) * noise, 2), cut);
    task.workspace.kernels(ThresholdKernels.class).hard(g, 0.5, cut, false, g);
    int most =
        Math.max(1, Math.min(task.sensing.rows(), task.sensing.columns()) / (impatient ? 4 : 8));
    WorkingSet next =
        new WorkingSet(task, workingSet, x.support(), task.largest(g, most).support());
    if (workingSet != null) {
      workingSet.close();
    }
    workingSet = next;
    Block start = next.workspace().block(next.operator().columns(), 1);
    start.write(Arrays.copyOf(x.values(), start.rows()));
    return begin(next.workspace(), next.operator(), start);
  }

  private HardThresholding begin(Workspace workspace, Operator a, Block start) {
    stepsOnSet = 0;
    return new HardThresholding(
        workspace,
        a,
        task.c,
        start,
        HardThresholding.Tuning.FAST,
        threshold,
        task.goal.nonNegative());
  }

  private SparseFit inColumnsOfA(SparseFit fit) {
    return workingSet == null
        ? fit
        : new SparseFit(workingSet.columnsOfA(fit.support()), fit.values(), fit.residual());
  }
}
