package io.sparsolve.gossip;

import io.sparsolve.MatrixData;
import io.sparsolve.Prox;
import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.Loss;
import io.sparsolve.gossip.internal.NetworkProblem;
import io.sparsolve.gossip.internal.Rows;
import java.util.List;

/**
 * The problem of minimising (1/n)·Σ fᵢ(x) + gᵢ(x) over x, where only agent i knows the smooth
 * function fᵢ and the penalty gᵢ. With data, the mean of the fᵢ is the mean loss over all rows,
 * however they are dealt. Instances are immutable and come from the factories here.
 */
public interface GossipProblem {
  /** Returns the problem whose loss on a row a with target y is ½(y − aᵀx)². */
  static GossipProblem leastSquares(MatrixData features, double[] targets) {
    return NetworkProblem.of(Rows.of(FitOptions.defaults(), features, targets));
  }

  /** Returns the problem whose loss on a row a with a label y of ±1 is log(1 + exp(−y·aᵀx)). */
  static GossipProblem logistic(MatrixData features, double[] labels) {
    return NetworkProblem.of(
        Rows.of(FitOptions.defaults().withLoss(Loss.LOGISTIC), features, labels));
  }

  /** Returns the problem whose loss is {@link Loss#HUBER}, which is linear beyond a miss of δ. */
  static GossipProblem huber(MatrixData features, double[] targets, double delta) {
    return NetworkProblem.of(
        Rows.of(
            FitOptions.defaults().withLoss(Loss.HUBER).withHuberDelta(delta), features, targets));
  }

  /** Returns the problem in {@code dimension} unknowns with one function for each agent. */
  static GossipProblem of(int dimension, List<? extends LocalFunction> functions) {
    return NetworkProblem.of(new NetworkProblem.Functions(dimension, List.copyOf(functions)));
  }

  /**
   * Gives each row of the data to an agent. By default, agents get equal runs of consecutive rows.
   * An agent with no rows still passes messages on.
   */
  GossipProblem withOwners(int[] agentOfRow);

  /** Adds an unpenalised constant to each prediction from the data. By default there is none. */
  GossipProblem withIntercept(boolean intercept);

  /**
   * Gives every agent the penalty l1·‖x‖₁ + (l2/2)·‖x‖², in place of any other. With this penalty
   * the solver equilibrates the columns of the data, so their units do not slow it down.
   */
  GossipProblem withElasticNet(double l1, double l2);

  /** Charges the elastic net on each coefficient times its feature's standard deviation. */
  default GossipProblem withStandardising(boolean standardising) {
    return NetworkProblem.of(this).withStandardising(standardising);
  }

  /** Gives every agent one convex penalty or constraint, in place of any other. */
  GossipProblem withPenalty(Prox penalty);

  /** Gives each agent a convex penalty or constraint of its own, in place of any other. */
  GossipProblem withPenalties(List<? extends Prox> penalties);
}
