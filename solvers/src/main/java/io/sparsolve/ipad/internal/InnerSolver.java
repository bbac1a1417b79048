package io.sparsolve.ipad.internal;

/** An inner scheme 𝒜 of Algorithm 2, on the backend. */
public interface InnerSolver<P> {
  /** Improves u, which is the block's value when {@code step} is 0. */
  void advance(double eta, int step, P u);
}
