package io.sparsolve.gossip.internal;

import io.sparsolve.InvalidInputException;
import io.sparsolve.gossip.GossipMethod;
import io.sparsolve.gossip.GossipOptions;
import io.sparsolve.internal.engine.Workspace;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/** The method and the rounds in a step, chosen where the caller left them open. */
record RoundPlan(GossipMethod method, int rounds) {
  /** Algorithm 2 gains little from more rounds than bring the contraction to this. */
  private static final double MIXED = 0.25;

  /**
   * Returns the Lanczos steps worth taking. With K fixed, a λ₂ too small to show in many times K
   * products no longer changes the polynomial, while λₙ is within its margin after a few hundred.
   */
  static int spectrumSteps(GossipOptions options) {
    int rounds = options.rounds().orElse(options.method() == GossipMethod.PRIMAL_DUAL ? 1 : 0);
    return rounds == 0 ? Chebyshev.MOST_ROUNDS : 500 + 30 * rounds;
  }

  static RoundPlan choose(
      GossipOptions options, NetworkProblem problem, Agents agents, Chebyshev chebyshev) {
    OptionalInt given = options.rounds();
    boolean common = problem.penalty().isCommon();
    long fewest = agents.count == 1 ? 1 : Accelerated.roundsFor(chebyshev, 1);
    boolean enough = given.isEmpty() || given.getAsInt() >= fewest;
    GossipMethod method = options.method();
    if (method == GossipMethod.AUTO) {
      method = common && enough ? GossipMethod.ACCELERATED : GossipMethod.CHEBYSHEV;
    }
    if (method == GossipMethod.PRIMAL_DUAL && given.orElse(1) != 1) {
      throw new InvalidInputException(
          "the primal-dual method takes one round a step; use chebyshev for " + given.getAsInt());
    }
    if (method == GossipMethod.ACCELERATED && !common) {
      throw new InvalidInputException(
          "the accelerated method needs one penalty for all agents; use chebyshev");
    }
    if (method == GossipMethod.ACCELERATED && !enough) {
      throw new InvalidInputException(
          "the accelerated method needs at least %s rounds a step on this graph; use chebyshev for %s"
              .formatted(fewest, given.getAsInt()));
    }
    if (agents.count == 1) {
      return new RoundPlan(method, 0);
    }
    if (given.isPresent() || method == GossipMethod.PRIMAL_DUAL) {
      return new RoundPlan(method, given.orElse(1));
    }
    if (method == GossipMethod.CHEBYSHEV) {
      return new RoundPlan(method, affordable(chebyshev.roundsFor(MIXED)));
    }
    double stretch = agents.losses.localCurvature() / agents.losses.meanCurvature();
    return new RoundPlan(method, affordable(Accelerated.roundsFor(chebyshev, stretch)));
  }

  GossipScheme start(
      Workspace workspace, Agents agents, Network network, OptionalDouble stepFraction) {
    if (method == GossipMethod.ACCELERATED) {
      return new Accelerated(workspace, agents, network, rounds, stepFraction.orElse(1));
    }
    int degree = Math.max(rounds, 1);
    double fraction =
        stepFraction.orElse(ChebyshevPrimalDual.balancedFraction(network.chebyshev(), degree));
    return new ChebyshevPrimalDual(workspace, agents, network, degree, fraction);
  }

  /** Returns the steps after which a run ends, unless the caller set a limit. */
  long stepLimit() {
    return method == GossipMethod.ACCELERATED ? 100_000 : 2_000_000;
  }

  /** Returns the most steps between checks, each of which costs a few of the cheapest steps. */
  int longestInterval() {
    return method == GossipMethod.ACCELERATED ? 10 : 50;
  }

  private static int affordable(long rounds) {
    if (rounds > Chebyshev.MOST_ROUNDS) {
      throw new InvalidInputException(
          "the graph mixes so slowly that a step would take %s rounds; strengthen its weakest links or set the rounds"
              .formatted(rounds));
    }
    return (int) rounds;
  }
}
