package io.sparsolve.mdp.internal;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.internal.driver.Driver;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Calls on {@link PolicyIteration} for the two things that backups do badly: carrying values along
 * a long chain, and choosing among actions whose values differ by less than the error bound. A
 * backup then bounds the error of what it found, as of any other values.
 */
final class HostPolicies {
  /** Most processes are solved before this many backups, and are not examined. */
  private static final int FIRST_LOOK = 24;

  /** A process is thin if its depth is this many times that of a square with as many states. */
  private static final int THIN = 4;

  /** The passes over all transitions that the host may make at first. */
  private static final int PASSES = 400;

  /** Values within this many error bounds of a plateau may hide the difference between actions. */
  private static final double HAZE = 1e4;

  /** Up to this many transitions, the host's solution takes no noticeable time. */
  private static final int SMALL = 100_000;

  private final CheckedProcess model;
  private final Bellman bellman;
  private final Driver driver;
  private final double discount;
  private @Nullable Reversed reversed;
  private @Nullable ValueEstimate found;
  private double foundShift;
  private long backups;
  private long nextLook = FIRST_LOOK;
  private long steps;

  HostPolicies(CheckedProcess model, Bellman bellman, Driver driver) {
    this.model = model;
    this.bellman = bellman;
    this.driver = driver;
    discount = bellman.discount();
  }

  long steps() {
    return steps;
  }

  /** Counts a backup, and says whether it has restarted the backups from the host's values. */
  boolean leaps() {
    if (++backups < nextLook || found != null) {
      return false;
    }
    double side = THIN * Math.sqrt(model.states());
    nextLook = Math.max(4 * backups, (long) side);
    ValueEstimate estimate = bellman.estimate();
    if (backups < side && depth(estimate) < side) {
      return false;
    }
    solve(estimate, usualCost(), PASSES + backups);
    if (found != null) {
      bellman.startFrom(found.values());
    }
    return found != null;
  }

  /**
   * Far from any reward, values level off at what the usual cost comes to for ever. If some are
   * that near such a plateau, they are found again as distances from it, which keep their digits.
   */
  ValueEstimate sharpen(ValueEstimate estimate, double tolerance) {
    double usual = usualCost();
    long nearZero = hazyStates(estimate, 0, HAZE * estimate.bound());
    long nearUsual = hazyStates(estimate, usual, HAZE * estimate.bound());
    double shift = nearUsual > nearZero ? usual : 0;
    // In a large process a few exact ties lie near a plateau by chance, and are not worth the
    // search.
    long least = model.transitions().values().length <= SMALL ? 1 : model.states() / 100;
    if (Math.max(nearZero, nearUsual) >= Math.max(1, least)
        && (found == null || foundShift != shift)) {
      solve(estimate, shift, 10 * PASSES);
    }
    if (found == null) {
      return estimate;
    }
    double[] exact = found.values();
    bellman.startFrom(exact);
    bellman.backup();
    ValueEstimate check = estimate.orBetter(bellman.estimate());
    double bound =
        check.bound()
            + IntStream.range(0, exact.length)
                .mapToDouble(i -> Math.abs(exact[i] - check.values()[i]))
                .max()
                .orElseThrow();
    if (bound <= Math.max(tolerance, estimate.bound())) {
      return new ValueEstimate(exact, found.rows(), bound);
    }
    // Rounding in the largest values then exceeds the bound. The others, and the policy, still
    // serve.
    double room = Math.max(tolerance - check.bound(), check.bound() / 8);
    double[] values = check.values().clone();
    int[] rows = check.rows().clone();
    for (int i = 0; i < values.length; i++) {
      if (Math.abs(exact[i] - values[i]) <= room) {
        values[i] = exact[i];
        rows[i] = found.rows()[i];
      }
    }
    return new ValueEstimate(values, rows, check.bound() + room);
  }

  /** Runs policy iteration with {@code shift} taken off every cost, which changes no decision. */
  private void solve(ValueEstimate estimate, double shift, long passes) {
    long budget = (1 << 24) + passes * model.transitions().values().length;
    double[] costs = Arrays.stream(model.actions().costs()).map(cost -> cost - shift).toArray();
    int[] policy = estimate.rows().clone();
    int[] direct = policy.clone();
    PolicyIteration iteration = new PolicyIteration(model, discount, costs, policy, driver);
    // Heading for the best state is what a policy learns last from its neighbours.
    PolicyIteration rival = new PolicyIteration(model, discount, costs, direct, driver);
    Reversed.Search search = reversed().headFor(new int[] {bestState(estimate)}, _ -> true, direct);
    iteration.sweepAlong(search);
    rival.sweepAlong(search);
    if (!iteration.evaluate(budget) || !rival.evaluate(budget)) {
      return;
    }
    iteration.mergeWith(rival);
    do {
      steps++;
      if (!iteration.evaluate(budget)) {
        return;
      }
    } while (iteration.improve() > 0);
    double[] values = iteration.values();
    // Where values have underflowed, all that is known is the way to those that have not.
    double faint = 1e10 * PolicyIteration.UNDERFLOW;
    int[] gaining = IntStream.range(0, values.length).filter(i -> values[i] < -faint).toArray();
    var _ =
        reversed()
            .headFor(
                gaining,
                row ->
                    Math.abs(values[reversed().owner(row)]) <= faint && iteration.worth(row) <= 0,
                policy);
    found =
        new ValueEstimate(
            Arrays.stream(values).map(value -> value + shift / (1 - discount)).toArray(),
            policy,
            Double.NaN);
    foundShift = shift;
  }

  /** Counts the undecided states whose value is within reach of what a cost comes to for ever. */
  private long hazyStates(ValueEstimate estimate, double cost, double reach) {
    int[] starts = model.actions().starts();
    long count = 0;
    for (int i = 0; i < model.states(); i++) {
      count +=
          starts[i + 1] - starts[i] > 1
                  && Math.abs(estimate.values()[i] - cost / (1 - discount)) <= reach
                  && !isTrapped(i)
                  && isUndecided(i, estimate)
              ? 1
              : 0;
    }
    return count;
  }

  /** Says whether the error in the values could hide which of a state's actions is best. */
  private boolean isUndecided(int state, ValueEstimate estimate) {
    HostSparseMatrix transitions = model.transitions();
    int[] starts = model.actions().starts();
    double[] worths = Arrays.copyOfRange(model.actions().costs(), starts[state], starts[state + 1]);
    for (int row = starts[state]; row < starts[state + 1]; row++) {
      for (int k = transitions.rowStarts()[row]; k < transitions.rowStarts()[row + 1]; k++) {
        worths[row - starts[state]] +=
            discount * transitions.values()[k] * estimate.values()[transitions.columnIndices()[k]];
      }
    }
    Arrays.sort(worths);
    return worths[1] - worths[0] <= 4 * estimate.bound();
  }

  private boolean isTrapped(int state) {
    int[] rows = model.transitions().rowStarts();
    int[] starts = model.actions().starts();
    return Arrays.stream(
            model.transitions().columnIndices(), rows[starts[state]], rows[starts[state + 1]])
        .allMatch(next -> next == state);
  }

  /** Returns the median of some states' cheapest costs. */
  private double usualCost() {
    int[] starts = model.actions().starts();
    double[] cheapest = new double[Math.min(model.states(), 255)];
    for (int k = 0; k < cheapest.length; k++) {
      int i = (int) ((long) k * model.states() / cheapest.length);
      cheapest[k] =
          Arrays.stream(model.actions().costs(), starts[i], starts[i + 1]).min().orElseThrow();
    }
    Arrays.sort(cheapest);
    return cheapest[cheapest.length / 2];
  }

  private int depth(ValueEstimate estimate) {
    Reversed.Search search = reversed().search(new int[] {bestState(estimate)}, _ -> true);
    return search.depths()[search.order()[search.order().length - 1]];
  }

  private static int bestState(ValueEstimate estimate) {
    int best = 0;
    for (int i = 1; i < estimate.values().length; i++) {
      best = estimate.values()[i] < estimate.values()[best] ? i : best;
    }
    return best;
  }

  private Reversed reversed() {
    if (reversed == null) {
      reversed = new Reversed(model);
    }
    return reversed;
  }
}
