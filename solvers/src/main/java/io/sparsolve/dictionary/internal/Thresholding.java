package io.sparsolve.dictionary.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.CodeKernels;
import io.sparsolve.internal.kernel.DenseKernels;
import io.sparsolve.internal.kernel.SparseCodes;
import io.sparsolve.internal.numerics.PowerIteration;
import io.sparsolve.ipad.internal.Criterion;
import io.sparsolve.ipad.internal.InexactStep;
import io.sparsolve.ipad.internal.Move;
import io.sparsolve.ipad.internal.Palm;
import io.sparsolve.ipad.internal.Subproblem;
import java.util.function.Supplier;

/**
 * The code step of PALM and IPAD, subproblem 15. It separates over the signals, so each tile is a
 * block of its own; Criterion 1 for every tile implies it for the whole.
 */
public final class Thresholding implements Subproblem<SparseCodes> {
  private final Factorisation model;
  private final CodeKernels codes;
  private final DenseKernels dense;
  private final PowerIteration eigenvalue;
  private final Block gram;
  private final Block changes;
  private final Block costs;
  private final Buffers<SparseCodes> room;
  private Buffers<SparseCodes> buffers;
  private int first;
  private double lipschitz;

  public Thresholding(Factorisation model) {
    this.model = model;
    Workspace workspace = model.workspace;
    int atoms = model.dictionary.columns();
    int order = Math.min(model.dictionary.rows(), atoms);
    codes = workspace.kernels(CodeKernels.class);
    dense = workspace.kernels(DenseKernels.class);
    eigenvalue = new PowerIteration(workspace, order);
    gram = workspace.block(order, order);
    changes = workspace.block(3, model.tile);
    costs = workspace.block(1, model.tile);
    room =
        new Buffers<>(
            model.codes,
            SparseCodes.allocate(workspace, model.goal.slots(), model.tile),
            SparseCodes.allocate(workspace, model.goal.slots(), model.tile),
            workspace.block(atoms, model.tile),
            workspace.block(atoms, model.tile));
    buffers = room;
  }

  /** Takes one hard-thresholding step on every code. */
  public Move proxLinear() {
    return eachTile(() -> Palm.step(this));
  }

  /** Takes proximal hard-thresholding steps (PITH) until the criterion is met. */
  Move inexact(Criterion criterion) {
    return eachTile(() -> InexactStep.take(this, criterion, null));
  }

  private Move eachTile(Supplier<Move> step) {
    Block d = model.dictionary;
    Block wide = d.rows() <= d.columns() ? d : d.transpose();
    dense.multiply(1, wide, wide.transpose(), 0, gram);
    lipschitz = eigenvalue.of(gram);
    Move move = Move.NONE;
    for (first = 0; first < model.signals.columns(); first += model.tile) {
      int count = Math.min(model.tile, model.signals.columns() - first);
      buffers =
          new Buffers<>(
              model.codes.range(first, count),
              room.inner().range(0, count),
              room.trial().range(0, count),
              room.forward().columnRange(0, count),
              room.trialForward().columnRange(0, count));
      move = move.and(step.get());
    }
    return move;
  }

  @Override
  public Buffers<SparseCodes> buffers() {
    return buffers;
  }

  @Override
  public double lipschitz() {
    return lipschitz;
  }

  @Override
  public void forward(SparseCodes u, double eta, double tau, Block v) {
    // v = Dᵀ(Y − Du)/τ + (1 − η/τ)u + (η/τ)W
    dense.multiply(1 / tau, model.dictionary.transpose(), model.residuals(first, u), 0, v);
    codes.scatter(1 - eta / tau, u, v);
    if (eta != 0) {
      codes.scatter(eta / tau, buffers.current(), v);
    }
  }

  @Override
  public void prox(Block v, double tau, SparseCodes out) {
    codes.select(v, model.goal.threshold(tau), model.goal.bound(), out);
  }

  @Override
  public double decrease(SparseCodes to) {
    double before = cost(buffers.current());
    // A residual is only as exact as its signal, however small it is itself.
    double energy = model.totals.squares(model.signals.columnRange(first, to.signals()));
    double roundoff =
        2 * costs.precision().epsilon() * Math.sqrt(before) * Math.sqrt(before + energy);
    return before - cost(to) + roundoff;
  }

  @Override
  public Move moveTo(SparseCodes to) {
    Block figures = changes.columnRange(0, to.signals());
    codes.change(buffers.current(), to, figures);
    return model.totals.move(figures);
  }

  @Override
  public double distance(Block one, Block other) {
    return Math.sqrt(model.totals.move(one, other).distanceSquared());
  }

  @Override
  public void copy(SparseCodes from, SparseCodes to) {
    codes.copy(null, from, to);
  }

  private double cost(SparseCodes u) {
    Block row = costs.columnRange(0, u.signals());
    model.costs(first, u, model.goal.lambda(), row);
    return model.totals.sum(row);
  }
}
