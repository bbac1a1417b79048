package io.sparsolve.ladmp.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.ReductionKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * ADM and its linearised form LADM (section 2.1 of the LADMP paper): each block in turn lowers the
 * augmented Lagrangian, and then p moves along the residual. Neither need converge on a nonconvex
 * problem, or with more than two blocks.
 */
public final class AlternatingDirections implements Splitting {
  /** ADM minimises over a block by repeating the linearised update, at most this often. */
  private static final int MOST_REPEATS = 500;

  private final List<LinearisedBlock> variables;
  private final Block c;
  private final VectorKernels vectors;
  private final ReductionKernels reductions;
  private final Block q;
  private final Block h;
  private final Block firstH;
  private final Readings readings;

  /** For ADM, each block as it was before its minimisation. Empty for LADM. */
  private final List<Block> before = new ArrayList<>();

  private double beta;

  /** Starts from the variables as they are, and from the multiplier p, or 0 if that is null. */
  public AlternatingDirections(
      Workspace workspace,
      List<LinearisedBlock> variables,
      Block c,
      @Nullable Block p,
      double beta,
      boolean linearised) {
    this.variables = variables;
    this.c = c;
    this.beta = beta;
    vectors = workspace.kernels(VectorKernels.class);
    reductions = workspace.kernels(ReductionKernels.class);
    q = workspace.zeros(c.rows(), c.columns());
    h = workspace.block(c.rows(), c.columns());
    firstH = workspace.block(c.rows(), c.columns());
    readings = new Readings(workspace, variables.size(), c.columns());
    if (p != null) {
      vectors.scale(1 / beta, p, q);
    }
    for (LinearisedBlock variable : variables) {
      variable.setPenalty(beta);
      if (!linearised) {
        before.add(workspace.copyOf(variable.x()));
      }
    }
  }

  @Override
  public Readings step() {
    for (int i = 0; i < variables.size(); i++) {
      if (before.isEmpty()) {
        descend(i);
      } else {
        minimise(i);
      }
      if (i == 0) {
        vectors.copy(h, firstH);
      }
    }
    reductions.change(firstH, h, readings.multiplierRows());
    // p⁺ = p + β·(Σ Aᵢxᵢ − c)
    residual(h);
    reductions.reduce(ReductionKernels.Reduction.SUM_SQUARES, h, readings.dualRows().row(0));
    vectors.combine(1, q, 1, h, q);
    return readings.download();
  }

  @Override
  public double beta() {
    return beta;
  }

  @Override
  public void setBeta(double newBeta) {
    vectors.scale(beta / newBeta, q, q);
    beta = newBeta;
    variables.forEach(variable -> variable.setPenalty(newBeta));
  }

  @Override
  public Block scaledMultiplier() {
    return q;
  }

  private void descend(int block) {
    // h = Σ Aᵢxᵢ − c + p/β, with the newest of every block
    residual(h);
    vectors.combine(1, h, 1, q, h);
    variables.get(block).propose(h, readings.changeRows(block));
    variables.get(block).accept();
  }

  private void minimise(int block) {
    LinearisedBlock variable = variables.get(block);
    vectors.copy(variable.x(), before.get(block));
    double settled = 100 * c.precision().epsilon();
    for (int repeat = 0; repeat < MOST_REPEATS; repeat++) {
      descend(block);
      if (!(readings.download().change(block) > settled * readings.norm(block))) {
        break;
      }
    }
    reductions.change(variable.x(), before.get(block), readings.changeRows(block));
  }

  private void residual(Block out) {
    vectors.combine(1, variables.getFirst().image(), -1, c, out);
    for (LinearisedBlock variable : variables.subList(1, variables.size())) {
      vectors.combine(1, out, 1, variable.image(), out);
    }
  }
}
