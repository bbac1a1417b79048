package io.sparsolve.gossip.internal;

import io.sparsolve.InvalidInputException;
import io.sparsolve.MatrixData;
import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.internal.objective.MeanLoss;
import io.sparsolve.fit.internal.objective.Requirements;
import io.sparsolve.internal.loss.RowLoss;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The rows of data of a linear model, and who holds each. */
public final class Rows implements NetworkProblem.Smooth {
  /** The loss, the intercept and the standardising, as a fit on one machine would have them. */
  final FitOptions options;

  final RowLoss loss;
  final MatrixData features;
  final double[] targets;
  final boolean intercept;
  private final int @Nullable [] owners;

  private Rows(FitOptions options, MatrixData features, double[] targets, int @Nullable [] owners) {
    this.options = options;
    loss = Objects.requireNonNull(MeanLoss.rowLoss(options));
    this.features = features;
    this.targets = targets;
    intercept = options.intercept();
    this.owners = owners;
  }

  public static Rows of(FitOptions options, MatrixData features, double[] targets) {
    if (features.rows() != targets.length) {
      throw new InvalidInputException(
          "the data have " + features.rows() + " rows but " + targets.length + " targets");
    }
    if (targets.length == 0) {
      throw new InvalidInputException("the data have no rows");
    }
    Rows rows = new Rows(options.withIntercept(false), features, targets.clone(), null);
    rows.loss.requireTargets(targets);
    return rows;
  }

  Rows withOwners(int[] agentOfRow) {
    if (agentOfRow.length != targets.length) {
      throw new InvalidInputException(
          "the data have " + targets.length + " rows but " + agentOfRow.length + " owners");
    }
    return new Rows(options, features, targets, agentOfRow.clone());
  }

  Rows withIntercept(boolean wanted) {
    Requirements.ofTargets(options.withIntercept(wanted), targets, new BitSet());
    return new Rows(options.withIntercept(wanted), features, targets, owners);
  }

  Rows withStandardising(boolean wanted) {
    return new Rows(options.withStandardising(wanted), features, targets, owners);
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
