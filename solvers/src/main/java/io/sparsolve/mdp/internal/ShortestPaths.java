package io.sparsolve.mdp.internal;

import io.sparsolve.InvalidInputException;
import io.sparsolve.Status;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.driver.Iteration;
import io.sparsolve.mdp.MdpResult;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A process without a discount: a stochastic shortest path (Bertsekas and Tsitsiklis 1991). A path
 * ends in a state from which it can go on for ever at no cost, as it can in a terminal state.
 * Policy iteration from a policy that ends keeps to such policies, unless some cycle gains without
 * bound.
 */
public final class ShortestPaths implements Iteration {
  private static final String NAME = "policy-iteration";
  private static final int MOST_NAMED = 10;
  private static final int MOST_STEPS = 100_000;

  private final CheckedProcess model;
  private final IntFunction<String> names;
  private final Reversed reversed;
  private final int[] idleRows;
  private final int[] policy;
  private final PolicyIteration iteration;

  private ShortestPaths(CheckedProcess model, IntFunction<String> names, Driver driver) {
    this.model = model;
    this.names = names;
    reversed = new Reversed(model);
    idleRows = idleRows();
    int[] ends = IntStream.range(0, model.states()).filter(i -> idleRows[i] >= 0).toArray();
    policy = new int[model.states()];
    Arrays.fill(policy, PolicyIteration.STOP);
    Reversed.Search search = reversed.headFor(ends, _ -> true, policy);
    refuseUnreached(search, "no path ends from ");
    iteration = new PolicyIteration(model, 1, model.actions().costs(), policy, driver);
    iteration.sweepAlong(search);
  }

  public static MdpResult solve(CheckedProcess model, IntFunction<String> names, Driver driver) {
    ShortestPaths paths = new ShortestPaths(model, names, driver);
    Status status = driver.run(NAME, paths, 0, MOST_STEPS);
    ValueEstimate estimate = paths.estimate(status == Status.CONVERGED);
    status = Objects.requireNonNullElse(driver.interruption(), status);
    if (status == Status.CONVERGED
        && !(estimate.bound() <= driver.settings().tolerance().orElse(Double.MAX_VALUE))) {
      status = Status.STALLED;
    }
    return model.actions().result(estimate, 0, driver.iterations(), driver.finish(NAME, status));
  }

  @Override
  public List<String> measures() {
    return List.of("changed_actions");
  }

  @Override
  public void step(double[] measures) {
    measures[0] = iteration.evaluate(Long.MAX_VALUE) ? iteration.improve() : policy.length;
    int[] stopping =
        IntStream.range(0, policy.length).filter(i -> policy[i] == PolicyIteration.STOP).toArray();
    Reversed.Search search = reversed.search(stopping, row -> policy[reversed.owner(row)] == row);
    refuseUnreached(search, "a cycle gains without bound from ");
    iteration.sweepAlong(search);
  }

  /**
   * Refines the values once in extended precision. What any action would then still gain in one
   * step, times the most steps that the policy expects, bounds the error.
   */
  private ValueEstimate estimate(boolean converged) {
    int[] rows =
        IntStream.range(0, policy.length)
            .map(i -> policy[i] == PolicyIteration.STOP ? idleRows[i] : policy[i])
            .toArray();
    Base base = new Base(policy.length);
    base.add(iteration.values(), 0);
    double[] correction = new double[policy.length];
    double[] steps = new double[policy.length];
    double[] ones = new double[model.transitions().rows()];
    Arrays.fill(ones, 1);
    if (!converged
        || !iteration.solve(base.shapedCosts(model, 1), correction, Long.MAX_VALUE)
        || !iteration.solve(ones, steps, Long.MAX_VALUE)) {
      return new ValueEstimate(iteration.values(), rows, Double.POSITIVE_INFINITY);
    }
    base.add(correction, 0);
    double[] residuals = base.shapedCosts(model, 1);
    double residual =
        Math.max(
            -Arrays.stream(residuals).min().orElseThrow(),
            Arrays.stream(rows).mapToDouble(row -> Math.abs(residuals[row])).max().orElseThrow());
    double bound =
        residual * (1 + Arrays.stream(steps).max().orElseThrow()) + 4 * Math.ulp(base.size());
    return new ValueEstimate(base.plus(new double[policy.length], 0), rows, bound);
  }

  /** Returns for each state a row with which it can stay for ever at no cost, or −1. */
  private int[] idleRows() {
    double[] costs = model.actions().costs();
    BitSet free = new BitSet();
    int[] counts = new int[model.states()];
    for (int row = 0; row < costs.length; row++) {
      if (costs[row] == 0) {
        free.set(row);
        counts[reversed.owner(row)]++;
      }
    }
    // A row is lost if it may lead to a state that has none left.
    var _ =
        reversed.search(
            IntStream.range(0, counts.length).filter(i -> counts[i] == 0).toArray(),
            row -> {
              boolean wasFree = free.get(row);
              free.clear(row);
              return wasFree && --counts[reversed.owner(row)] == 0;
            });
    return IntStream.range(0, counts.length)
        .map(i -> counts[i] == 0 ? -1 : free.nextSetBit(model.actions().starts()[i]))
        .toArray();
  }

  private void refuseUnreached(Reversed.Search search, String cause) {
    int count = model.states() - search.order().length;
    if (count > 0) {
      String listed =
          IntStream.range(0, model.states())
              .filter(i -> search.depths()[i] == Reversed.NEVER)
              .limit(MOST_NAMED)
              .mapToObj(i -> "'" + names.apply(i) + "'")
              .collect(Collectors.joining(", "));
      throw new InvalidInputException(
          "with the discount 1, "
              + cause
              + (count == 1 ? "the state " : "the states ")
              + listed
              + (count > MOST_NAMED ? " and " + (count - MOST_NAMED) + " more" : "")
              + "; lower the discount, or give a horizon");
    }
  }
}
