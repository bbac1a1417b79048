package io.sparsolve.mdp.internal;

import io.sparsolve.internal.driver.Iteration;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * Value iteration on sampled expectations. With variance reduction, a step is
 *
 * <pre>v(i) = min c̃ⱼ + γ·pⱼᵀ(v − ṽ),   c̃ⱼ = cⱼ + γ·pⱼᵀṽ,</pre>
 *
 * where c̃ is estimated once for each anchor ṽ. Each stage sets an anchor and halves the target for
 * the error, and v − ṽ shrinks with it, so the steps between anchors need a number of draws that
 * does not grow. Plain sampling keeps ṽ = 0 and samples at the final accuracy throughout.
 *
 * <p>If every expectation is within e, MacQueen's bounds (see {@link Bellman}) widen by γe/(1 − γ).
 * So the bound is measured at each step, and does not rest on a count of steps.
 */
final class VarianceReducedIteration implements Iteration {
  // Shares of the target that sampling errors may take. The rest is for the residual, in which a
  // step's own errors show again, while those of an anchor are the same at every step and do not.
  private static final double ANCHOR_SHARE = 0.55;
  private static final double DIFFERENCE_SHARE = 0.15;
  private static final double PLAIN_SHARE = 0.45;

  private static final double ROUNDING = 64 * Math.ulp(1.0);

  private final Actions actions;
  private final Expectations expectations;
  private final double discount;
  private final double tolerance;
  private final boolean reducesVariance;

  private final double[] values;
  private final double[] anchor;
  private final double[] difference;
  private final double[] anchored;
  private final double[] sampled;
  private final double[] next;
  private final int[] chosen;

  private ValueEstimate best;
  private double target = Double.POSITIVE_INFINITY;
  private double bound = Double.POSITIVE_INFINITY;

  /** The error in the expectations that would take up the whole target. */
  private double allowance;

  private double anchorError;
  private double stepError;
  private double stepsLeft;
  private boolean stopped;

  VarianceReducedIteration(
      Actions actions,
      Expectations expectations,
      double discount,
      double tolerance,
      boolean reducesVariance) {
    this.actions = actions;
    this.expectations = expectations;
    this.discount = discount;
    this.tolerance = tolerance;
    this.reducesVariance = reducesVariance;
    values = new double[actions.states()];
    anchor = new double[values.length];
    difference = new double[values.length];
    next = new double[values.length];
    chosen = new int[values.length];
    anchored = new double[actions.costs().length];
    sampled = new double[anchored.length];
    best = ValueEstimate.myopic(actions, discount);
  }

  ValueEstimate best() {
    return best;
  }

  @Override
  public List<String> measures() {
    return List.of("error_bound", "samples");
  }

  @Override
  public void step(double[] measures) {
    // The first step starts from v = 0, whose expectations are known.
    boolean first = Double.isInfinite(bound);
    stopped = !first && !sample();
    if (!stopped) {
      backUp();
    }
    measures[0] = bound;
    measures[1] = (double) expectations.samples();
  }

  @Override
  public boolean stalled() {
    return stopped;
  }

  private boolean sample() {
    if (discount == 0) {
      return false;
    }
    boolean newStage = bound <= target;
    if (newStage) {
      beginStage();
    } else if (--stepsLeft < 0) {
      // Exact steps would have arrived by now, so the noise is what keeps the residual up.
      allowance /= 2;
      stepsLeft = stepsToTarget();
    }
    if (!reducesVariance) {
      stepError = PLAIN_SHARE * allowance;
      return expectations.estimate(values, stepError, sampled);
    }
    Arrays.setAll(difference, i -> values[i] - anchor[i]);
    // Far from its anchor, a difference would take more draws than v itself.
    if (newStage || span(difference) / DIFFERENCE_SHARE > span(values) / ANCHOR_SHARE) {
      // ṽ = v, and pⱼᵀṽ
      System.arraycopy(values, 0, anchor, 0, values.length);
      Arrays.fill(sampled, 0);
      anchorError = ANCHOR_SHARE * allowance;
      stepError = 0;
      return expectations.estimate(anchor, anchorError, anchored);
    }
    // pⱼᵀ(v − ṽ)
    stepError = DIFFERENCE_SHARE * allowance;
    return expectations.estimate(difference, stepError, sampled);
  }

  private void beginStage() {
    target = tolerance;
    while (reducesVariance && 2 * target <= bound / 1.25) {
      target *= 2;
    }
    stepsLeft = stepsToTarget();
    allowance = target * (1 - discount) / discount;
  }

  private static double span(double[] entries) {
    DoubleSummaryStatistics extent = Arrays.stream(entries).summaryStatistics();
    return extent.getMax() - extent.getMin();
  }

  private double stepsToTarget() {
    return 4 + Math.log(16 * bound / target) / (1 - discount);
  }

  private void backUp() {
    int[] starts = actions.starts();
    double lowest = Double.POSITIVE_INFINITY;
    double highest = Double.NEGATIVE_INFINITY;
    double size = 0;
    for (int i = 0; i < values.length; i++) {
      next[i] = Double.POSITIVE_INFINITY;
      for (int j = starts[i]; j < starts[i + 1]; j++) {
        double total = actions.costs()[j] + discount * (anchored[j] + sampled[j]);
        if (total < next[i]) {
          next[i] = total;
          chosen[i] = j;
        }
      }
      lowest = Math.min(lowest, next[i] - values[i]);
      highest = Math.max(highest, next[i] - values[i]);
      size = Math.max(size, Math.abs(next[i]) + Math.abs(values[i]) + Math.abs(anchor[i]));
    }
    double uncertainty = (highest - lowest) / 2 + anchorError + stepError;
    bound = (discount * uncertainty + ROUNDING * size) / (1 - discount);
    if (bound <= best.bound()) {
      double offset = discount / (1 - discount) * (highest + lowest) / 2;
      Arrays.setAll(best.values(), i -> next[i] + offset);
      System.arraycopy(chosen, 0, best.rows(), 0, chosen.length);
      best = new ValueEstimate(best.values(), best.rows(), bound);
    }
    System.arraycopy(next, 0, values, 0, values.length);
  }
}
