package io.sparsolve.mdp.internal;

import io.sparsolve.Backend;
import io.sparsolve.InvalidInputException;
import io.sparsolve.Precision;
import io.sparsolve.Status;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.driver.Iteration;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.BellmanKernels;
import io.sparsolve.mdp.MdpResult;
import java.util.ArrayList;
import java.util.List;

/**
 * A finite horizon: from the value 0 at the end, each stage's values are a backup of the next's.
 */
public final class BackwardInduction implements Iteration {
  private static final String NAME = "backward-induction";
  private static final int BYTES_PER_STATE = 12;
  private static final int BYTES_PER_STAGE = 100;

  private final CheckedProcess model;
  private final double discount;
  private final int horizon;
  private final Precision precision;
  private final BellmanKernels kernels;
  private final BellmanKernels.Choices choices;
  private final BellmanKernels.Chain chain;
  private final Block figures;
  private final List<OptimalPolicy.Stage> stages = new ArrayList<>();
  private Block values;
  private Block next;
  private double rounding;

  private BackwardInduction(
      Workspace workspace, CheckedProcess model, double discount, int horizon) {
    this.model = model;
    this.discount = discount;
    this.horizon = horizon;
    precision = workspace.precision();
    kernels = workspace.kernels(BellmanKernels.class);
    int[] starts = model.actions().starts();
    choices =
        new BellmanKernels.Choices(
            workspace.indices(starts),
            workspace.sparse(model.transitions()),
            workspace.vector(Bellman.representable(model.actions().costs(), precision)));
    chain = BellmanKernels.Chain.allocate(workspace, starts, model.transitions().rowStarts());
    figures = workspace.block(BellmanKernels.MEASURES, 1);
    values = workspace.zeros(model.states(), 1);
    next = workspace.block(model.states(), 1);
  }

  /**
   * A run that is cut short has the policies of a shorter horizon, and a bound that allows for it.
   */
  public static MdpResult solve(
      Backend backend, CheckedProcess model, double discount, int horizon, Driver driver) {
    if (horizon * (BYTES_PER_STAGE + (double) BYTES_PER_STATE * model.states())
        > Runtime.getRuntime().maxMemory() / 2.0) {
      throw new InvalidInputException(
          "the policies of %s stages of %s states do not fit in memory"
              .formatted(horizon, model.givenStates()));
    }
    MdpSolver.checkRange(
        model.actions(), 1 - 1.0 / horizon, backend.precision() == Precision.F32 ? 1e30 : 1e290);
    try (Workspace workspace = Engine.of(backend).call()) {
      BackwardInduction induction = new BackwardInduction(workspace, model, discount, horizon);
      Status status = driver.run(NAME, induction, 0, horizon);
      List<OptimalPolicy.Stage> stages = induction.stages;
      double bound = induction.rounding + (horizon - stages.size()) * model.actions().scale();
      if (stages.isEmpty()) {
        stages.add(model.actions().stage(ValueEstimate.myopic(model.actions(), 0)));
      }
      if (status == Status.CONVERGED && bound > driver.settings().tolerance().orElse(bound)) {
        status = Status.STALLED;
      }
      return new OptimalPolicy(stages.reversed(), bound, 0, 0, driver.finish(NAME, status));
    }
  }

  @Override
  public List<String> measures() {
    return List.of("stages_left");
  }

  @Override
  public void step(double[] measures) {
    // vₜ(i) = min cⱼ + γ·pⱼᵀvₜ₊₁
    kernels.backup(choices, discount, 0, values, chain, next, figures);
    stages.add(
        model.actions().stage(new ValueEstimate(next.toArray(), chain.chosen().toArray(), 0)));
    Residual residual = Residual.download(figures);
    double own =
        (2.0 * model.longestRow() + 8)
            * precision.epsilon()
            * (2 * residual.size() + residual.magnitude());
    rounding = Math.max(rounding, discount * rounding + own);
    Block former = values;
    values = next;
    next = former;
    measures[0] = horizon - stages.size();
  }
}
