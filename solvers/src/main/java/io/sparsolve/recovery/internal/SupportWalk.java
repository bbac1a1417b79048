package io.sparsolve.recovery.internal;

import io.sparsolve.Precision;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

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
  private final int[][] groups;
  private final double[] rarity;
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
    groups = task.sensing.groups().partition(columns);
    rarity =
        Arrays.stream(groups)
            .mapToDouble(
                group -> Math.max(task.sensing.groups().rarity(columns[group[0]]), Groups.CERTAIN))
            .toArray();
    inclusion = new double[groups.length];
    rows = task.sensing.rows();
    mostNonzeros = task.goal.options().sparsity().orElse(rows);
    random = new SplittableRandom(task.driver.settings().seed());
    int[] support =
        Arrays.stream(task.sensing.groups().closed(start.support()))
            .map(j -> Arrays.binarySearch(columns, j))
            .filter(k -> k >= 0)
            .toArray();
    // A first ridge from the residual alone, since a poor fit's amplitudes can be wild.
    double width = Arrays.stream(support).mapToDouble(j -> widths[j]).average().orElse(1);
    double variance = start.residual() * start.residual() / Math.max(1, rows - start.size());
    state = restart(support, variance * Math.max(1, start.size()) * width);
  }

  /** A sign is kept for one unknown at a time, and a group's members are weighed one by one. */
  static boolean isPossible(Task task, SparseFit start) {
    Groups groups = task.sensing.groups();
    return Candidates.count(task.sensing, groups.closed(start.support()).length) > 0
        && groups.areSmallAndOrthogonal()
        && (!task.goal.nonNegative() || groups.members.length == groups.rarities().length);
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
      for (int g = 0; g < groups.length; g++) {
        flip(g);
      }
      for (int g :
          IntStream.range(0, groups.length).filter(k -> state.holds(groups[k][0])).toArray()) {
        relocate(g);
      }
      state.work += (4L * state.size() + 100) * columns.length;
      if (surprise() < leastSurprise) {
        leastSurprise = surprise();
        likeliest = state.support();
      }
      afterEach.run();
    }
  }

  /** Draws whether a group is in the support, given all the others. */
  private void flip(int g) {
    int[] group = groups[g];
    boolean held = state.holds(group[0]);
    int others = state.size() - (held ? group.length : 0);
    double chosen = (double) others / group.length;
    double choices = task.sensing.groups().choices(task.sensing.liveColumns().length);
    double odds =
        (task.goal.nonNegative() ? 2 : 1)
            * (chosen + 1)
            / (Math.max(1, choices - chosen) * rarity[g]);
    double gain = 0;
    for (int j : group) {
      double pivot = held ? -1 / state.pivot[j] : state.pivot[j];
      double pull = held ? state.pull[j] * pivot : state.pull[j];
      if (others + group.length > mostNonzeros || (task.goal.nonNegative() && pull <= 0)) {
        return;
      }
      odds *= Math.sqrt(state.ridge[j] / pivot);
      gain += pull * pull / (2 * noise * pivot);
    }
    double chance = odds / (odds + Math.exp(-gain));
    boolean changes = (random.nextDouble() < chance) != held;
    boolean allowed =
        ((held ? chance > 0.999 : chance < 0.001) && !changes) || keepsSigns(group[0]);
    inclusion[g] += allowed ? chance : held ? 1 : 0;
    if (changes && allowed) {
      Arrays.stream(group).forEach(held ? state::drop : state::add);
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

  /** Draws a new place for one group, among its own and all of its size that are free. */
  private void relocate(int from) {
    int[] own = groups[from];
    double[] pivots = state.pivot.clone();
    double[] pulls = state.pull.clone();
    // The largest of the logarithms, each with Gumbel noise added, is a draw by their weights.
    double top = gumbel() - Math.log(rarity[from]);
    for (int m : own) {
      double[] row = state.rows.get(state.placeOf(m));
      double pivot = -1 / state.pivot[m];
      double pull = state.pull[m] * pivot;
      top += pull * pull / (2 * noise * pivot) + Math.log(state.ridge[m] / pivot) / 2;
      for (int j = 0; j < row.length; j++) {
        pivots[j] += row[j] * row[j] * pivot;
        pulls[j] += row[j] * pull;
      }
    }
    int chosen = from;
    for (int g = 0; g < groups.length; g++) {
      int[] group = groups[g];
      double weight = 0;
      for (int j : group) {
        weight += pulls[j] * pulls[j] / (2 * noise * pivots[j]);
      }
      if (weight > top + NEGLIGIBLE / 2
          && group.length == own.length
          && !state.holds(group[0])
          && (pulls[group[0]] > 0 || !task.goal.nonNegative())) {
        for (int j : group) {
          weight += Math.log(state.ridge[j] / pivots[j]) / 2;
        }
        state.work += 50;
        weight += weight > top + NEGLIGIBLE / 2 ? gumbel() - Math.log(rarity[g]) : 0;
        chosen = weight > top ? g : chosen;
        top = Math.max(top, weight);
      }
    }
    if (chosen != from) {
      Arrays.stream(own).forEach(state::drop);
      Arrays.stream(keepsSigns(groups[chosen][0]) ? groups[chosen] : own).forEach(state::add);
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
        + task.goal.places(Arrays.stream(state.support()).map(j -> columns[j]).toArray())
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
