package io.sparsolve.mdp.internal;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.Precision;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.BellmanKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import java.util.Arrays;

/**
 * The Bellman operator T on a backend, the values v that it acts on, and MacQueen's bounds: for any
 * v, with d = Tv − v, the optimal values and those of the greedy policy lie between
 *
 * <pre>Tv + γ/(1 − γ)·min d   and   Tv + γ/(1 − γ)·max d.</pre>
 *
 * <p>The estimate is the middle of that interval. Rounding in d is amplified by 1/(1 − γ) as well,
 * so once it dominates, {@link #rebase} moves the estimate into the costs and v starts again from 0
 * as a correction. That is how floats, and discounts near 1, reach the accuracy of a double.
 */
final class Bellman {
  private static final double EPSILON = Math.ulp(1.0);

  /** A cost this large is never chosen, and a larger one would not fit in a float. */
  private static final double PROHIBITIVE_FLOAT = 1e37;

  private final BellmanKernels kernels;
  private final VectorKernels vectors;
  private final CheckedProcess model;
  private final double discount;
  private final Precision precision;
  private final BellmanKernels.Choices choices;
  private final BellmanKernels.Chain chain;
  private final Block measures;
  private final Block bestValues;
  private Base base;

  private Block values;
  private Block next;
  private boolean atZero = true;
  private double drift;
  private Residual residual = new Residual(0, 0, 0, 0);
  private double bestBound = Double.POSITIVE_INFINITY;
  private double bestDrift;
  private ValueEstimate kept;

  Bellman(Workspace workspace, CheckedProcess model, double discount) {
    this.model = model;
    this.discount = discount;
    kernels = workspace.kernels(BellmanKernels.class);
    vectors = workspace.kernels(VectorKernels.class);
    precision = workspace.precision();
    int[] starts = model.actions().starts();
    HostSparseMatrix transitions = model.transitions();
    choices =
        new BellmanKernels.Choices(
            workspace.indices(starts),
            workspace.sparse(transitions),
            workspace.block(transitions.rows(), 1));
    chain = BellmanKernels.Chain.allocate(workspace, starts, transitions.rowStarts());
    measures = workspace.block(BellmanKernels.MEASURES, 1);
    values = workspace.zeros(model.states(), 1);
    next = workspace.block(model.states(), 1);
    bestValues = workspace.block(model.states(), 1);
    kept = ValueEstimate.myopic(model.actions(), discount);
    base = new Base(model.states());
    upload(model.actions().costs());
  }

  double discount() {
    return discount;
  }

  /** Returns the greedy policy of the last backup. */
  BellmanKernels.Chain chain() {
    return chain;
  }

  Block values() {
    return values;
  }

  Residual residual() {
    return residual;
  }

  /** Computes Tv and the greedy policy, and leaves v as it is. */
  void backup() {
    // At v = 0 the discount makes no difference, and leaving it out spares reading the transitions.
    kernels.backup(choices, atZero ? 0 : discount, drift, values, chain, next, measures);
    atZero = false;
    residual = Residual.download(measures);
    if (bound() < bestBound) {
      bestBound = bound();
      bestDrift = drift;
      vectors.copy(values, bestValues);
    }
  }

  /** v = Tv, after a backup. */
  void advance() {
    swap();
    drift += residual.middle();
  }

  /** Applies the greedy policy's operator to v, {@code count} times, and measures the last. */
  Residual sweep(int count) {
    for (int k = 1; k <= count; k++) {
      kernels.sweep(chain, discount, drift, values, next, k == count ? measures : null);
      swap();
    }
    Residual last = Residual.download(measures);
    drift += last.middle();
    return last;
  }

  /** Writes what one more sweep would add to v. */
  void policyResidual(Block out) {
    kernels.sweep(chain, discount, drift, values, out, null);
    vectors.combine(1, out, -1, values, out);
  }

  /** Returns the error bound of the last backup. */
  double bound() {
    return truncation() + rounding();
  }

  /** Returns the most that rounding can have changed an entry of d. */
  double noise() {
    // A row's sum and its product with v each gather a roundoff for every entry. Only an action
    // near the minimum matters, and its cost is at most |Tv| + |v|.
    double terms = 2.0 * model.longestRow() + 8;
    double size = 2 * residual.size() + residual.magnitude() + Math.abs(drift);
    double underflow = precision == Precision.F32 ? Float.MIN_VALUE : Double.MIN_VALUE;
    double shaping = terms * EPSILON * EPSILON * base.size();
    return terms * (precision.epsilon() * size + underflow + shaping);
  }

  /** Says whether rounding makes up most of the bound. */
  boolean isExhausted() {
    return truncation() <= rounding();
  }

  /** Says whether the estimate is as close as doubles of its size can be shown to be. */
  boolean isAtLastDigit() {
    return bound() <= 4 * EPSILON * base.size();
  }

  /** Makes the estimate of the last backup the base, to which v is from now on a correction. */
  void rebase() {
    double[] correction = next.toArray();
    double offset = offset();
    kept = best();
    base.add(correction, offset);
    restart();
  }

  /** Makes the given values the base. */
  void startFrom(double[] start) {
    kept = best();
    base = new Base(start.length);
    base.add(start, 0);
    restart();
  }

  private void restart() {
    upload(base.shapedCosts(model, discount));
    vectors.fill(0, values);
    atZero = true;
    drift = 0;
    bestBound = Double.POSITIVE_INFINITY;
  }

  /** Returns the estimate with the least bound so far. The run cannot go on from v after this. */
  ValueEstimate best() {
    if (bestBound <= kept.bound()) {
      if (!(bound() <= bestBound)) {
        drift = bestDrift;
        vectors.copy(bestValues, values);
        backup();
      }
      return kept.orBetter(estimate());
    }
    return kept;
  }

  /** Returns the estimate of the last backup. */
  ValueEstimate estimate() {
    return new ValueEstimate(
        base.plus(next.toArray(), offset()), chain.chosen().toArray(), bound());
  }

  /** Returns the constant that takes {@code next} to the middle of the interval. */
  private double offset() {
    return drift + discount / (1 - discount) * (drift + residual.middle());
  }

  private double truncation() {
    return discount / (1 - discount) * residual.span() / 2;
  }

  /** The noise, which covers the arithmetic of the offset too, and the sum with the base. */
  private double rounding() {
    return noise() / (1 - discount) + EPSILON * base.size();
  }

  static double[] representable(double[] costs, Precision precision) {
    return precision == Precision.F32
        ? Arrays.stream(costs).map(cost -> Math.min(cost, PROHIBITIVE_FLOAT)).toArray()
        : costs;
  }

  private void upload(double[] costs) {
    choices.costs().write(representable(costs, precision));
  }

  private void swap() {
    Block former = values;
    values = next;
    next = former;
  }
}
