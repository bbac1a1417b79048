package io.sparsolve.gossip.internal;

import io.sparsolve.internal.engine.Block;
import org.jspecify.annotations.Nullable;

/**
 * A decentralised method. Each step sets xᵢ⁺ = prox of α·gᵢ at pᵢ − α·(∇fᵢ(pᵢ) + νᵢ) for some point
 * pᵢ and multipliers that sum to zero, which is all that the convergence check relies on.
 */
interface GossipScheme {
  /** Returns α. */
  double stepSize();

  /** Takes a step. If {@code moved} is not null, writes p − x⁺ to it. */
  void step(@Nullable Block moved);
}
