package io.sparsolve.gossip.internal;

import io.sparsolve.InvalidInputException;
import io.sparsolve.Prox;
import io.sparsolve.gossip.GossipProblem;
import io.sparsolve.gossip.LocalFunction;
import io.sparsolve.internal.prox.ProxSource;
import java.util.List;

/** What every {@link GossipProblem} really is: the smooth part and the penalty, in host memory. */
public record NetworkProblem(Smooth smooth, Charges penalty) implements GossipProblem {
  /** The fᵢ. */
  public sealed interface Smooth permits Rows, Functions {}

  /** A function for each agent. */
  public record Functions(int dimension, List<LocalFunction> functions) implements Smooth {
    public Functions {
      if (dimension < 1) {
        throw new InvalidInputException("the dimension must be at least 1, not " + dimension);
      }
    }
  }

  /**
   * The gᵢ: an elastic net if there are no {@code proxes}, and otherwise those.
   *
   * @param shared whether one prox serves all agents
   */
  public record Charges(double l1, double l2, List<ProxSource> proxes, boolean shared) {
    boolean isElasticNet() {
      return proxes.isEmpty();
    }

    boolean isCommon() {
      return proxes.stream().allMatch(prox -> prox.equals(proxes.getFirst()));
    }

    boolean isZero() {
      return isElasticNet() && l1 == 0 && l2 == 0;
    }
  }

  public static NetworkProblem of(Smooth smooth) {
    return new NetworkProblem(smooth, new Charges(0, 0, List.of(), /* shared= */ true));
  }

  public static NetworkProblem of(GossipProblem problem) {
    if (problem instanceof NetworkProblem own) {
      return own;
    }
    throw new InvalidInputException("a problem must come from a factory of GossipProblem");
  }

  @Override
  public NetworkProblem withOwners(int[] agentOfRow) {
    return new NetworkProblem(rows("owners").withOwners(agentOfRow), penalty);
  }

  @Override
  public NetworkProblem withIntercept(boolean intercept) {
    return new NetworkProblem(rows("an intercept").withIntercept(intercept), penalty);
  }

  @Override
  public NetworkProblem withStandardising(boolean standardising) {
    return new NetworkProblem(
        rows("standardised features").withStandardising(standardising), penalty);
  }

  @Override
  public NetworkProblem withElasticNet(double l1, double l2) {
    for (double weight : new double[] {l1, l2}) {
      if (!(weight >= 0) || Double.isInfinite(weight)) {
        throw new InvalidInputException("a penalty must be finite and at least 0, not " + weight);
      }
    }
    return new NetworkProblem(smooth, new Charges(l1, l2, List.of(), /* shared= */ true));
  }

  @Override
  public NetworkProblem withPenalty(Prox prox) {
    return new NetworkProblem(smooth, new Charges(0, 0, List.of(convex(prox)), /* shared= */ true));
  }

  @Override
  public NetworkProblem withPenalties(List<? extends Prox> penalties) {
    if (penalties.isEmpty()) {
      throw new InvalidInputException("each agent needs a penalty, but the list is empty");
    }
    List<ProxSource> proxes = penalties.stream().map(NetworkProblem::convex).toList();
    return new NetworkProblem(smooth, new Charges(0, 0, proxes, /* shared= */ false));
  }

  private Rows rows(String wanted) {
    if (smooth instanceof Rows rows) {
      return rows;
    }
    throw new InvalidInputException("only a problem with rows of data can have " + wanted);
  }

  private static ProxSource convex(Prox prox) {
    ProxSource source = ProxSource.of(prox);
    if (!source.isConvex()) {
      throw new InvalidInputException("gossip needs convex penalties and constraints");
    }
    return source;
  }
}
