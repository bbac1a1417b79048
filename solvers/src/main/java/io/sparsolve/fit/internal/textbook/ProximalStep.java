package io.sparsolve.fit.internal.textbook;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.FitKernels;
import io.sparsolve.internal.kernel.SelectionKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.internal.prox.ProxMap;

/** The coefficients on the backend, and a proximal gradient step on some of them. */
final class ProximalStep {
  private final FitKernels kernels;
  private final SelectionKernels selection;
  private final ProxMap prox;
  private final double ridge;
  private final VectorKernels vectors;
  private final boolean nonNegative;
  private final Block u;
  private final Block table;
  private final Block buffers;

  /** See {@link FitKernels#descend} for the metric and the spreads. */
  ProximalStep(SteppedModel model, double[] metric, double[] spreads, int widest) {
    Workspace workspace = model.design().workspace();
    kernels = workspace.kernels(FitKernels.class);
    selection = workspace.kernels(SelectionKernels.class);
    prox = model.penalty().sparsity().bind(workspace, 1, widest);
    ridge = model.penalty().ridge();
    vectors = workspace.kernels(VectorKernels.class);
    nonNegative = model.penalty().nonNegative();
    u = workspace.zeros(metric.length, 1);
    table = workspace.zeros(metric.length, 3);
    table.column(0).write(metric);
    table.column(1).write(spreads);
    buffers = workspace.block(widest, 3);
  }

  /** Sets the full gradient that every step adds its share of. */
  void setMean(double[] gradient) {
    table.column(2).write(gradient);
  }

  /** Returns the listed coefficients, which {@link #propose} then starts from. */
  Block gather(Indices features) {
    Block current = buffer(0, features);
    selection.gatherRows(u, features, current);
    return current;
  }

  Block propose(Indices features, Block gradient, double rate) {
    Block proposal = buffer(1, features);
    Block steps = steps(features);
    kernels.descend(features, table, buffer(0, features), gradient, rate, ridge, proposal, steps);
    if (nonNegative) {
      vectors.map(VectorKernels.Unary.POSITIVE_PART, proposal, proposal);
    }
    // As a row, each coefficient is a column with a step of its own.
    prox.apply(proposal.transpose(), steps.transpose(), proposal.transpose());
    return proposal;
  }

  /** Returns the prox's steps in the last proposal. */
  Block steps(Indices features) {
    return buffer(2, features);
  }

  void accept(Indices features) {
    selection.scatterRows(buffer(1, features), features, u);
  }

  double[] coefficients() {
    return u.toArray();
  }

  private Block buffer(int column, Indices features) {
    return buffers.view(0, features.length(), column, 1);
  }
}
