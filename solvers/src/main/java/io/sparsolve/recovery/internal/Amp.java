package io.sparsolve.recovery.internal;

import io.sparsolve.Status;
import io.sparsolve.internal.driver.Iteration;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.ReductionKernels;
import io.sparsolve.internal.kernel.ThresholdKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.recovery.RecoveryMethod;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Approximate message passing (Donoho, Maleki and Montanari, 2009), with a learned {@link Prior},
 * on one right-hand side or a block of them. It needs an A whose entries look independent. On
 * another it soon diverges, and says so.
 */
final class Amp implements Iteration {
  static final String NAME = RecoveryMethod.AMP.toString();
  static final int MOST_STEPS = 300;

  /** A step takes about as much off the squared error as its own squared length. */
  private static final double SETTLED = 2e-3;

  /** Where steps shrink fast, the run ends once all that are left would add up to this. */
  private static final double LEFT_TO_GAIN = 0.03;

  /** Means below this many deviations of the noise are zeroed, so that Ax reads few columns. */
  private static final double NEGLIGIBLE = 0.1;

  /** From a good start, this many steps are often all that it takes. */
  private static final int FEW_STEPS = 3;

  private final Task task;
  private final VectorKernels vectors;
  private final Products products;
  private final Prior prior;
  private final Block x;
  private final Block previous;
  private final Block u;
  private final Block r;
  private final Block z;
  private final Block cells;
  private final double[] floors;
  private final double[] tau;
  private final double[] leastTau;
  private final double[] onsager;
  private final double[] gain;
  private final Workspace workspace;
  private final int rows;
  private int updates = 2;

  /** {@code floors} has the least variance of each column's noise. */
  Amp(Task task, Workspace workspace, Block c, double[] floors, double[] widths, long exactSteps) {
    this.task = task;
    this.workspace = workspace;
    this.floors = floors;
    vectors = task.vectors;
    rows = c.rows();
    int n = c.columns();
    products = new Products(task, workspace, c, exactSteps);
    prior = new Prior(workspace, task.goal, widths, n);
    x = workspace.zeros(widths.length, n);
    previous = workspace.block(widths.length, n);
    u = workspace.zeros(widths.length, n);
    r = workspace.zeros(widths.length, n);
    z = workspace.zeros(rows, n);
    cells = workspace.block(1, n);
    tau = new double[n];
    leastTau = new double[n];
    onsager = new double[n];
    gain = new double[n];
    Arrays.fill(leastTau, Double.POSITIVE_INFINITY);
    Arrays.fill(gain, Double.POSITIVE_INFINITY);
  }

  /** For independent entries and c = Ax, ‖Aᵀc‖² is 1 + s/t. Columns that are alike raise it. */
  static boolean looksSuited(Task task) {
    double expected = 1 + (double) task.sensing.liveColumns().length / task.sensing.rows();
    // Where most entries are zero, a row does not average over many unknowns.
    return task.sensing.zeroShare() < 0.75
        && task.sensing.liveColumns().length > 0
        && Math.pow(task.norm(task.targetCorrelation()), 2) < 1.25 * expected;
  }

  static Finding find(Task task, SparseFit start, double[] widths, long steps) {
    try (Workspace workspace = task.workspace.scope()) {
      boolean isClose = start.size() > 0 && start.residual() < 0.05;
      long exactSteps = !task.sensing.isLarge() ? steps : isClose ? FEW_STEPS : 0;
      Amp run =
          new Amp(
              task, workspace, task.c, new double[] {task.goal.leastNoise()}, widths, exactSteps);
      if (start.size() > 0) {
        run.startFrom(start);
      }
      return run.finding(0, task.driver.attempt(NAME, run, task.goal.supportTolerance(), steps));
    }
  }

  private void startFrom(SparseFit start) {
    task.put(start.support(), start.values(), x);
    products.anchorAt(x, task.residualOf(start));
    // The prior has a long way to go before it describes such a start.
    updates = 5;
  }

  /** Returns what one column has come to. */
  Finding finding(int j, Status status) {
    if (status == Status.DIVERGED) {
      return new Finding(NAME, status, new int[0], null);
    }
    // Twice the Bethe free energy.
    double surprise =
        tau[j] == 0
            ? Double.NaN
            : rows * (Math.log(tau[j]) - 2 * onsager[j])
                - 2 * prior.logEvidence(j)
                - task.squaredDistance(r.column(j), x.column(j)) / tau[j]
                + Prior.PENALTY;
    double noise = tau[j] * Math.max(1 - onsager[j], 0.01);
    return Finding.of(
        task, NAME, status, x.column(j).toArray(), u.column(j).toArray(), surprise, noise);
  }

  @Override
  public List<String> measures() {
    return List.of("residual", "gain");
  }

  @Override
  public void step(double[] measures) {
    // z = c − Ax + b·z,   τ = ‖z‖²/t
    cells.write(onsager);
    vectors.zip(VectorKernels.Binary.MULTIPLY, z, cells, z);
    products.advance(x, Math.sqrt(rows * tau[0]), z, r);
    double[] squares = squares(z);
    for (int j = 0; j < tau.length; j++) {
      tau[j] = Math.max(squares[j] / rows, floors[j]);
      leastTau[j] = Math.min(leastTau[j], tau[j]);
    }
    // x = E[x | x + Aᵀz],   b = Σu/(τt)
    vectors.combine(1, r, 1, x, r);
    vectors.copy(x, previous);
    cells.write(tau);
    for (int i = 0; i < updates; i++) {
      prior.denoise(r, cells, x, u);
    }
    updates = tau.length == 1 ? 2 : 1;
    if (products.gainFromZeros()) {
      workspace
          .kernels(ThresholdKernels.class)
          .hard(x, NEGLIGIBLE * NEGLIGIBLE / 2, cells, false, x);
    }
    vectors.combine(1, x, -1, previous, previous);
    double[] steps = squares(previous);
    measures[0] = 0;
    measures[1] = 0;
    for (int j = 0; j < tau.length; j++) {
      onsager[j] = prior.uncertainty(j) / (tau[j] * rows);
      gain[j] = steps[j] / Math.max(prior.uncertainty(j), Double.MIN_NORMAL);
      // A column that has settled does not hold up the others.
      measures[0] =
          Math.max(measures[0], tau.length > 1 && hasSettled(j) ? 0 : Math.sqrt(squares[j]));
      measures[1] = Math.max(measures[1], gain[j]);
    }
  }

  private double[] squares(Block block) {
    workspace
        .kernels(ReductionKernels.class)
        .reduce(ReductionKernels.Reduction.SUM_SQUARES, block, cells);
    return cells.toArray();
  }

  /** Each step's squared length is about b times that of the last. */
  boolean hasSettled(int j) {
    double b = onsager[j];
    return gain[j] < SETTLED
        || (b < 1 && gain[j] * b < LEFT_TO_GAIN * (1 - b) * (1 - b) && gain[j] < 1);
  }

  @Override
  public boolean stalled() {
    return IntStream.range(0, tau.length).allMatch(this::hasSettled);
  }

  @Override
  public boolean diverged() {
    return IntStream.range(0, tau.length).anyMatch(j -> tau[j] > 2 * leastTau[j]);
  }
}
