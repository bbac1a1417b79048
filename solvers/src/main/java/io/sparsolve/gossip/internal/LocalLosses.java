package io.sparsolve.gossip.internal;

import io.sparsolve.internal.engine.Block;

/** The agents' smooth functions fᵢ on a backend. Column i of a block belongs to agent i. */
interface LocalLosses {
  /** Writes ∇fᵢ(xᵢ) to each column of {@code out}. */
  void gradients(Block x, Block out);

  /** Writes each fᵢ(xᵢ) to a row. */
  void values(Block x, Block out);

  /** Returns L_f, the largest Lipschitz constant of a local gradient. */
  double localCurvature();

  /** Returns the Lipschitz constant of the mean gradient, which may be n times smaller. */
  double meanCurvature();

  /** Returns the products that each agent has spent on those constants. */
  long setupProducts();

  /** Says whether the functions are losses, whose values are on a scale that starts at 0. */
  boolean startAtZero();

  /** Says whether a point with this mean loss proves that scaling it up always does better. */
  boolean separates(double meanLoss);
}
