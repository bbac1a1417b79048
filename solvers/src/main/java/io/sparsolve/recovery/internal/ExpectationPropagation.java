package io.sparsolve.recovery.internal;

import io.sparsolve.Status;
import io.sparsolve.internal.driver.Iteration;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.recovery.RecoveryMethod;
import java.util.Arrays;
import java.util.List;

/**
 * Expectation propagation (Minka, 2001; Braunstein and others, 2020), with a learned {@link Prior}
 * and noise. It is vector AMP with a variance for each unknown. That costs a factorisation in every
 * step, and lets it tell apart columns that are nearly parallel.
 */
final class ExpectationPropagation implements Iteration {
  static final String NAME = RecoveryMethod.EP.toString();
  static final int MOST_STEPS = 150;

  private static final double DAMPING = 0.2;
  private static final double SETTLED = 1e-4;

  private final Task task;
  private final GaussianPosterior linear;
  private final Prior prior;
  private final NoiseLevel noise;
  private final double[] widths;
  private final double[] centres;
  private final double[] variances;
  private final Block seen;
  private final Block blur;
  private final Block mean;
  private final Block variance;
  private double[] x;
  private double[] u;
  private double gain = 1;
  private double surprise = Double.NaN;

  private ExpectationPropagation(Task task, Workspace workspace, int[] columns, double[] all) {
    this.task = task;
    int n = columns.length;
    widths = Arrays.stream(columns).mapToDouble(j -> all[j]).toArray();
    linear = new GaussianPosterior(task, workspace, columns);
    prior = new Prior(workspace, task.goal, widths, 1, task.sensing.groups().among(columns));
    noise = new NoiseLevel(task.goal);
    centres = new double[n];
    double start = prior.variance();
    variances = Arrays.stream(widths).map(width -> width * start).toArray();
    seen = workspace.block(n, 1);
    blur = workspace.block(n, 1);
    mean = workspace.block(n, 1);
    variance = workspace.block(n, 1);
    x = new double[n];
    u = new double[n];
  }

  /** Returns how many columns a step factorises, or 0 if it cannot run. Copies share a factor. */
  static int columns(Sensing sensing, int support) {
    int copies = sensing.groups().copies();
    int each = sensing.liveColumns().length / copies;
    return copies == 1
        ? Candidates.count(sensing, support)
        : each <= 2 * Candidates.MOST && sensing.canGather(1) ? each : 0;
  }

  /** Returns the work of one step on this many columns, in the units of {@link Budget}. */
  static double work(Sensing sensing, int columns) {
    double rows = Math.min(sensing.rows() / sensing.groups().copies(), columns);
    return Budget.ofProducts(rows * rows * (columns + rows / 6)) + 6 * rows * columns;
  }

  static Finding find(Task task, int[] columns, double[] widths, long steps) {
    try (Workspace workspace = task.workspace.scope()) {
      ExpectationPropagation run = new ExpectationPropagation(task, workspace, columns, widths);
      Status status = task.driver.attempt(NAME, run, task.goal.supportTolerance(), steps);
      int s = task.sensing.columns();
      double[] x = new SparseFit(columns, run.x, 0).dense(s);
      double[] u = new SparseFit(columns, run.u, 0).dense(s);
      Finding found = Finding.of(task, NAME, status, x, u, run.surprise, run.noise.variance());
      // The evidence is that of a fixed point, and leaves out the choice of any candidates.
      boolean whole = columns.length == task.sensing.liveColumns().length;
      return whole && run.gain < 100 * SETTLED ? found : found.withoutPosterior();
    }
  }

  @Override
  public List<String> measures() {
    return List.of("uncertainty", "gain");
  }

  @Override
  public void step(double[] measures) {
    // Each unknown's own Gaussian is taken out of the joint one: r = m + g/S, τ = 1/S − v.
    GaussianPosterior.Solution joint = linear.solve(centres, variances, noise.variance());
    int n = centres.length;
    double[] r = new double[n];
    double[] tau = new double[n];
    double fitted = 0;
    surprise = joint.surprise() + Prior.PENALTY;
    for (int i = 0; i < n; i++) {
      double precision = joint.precisions()[i];
      r[i] = centres[i] + joint.pulls()[i] / precision;
      tau[i] = Math.max(1 / precision - variances[i], linear.resolution() / precision);
      fitted += variances[i] * precision;
      surprise += Math.log(tau[i] * precision) - Math.pow(joint.pulls()[i], 2) / precision;
    }
    seen.write(r);
    blur.write(tau);
    prior.denoise(seen, blur, mean, variance);
    surprise -= 2 * prior.logEvidence(0);
    double[] previous = x;
    x = mean.toArray();
    u = variance.toArray();

    // It is put back so that the mean and variance are those under the true prior.
    double change = 0;
    double widest = prior.widest();
    double[] shared = overCopies(u);
    double[] squares = overCopies(Arrays.stream(x).map(v -> v * v).toArray());
    for (int i = 0; i < n; i++) {
      double wanted =
          Math.max(
              1 / Math.max(shared[i], 1e-8 * tau[i]) - 1 / tau[i],
              1 / (widths[i] * widest + squares[i]));
      double pull = x[i] * wanted + (x[i] - r[i]) / tau[i];
      double precision = (1 - DAMPING) / variances[i] + DAMPING * wanted;
      centres[i] = ((1 - DAMPING) * centres[i] / variances[i] + DAMPING * pull) / precision;
      variances[i] = 1 / precision;
      change += (x[i] - previous[i]) * (x[i] - previous[i]);
    }
    double moved = noise.learn(joint.misfit(), task.sensing.rows() - fitted);

    double uncertainty = Math.max(prior.uncertainty(0), Double.MIN_NORMAL);
    gain = Math.max(change / uncertainty, moved * moved);
    measures[0] = Math.sqrt(uncertainty);
    measures[1] = gain;
  }

  @Override
  public boolean stalled() {
    return gain < SETTLED;
  }

  /** Copies of one unknown get their mean, which keeps their variances equal. */
  private double[] overCopies(double[] values) {
    int copies = task.sensing.groups().copies();
    int each = values.length / copies;
    double[] means = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      means[i % each] += values[i] / copies;
    }
    Arrays.setAll(means, i -> means[i % each]);
    return means;
  }
}
