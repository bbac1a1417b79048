package io.sparsolve.gossip.internal;

import io.sparsolve.InvalidInputException;
import io.sparsolve.MatrixData;
import io.sparsolve.fit.internal.objective.MeanLoss;
import io.sparsolve.internal.loss.RowLoss;
import org.jspecify.annotations.Nullable;

/** The rows of data of a linear model, and who holds each. */
public final class Rows implements NetworkProblem.Smooth {
  final RowLoss loss;
  final MatrixData features;
  final double[] targets;
  final boolean intercept;
  private final int @Nullable [] owners;

  private Rows(
      RowLoss loss,
      MatrixData features,
      double[] targets,
      boolean intercept,
      int @Nullable [] owners) {
    this.loss = loss;
    this.features = features;
    this.targets = targets;
    this.intercept = intercept;
    this.owners = owners;
  }

  public static Rows of(RowLoss loss, MatrixData features, double[] targets) {
    if (features.rows() != targets.length) {
      throw new InvalidInputException(
          "the data have " + features.rows() + " rows but " + targets.length + " targets");
    }
    if (targets.length == 0) {
      throw new InvalidInputException("the data have no rows");
    }
    loss.requireTargets(targets);
    return new Rows(loss, features, targets.clone(), /* intercept= */ false, null);
  }

  Rows withOwners(int[] agentOfRow) {
    if (agentOfRow.length != targets.length) {
      throw new InvalidInputException(
          "the data have " + targets.length + " rows but " + agentOfRow.length + " owners");
    }
    return new Rows(loss, features, targets, intercept, agentOfRow.clone());
  }

  Rows withIntercept(boolean wanted) {
    MeanLoss.requireFittable(loss, targets, wanted);
    return new Rows(loss, features, targets, wanted, owners);
  }

  /** Returns the agent of each row. */
  int[] owners(int agents) {
    int[] dealt = new int[targets.length];
    for (int i = 0; i < dealt.length; i++) {
      dealt[i] = owners == null ? (int) ((long) i * agents / dealt.length) : owners[i];
      if (dealt[i] < 0 || dealt[i] >= agents) {
        throw new InvalidInputException(
            "row %s belongs to agent %s, but the graph has the nodes 0 to %s"
                .formatted(i + 1, dealt[i], agents - 1));
      }
    }
    return dealt;
  }
}
