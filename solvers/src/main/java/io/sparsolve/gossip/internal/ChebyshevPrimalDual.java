package io.sparsolve.gossip.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Replay;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.VectorKernels;
import org.jspecify.annotations.Nullable;

/**
 * Algorithm 2 of Seidman, Fazlyab, Pappas and Preciado, "A Chebyshev-accelerated primal-dual method
 * for distributed optimization". With K = 1 it is their Algorithm 1, because P₁(c₂L) = c₂L.
 */
final class ChebyshevPrimalDual implements GossipScheme {
  private final Agents agents;
  private final VectorKernels vectors;
  private final double alpha;
  private final Replay dualStep;

  /** Takes α = fraction/L_f, and ρ = β as large as Theorem 1 allows. */
  ChebyshevPrimalDual(
      Workspace workspace, Agents agents, Network network, int rounds, double fraction) {
    this.agents = agents;
    vectors = workspace.kernels(VectorKernels.class);
    double curvature = agents.losses.localCurvature();
    alpha = fraction / curvature;
    // The paper divides by the polynomial's value at λₙ, but for even K that is its smallest.
    double largestEigenvalue = 1 + network.chebyshev().contraction(rounds);
    double beta = (1 / alpha - curvature) / largestEigenvalue / 2;
    double rho = beta;
    dualStep =
        network.gossip(
            rounds, rho + 2 * beta, agents.x, -(rho + beta), agents.previous, agents.dual);
  }

  /**
   * Returns the fraction of 1/L_f to take as α. What α leaves of Theorem 1's budget goes to the
   * dual step, so a network that mixes poorly in K rounds is better served by a shorter primal
   * step.
   */
  static double balancedFraction(Chebyshev chebyshev, int rounds) {
    double contraction = chebyshev.contraction(rounds);
    // The primal rate is about θ/κ and the dual rate (1 − θ)·gap/(2θ). They are equal where
    // θ²/(1 − θ) = κ·gap/2. The condition number κ is unknown; this takes it to be 200.
    double balance = 100 * (1 - contraction) / (1 + contraction);
    return Math.clamp((Math.sqrt(balance * (balance + 4)) - balance) / 2, 0.05, 0.95);
  }

  @Override
  public double stepSize() {
    return alpha;
  }

  @Override
  public void step(@Nullable Block moved) {
    // x⁺ = prox of α·g at x − α·(∇f(x) + ν)
    agents.losses.gradients(agents.x, agents.gradient);
    agents.penalties.descend(
        alpha, agents.x, agents.gradient, agents.dual, agents.x, agents.previous, agents.total);
    if (moved != null) {
      vectors.combine(1, agents.previous, -1, agents.x, moved);
    }
    // ν⁺ = ν + P_K(c₂L)·((ρ + 2β)·x⁺ − (ρ + β)·x)
    dualStep.run();
  }
}
