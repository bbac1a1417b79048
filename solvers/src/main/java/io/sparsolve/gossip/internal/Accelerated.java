package io.sparsolve.gossip.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Replay;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.ReductionKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import org.jspecify.annotations.Nullable;

/**
 * Proximal gradient steps with momentum, on gossiped gradients. Agent i tracks the network's mean
 * gradient as ∇fᵢ + νᵢ, so it can take the long step that suits the mean function, and not the
 * short one that suits the steepest agent. Half of a step's rounds mix the gradients and half the
 * points.
 */
final class Accelerated implements GossipScheme {
  /**
   * The most that contraction·α·L_f may be. Disagreement passes through one gossip, a local
   * gradient and the other gossip on its way round, so its gain is about the square of this.
   */
  static final double LOOP_GAIN = 0.1;

  private final Agents agents;
  private final VectorKernels vectors;
  private final ReductionKernels reductions;
  private final double alpha;
  private final Block point;
  private final Block advance;

  /** Each agent's steps since it last dropped its momentum. */
  private final Block age;

  private final Block row;
  private final Block one;
  private final Block three;
  private final Replay mixGradients;
  private final Replay mixPoints;

  Accelerated(Workspace workspace, Agents agents, Network network, int rounds, double fraction) {
    this.agents = agents;
    vectors = workspace.kernels(VectorKernels.class);
    reductions = workspace.kernels(ReductionKernels.class);
    double contraction = agents.count == 1 ? 0 : network.chebyshev().contraction(rounds / 2);
    double felt = agents.losses.localCurvature() * contraction / LOOP_GAIN;
    alpha = fraction / Math.max(agents.losses.meanCurvature(), felt);
    point = workspace.copyOf(agents.x);
    advance = workspace.block(point.rows(), agents.count);
    age = workspace.zeros(1, agents.count);
    row = workspace.block(1, agents.count);
    one = workspace.filled(1, 1, 1);
    three = workspace.filled(1, 1, 3);
    mixGradients =
        network.gossip(rounds - rounds / 2, -1, agents.gradient, -1, agents.dual, agents.dual);
    mixPoints = network.gossip(rounds / 2, -1, point, 0, point, point);
  }

  /** Returns the fewest rounds a step with which α may be {@code stretch} times 1/L_f. */
  static long roundsFor(Chebyshev chebyshev, double stretch) {
    return 2 * chebyshev.roundsFor(LOOP_GAIN / Math.max(1, stretch));
  }

  @Override
  public double stepSize() {
    return alpha;
  }

  @Override
  public void step(@Nullable Block moved) {
    // ν⁺ = ν − P·(∇f(y) + ν)
    agents.losses.gradients(point, agents.gradient);
    mixGradients.run();
    // x⁺ = prox of α·g at y − α·(∇f(y) + ν⁺)
    agents.penalties.descend(
        alpha, point, agents.gradient, agents.dual, agents.x, agents.previous, agents.total);

    // age⁺ = 0 for an agent whose momentum went uphill, (y − x⁺)ᵀ(x⁺ − x) > 0, and else age + 1
    Block slope = moved == null ? point : moved;
    vectors.combine(1, point, -1, agents.x, slope);
    vectors.combine(1, agents.x, -1, agents.previous, advance);
    reductions.dots(slope, advance, row);
    vectors.map(VectorKernels.Unary.POSITIVE_PART, row, row);
    vectors.map(VectorKernels.Unary.INDICATOR, row, row);
    vectors.zip(VectorKernels.Binary.ADD, age, one, age);
    vectors.zip(VectorKernels.Binary.MULTIPLY, row, age, row);
    vectors.combine(1, age, -1, row, age);

    // y⁺ = (I − P)·(x⁺ + age/(age + 3)·(x⁺ − x))
    vectors.zip(VectorKernels.Binary.ADD, age, three, row);
    vectors.addRatio(agents.x, 1, age, row, advance, point);
    mixPoints.run();
  }
}
