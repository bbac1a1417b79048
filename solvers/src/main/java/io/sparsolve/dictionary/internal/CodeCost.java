package io.sparsolve.dictionary.internal;

/**
 * What makes a code good: it minimises ½‖y − Dw‖² + λ‖w‖₀ with at most {@code slots} non-zeros,
 * none larger than {@code bound}.
 */
public record CodeCost(double lambda, int slots, double bound) {
  /** Returns the size above which an entry survives the proximal map with a step of 1/τ. */
  double threshold(double tau) {
    double free = Math.sqrt(2 * lambda / tau);
    // An entry beyond the bound is clipped, and so gains less by staying.
    return free <= bound ? free : (free * free + bound * bound) / (2 * bound);
  }
}
