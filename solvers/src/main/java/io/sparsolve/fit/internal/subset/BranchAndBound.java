package io.sparsolve.fit.internal.subset;

import io.sparsolve.fit.internal.objective.Regulariser;
import io.sparsolve.internal.driver.Driver;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The exact search of Furnival and Wilson (1974), on a tree that drops one feature at a time. No
 * subset fits better than a set that holds it, which rules out whole branches. The features that
 * matter most come first, so that the largest branches are those without them.
 */
final class BranchAndBound {
  /**
   * What fitting a set shows.
   *
   * @param value the least loss plus ridge, or a lower bound on it
   * @param dropCosts what leaving out each feature would add
   * @param exactCosts whether those are exact, and so bound the branches, or only rank them
   * @param work the multiplications that the fit took
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Bound(double value, double[] dropCosts, boolean exactCosts, double work) {}

  private final Function<int[], Bound> fits;
  private final Driver driver;
  private double budget;
  private double charge;
  private int most;
  private double toBeat;
  private double slack;
  private int[] best = {};

  /** The budget, in multiplications, is shared by all searches. */
  BranchAndBound(Function<int[], Bound> fits, double budget, Driver driver) {
    this.fits = fits;
    this.budget = budget;
    this.driver = driver;
  }

  /**
   * Returns the best subset that it finds, which is the incumbent unless one gains over the slack.
   */
  int[] search(int[] features, Subset incumbent, Regulariser penalty, double slack) {
    this.slack = slack;
    charge = penalty.weight();
    most = penalty.mostNonzeros();
    best = incumbent.features();
    toBeat = incumbent.cost(penalty) - slack;
    explore(features, 0);
    return best;
  }

  /** Says whether every search so far ran to its end. */
  boolean isComplete() {
    return budget >= 0;
  }

  /** Searches the subsets of a set that hold its first {@code forced} features. */
  private void explore(int[] all, int forced) {
    budget = driver.interruption() == null ? budget : -1;
    if (budget < 0) {
      return;
    }
    int[] set = forced == most ? Arrays.copyOf(all, most) : all;
    Bound bound = fits.apply(set);
    budget -= bound.work();
    if (set.length <= most && bound.value() + charge * set.length < toBeat) {
      best = set;
      toBeat = bound.value() + charge * set.length - slack;
    }
    double[] costs = bound.dropCosts();
    int[] order =
        IntStream.concat(
                IntStream.range(0, forced),
                IntStream.range(forced, set.length)
                    .boxed()
                    .sorted(Comparator.comparingDouble(k -> -costs[k]))
                    .mapToInt(k -> k))
            .toArray();
    for (int t = Math.min(set.length - 1, most); t >= forced; t--) {
      int dropped = order[t];
      if (bound.value() + (bound.exactCosts() ? 0.999 * costs[dropped] : 0) + charge * t < toBeat) {
        explore(Arrays.stream(order).filter(k -> k != dropped).map(k -> set[k]).toArray(), t);
      }
    }
  }
}
