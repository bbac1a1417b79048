package io.sparsolve.mdp.internal;

import io.sparsolve.internal.driver.Iteration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Value iteration, v = Tv. With a {@link PolicyEvaluation} between its backups, it is modified
 * policy iteration. Either stops on the bound of {@link Bellman}.
 */
final class ValueIteration implements Iteration {
  /** Rebases in a row that may fail to halve the bound before the method gives up. */
  private static final int MOST_FRUITLESS_REBASES = 8;

  private final Bellman bellman;
  private final @Nullable PolicyEvaluation evaluation;

  private final HostPolicies host;
  private boolean started;
  private double leastSpan = Double.POSITIVE_INFINITY;
  private long stepsWithoutProgress;
  private long patience = 16;
  private double boundWhenExhausted = Double.POSITIVE_INFINITY;
  private int fruitlessRebases;

  ValueIteration(Bellman bellman, @Nullable PolicyEvaluation evaluation, HostPolicies host) {
    this.host = host;
    this.bellman = bellman;
    this.evaluation = evaluation;
  }

  @Override
  public List<String> measures() {
    return List.of("error_bound");
  }

  @Override
  public void step(double[] measures) {
    if (started) {
      move();
    }
    started = true;
    // (Tv)(i) = min cⱼ + γ·pⱼᵀv
    bellman.backup();
    measures[0] = bellman.bound();

    double span = bellman.residual().span();
    stepsWithoutProgress = span < leastSpan ? 0 : stepsWithoutProgress + 1;
    leastSpan = Math.min(leastSpan, span);
  }

  @Override
  public boolean stalled() {
    return bellman.isAtLastDigit() || fruitlessRebases > MOST_FRUITLESS_REBASES;
  }

  private void move() {
    if (evaluation != null && host.leaps()) {
      leastSpan = Double.POSITIVE_INFINITY;
    } else if (bellman.isExhausted()) {
      fruitlessRebases = bellman.bound() < boundWhenExhausted / 2 ? 0 : fruitlessRebases + 1;
      boundWhenExhausted = Math.min(boundWhenExhausted, bellman.bound());
      rebase();
    } else if (isCirclingOnRounding()) {
      patience *= 2;
      rebase();
    } else {
      double noise = bellman.noise();
      // v = Tv
      bellman.advance();
      if (evaluation != null) {
        // v ≈ (I − γP)⁻¹c, for the greedy policy
        evaluation.run(noise);
      }
    }
  }

  /** A step is only sure to remove 1 − γ of the span, which rounding may put back. */
  private boolean isCirclingOnRounding() {
    return stepsWithoutProgress >= patience
        && (1 - bellman.discount()) * bellman.residual().span() <= 4 * bellman.noise();
  }

  private void rebase() {
    bellman.rebase();
    leastSpan = Double.POSITIVE_INFINITY;
  }
}
