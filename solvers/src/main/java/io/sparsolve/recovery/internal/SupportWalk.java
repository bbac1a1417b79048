package io.sparsolve.recovery.internal;

import io.sparsolve.Precision;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Samples supports by Gibbs's method, under a prior of a spike and one Gaussian. Where columns are
 * alike, it finds better supports than a greedy search, and how far the plausible ones disagree is
 * the measure of the error. It works on the host, on the Gram matrix of the {@link Candidates}.
 */
final class SupportWalk {
  /** The posterior, and the likeliest support that the walk met. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed once made.
  record Survey(Posterior posterior, int[] likeliest) {}

  private static final int MOST_SWEEPS = 300;
  private static final int LEAST_SWEEPS = 4;

  /** The walk is restarted this often, to refit the prior and to shed rounding errors. */
  private static final int SETTLING_ROUNDS = 3;

  /** A move this far below another, in logarithm, is never taken. */
  private static final double NEGLIGIBLE = -25;

  private final Task task;
  private final int[] columns;
  private final double[][] gram;
  private final double[] correlations;
  private final double[] widths;
  private final double[] inclusion;
  private final int rows;
  private final int mostNonzeros;
  private final SplittableRandom random;
  private SweptGram state;
  private double noise;
  private double leastSurprise = Double.POSITIVE_INFINITY;
  private int[] likeliest = {};

  private SupportWalk(Task task, SparseFit start, double[] allWidths) {
    this.task = task;
    columns = Candidates.around(task, start);
    gram = task.sensing.gram(columns);
    double[] all = task.targetCorrelation().toArray();
    correlations = Arrays.stream(columns).mapToDouble(j -> all[j]).toArray();
    widths = Arrays.stream(columns).mapToDouble(j -> allWidths[j]).toArray();
    inclusion = new double[columns.length];
    rows = task.sensing.rows();
    mostNonzeros = task.goal.options().sparsity().orElse(rows);
    random = new SplittableRandom(task.driver.settings().seed());
    int[] support =
        Arrays.stream(start.support()).map(j -> Arrays.binarySearch(columns, j)).toArray();
    // A first ridge from the residual alone, since a poor fit's amplitudes can be wild.
    double width = Arrays.stream(support).mapToDouble(j -> widths[j]).average().orElse(1);
    double variance = start.residual() * start.residual() / Math.max(1, rows - start.size());
    state = restart(support, variance * Math.max(1, start.size()) * width);
  }

  /** The Gram matrix cannot resolve a squared residual, or a ridge, below this. */
  static double resolution(Task task) {
    return task.workspace.precision() == Precision.F64 ? 1e-12 : 1e-6;
  }

  /** Walks from a fit for about this much work, in the units of {@link Budget}. */
  static Survey from(Task task, String method, SparseFit start, double[] widths, double work) {
    SupportWalk walk = new SupportWalk(task, start, widths);
    for (int round = 0; round < SETTLING_ROUNDS; round++) {
      walk.sweeps(0.1, work, () -> {});
      walk.state = walk.restart(walk.state.support(), walk.learnedRidge());
    }
    Moments moments = walk.new Moments();
    Arrays.fill(walk.inclusion, 0);
    walk.sweeps(0.7, work, moments::add);
    return new Survey(
        moments.posterior(method),
        Arrays.stream(walk.likeliest).map(j -> walk.columns[j]).toArray());
  }

  private SweptGram restart(int[] support, double ridge) {
    double floor = resolution(task);
    SweptGram fresh =
        new SweptGram(
            gram,
            correlations,
            Arrays.stream(widths).map(w -> Math.max(ridge / w, floor)).toArray());
    for (int k = 0; k < support.length && task.driver.interruption() == null; k++) {
      fresh.add(support[k]);
    }
    while (task.goal.nonNegative()) {
      int worst = -1;
      for (int j : fresh.support()) {
        worst = fresh.pull[j] < (worst < 0 ? 0 : fresh.pull[worst]) ? j : worst;
      }
      if (worst < 0) {
        break;
      }
      fresh.drop(worst);
    }
    fresh.work = 0;
    return fresh;
  }

  /** σ² over the amplitudes' variance, each by MacKay's update. */
  private double learnedRidge() {
    double fitted = 0;
    double power = 0;
    double penalty = 0;
    double width = Arrays.stream(widths).max().orElseThrow();
    for (int j : state.support()) {
      fitted += 1 + state.ridge[j] * state.pivot[j];
      power += state.pull[j] * state.pull[j] / widths[j];
      penalty += state.pull[j] * state.pull[j] * state.ridge[j];
    }
    double variance =
        Math.max((state.objective - penalty) / Math.max(1, rows - fitted), task.goal.leastNoise());
    // Amplitudes below the noise could not be told from it.
    return power > 0 ? Math.min(width, variance * fitted / power) : 0.1 * width;
  }

  private void sweeps(double share, double work, Runnable afterEach) {
    for (int done = 0;
        done == 0
            || (done < share * MOST_SWEEPS
                && (done < share * LEAST_SWEEPS || state.work < share * work)
                && task.driver.interruption() == null);
        done++) {
      double jitter = Math.exp(random.nextGaussian() * Math.sqrt(2.0 / rows));
      noise = Math.max(variance() * jitter, task.goal.leastNoise());
      for (int j = 0; j < columns.length; j++) {
        flip(j);
      }
      for (int j : state.support()) {
        relocate(j);
      }
      state.work += (4L * state.size() + 100) * columns.length;
      if (surprise() < leastSurprise) {
        leastSurprise = surprise();
        likeliest = state.support();
      }
      afterEach.run();
    }
  }

  /** Draws whether a column is in the support, given all the others. */
  private void flip(int j) {
    boolean held = state.holds(j);
    int others = state.size() - (held ? 1 : 0);
    double pivot = held ? -1 / state.pivot[j] : state.pivot[j];
    double pull = held ? state.pull[j] * pivot : state.pull[j];
    if (others == mostNonzeros || (task.goal.nonNegative() && pull <= 0)) {
      return;
    }
    double odds =
        (task.goal.nonNegative() ? 2 : 1)
            * (others + 1.0)
            / (task.sensing.liveColumns().length - others)
            * Math.sqrt(state.ridge[j] / pivot);
    double chance = odds / (odds + Math.exp(-pull * pull / (2 * noise * pivot)));
    boolean changes = (random.nextDouble() < chance) != held;
    boolean allowed = (held ? chance > 0.999 : chance < 0.001) && !changes || keepsSigns(j);
    inclusion[j] += allowed ? chance : held ? 1 : 0;
    if (changes && allowed) {
      if (held) {
        state.drop(j);
      } else {
        state.add(j);
      }
    }
  }

  /** Says whether the other amplitudes stay allowed when this column joins or leaves. */
  private boolean keepsSigns(int j) {
    for (int k = 0; task.goal.nonNegative() && k < state.size(); k++) {
      int member = state.members[k];
      if (member != j
          && state.pull[member] < state.rows.get(k)[j] * state.pull[j] / state.pivot[j]) {
        return false;
      }
    }
    return true;
  }

  /** Draws a new place for one amplitude, among its own and all that are free. */
  private void relocate(int from) {
    double[] row = state.rows.get(state.placeOf(from));
    double ownPivot = -1 / state.pivot[from];
    double ownPull = state.pull[from] * ownPivot;
    double own = ownPull * ownPull / (2 * noise * ownPivot);
    int chosen = from;
    // The largest of the logarithms, each with Gumbel noise added, is a draw by their weights.
    double top = own + Math.log(state.ridge[from] / ownPivot) / 2 + gumbel();
    for (int j = 0; j < row.length; j++) {
      double pivot = state.pivot[j] + row[j] * row[j] * ownPivot;
      double pull = state.pull[j] + row[j] * ownPull;
      if (pull * pull > (top + NEGLIGIBLE / 2) * 2 * noise * pivot
          && !state.holds(j)
          && (pull > 0 || !task.goal.nonNegative())) {
        double weight = pull * pull / (2 * noise * pivot) + Math.log(state.ridge[j] / pivot) / 2;
        state.work += 50;
        if (weight > top + NEGLIGIBLE / 2) {
          weight += gumbel();
          chosen = weight > top ? j : chosen;
          top = Math.max(top, weight);
        }
      }
    }
    if (chosen != from) {
      state.drop(from);
      state.add(keepsSigns(chosen) ? chosen : from);
    }
  }

  private double gumbel() {
    return -Math.log(random.nextExponential());
  }

  private double variance() {
    return Math.max(Math.max(state.objective, resolution(task)) / rows, task.goal.leastNoise());
  }

  private double surprise() {
    return rows * (Math.log(variance()) - 1)
        + Math.max(state.objective, 0) / variance()
        + state.logGain
        + task.goal.places(state.size())
        - (task.goal.nonNegative() ? 2 * Math.log(2) * state.size() : 0);
  }

  /** Running moments of the samples, by Welford's method. */
  private final class Moments {
    private final double[] mean = new double[columns.length];
    private final double[] squares = new double[columns.length];
    private final List<Posterior.Case> draws = new ArrayList<>();
    private double surprises;
    private double noises;
    private int count;

    void add() {
      count++;
      surprises += surprise();
      noises += variance();
      int[] support = state.support();
      double[] values = new double[support.length];
      double spread = 0;
      for (int k = 0; k < support.length; k++) {
        int j = support[k];
        support[k] = columns[j];
        values[k] = state.pull[j];
        spread -= variance() * state.pivot[j] * Math.pow(task.sensing.unit(columns[j]), 2);
      }
      draws.add(new Posterior.Case(1, new SparseFit(support, values, Double.NaN), spread));
      for (int j = 0; j < mean.length; j++) {
        double x = state.holds(j) ? state.pull[j] : 0;
        double step = x - mean[j];
        mean[j] += step / count;
        squares[j] += step * (x - mean[j]) - (state.holds(j) ? variance() * state.pivot[j] : 0);
      }
    }

    /** The evidence is the samples' mean plus their entropy, taken column by column. */
    Posterior posterior(String method) {
      double entropy = 0;
      for (double sum : inclusion) {
        double p = sum / count;
        entropy -= p > 0 && p < 1 ? p * Math.log(p) + (1 - p) * Math.log1p(-p) : 0;
      }
      int s = task.sensing.columns();
      double spread = Posterior.spreadOf(task.sensing, new SparseFit(columns, squares, 0).dense(s));
      return new Posterior(
          method,
          new SparseFit(columns, mean, 0).dense(s),
          spread / count,
          Math.min(leastSurprise, surprises / count - 2 * entropy),
          noises / count,
          draws.stream()
              .map(one -> new Posterior.Case(1.0 / count, one.centre(), one.spread()))
              .toList());
    }
  }
}
