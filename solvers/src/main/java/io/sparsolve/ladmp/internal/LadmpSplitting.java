package io.sparsolve.ladmp.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Replay;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.LadmpKernels;
import io.sparsolve.internal.kernel.LadmpKernels.Dual;
import io.sparsolve.internal.kernel.LadmpKernels.Weights;
import io.sparsolve.internal.kernel.ReductionKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Equation 5 of Wang, Liu, Song and Su, "Linearized Alternating Direction Method with Penalization
 * for Nonconvex and Nonsmooth Optimization" (AAAI 2016), for its problem 10:
 *
 * <pre>
 * min Σ fᵢ(xᵢ) + (μ/2)‖z₁ − z₂‖²   subject to   A₁x₁ + … + Aₙ₋₁xₙ₋₁ + z₁ = c,   Aₙxₙ − z₂ = 0
 * </pre>
 *
 * <p>A single block goes in the first constraint. Everything is kept relative to β, so that only
 * the prox sees its size. A step multiplies once by each Aᵢ and once by each Aᵢᵀ.
 */
public final class LadmpSplitting implements Splitting {
  /**
   * The parameters of section 2.2, as ratios.
   *
   * @param mu μ/β
   * @param eta η³/β
   */
  public record Ratios(double mu, double eta) {}

  private final List<LinearisedBlock> variables;
  private final Block c;
  private final Workspace workspace;
  private final VectorKernels vectors;
  private final ReductionKernels reductions;
  private final LadmpKernels kernels;
  private final int upperBlocks;
  private final Block top;
  private final @Nullable Block bottom;
  private final Block multipliers;
  private final Dual dual;
  private final Readings readings;
  private Weights weights;
  private double beta;
  private boolean measuresMultiplier;

  /** The recorded step for even and for odd counts, since the blocks swap their buffers. */
  private List<Replay> replays = List.of();

  private long steps;

  /** Starts from the variables as they are, and from the multiplier p, or 0 if that is null. */
  public LadmpSplitting(
      Workspace workspace,
      List<LinearisedBlock> variables,
      Block c,
      @Nullable Block p,
      double beta,
      Ratios ratios) {
    this.workspace = workspace;
    this.variables = variables;
    this.c = c;
    this.beta = beta;
    vectors = workspace.kernels(VectorKernels.class);
    reductions = workspace.kernels(ReductionKernels.class);
    kernels = workspace.kernels(LadmpKernels.class);
    weights = new Weights(ratios.mu(), ratios.eta(), 1);
    int width = c.columns();
    Supplier<Block> zeros = () -> workspace.zeros(c.rows(), width);
    upperBlocks = Math.max(1, variables.size() - 1);
    top = upperBlocks == 1 ? variables.getFirst().image() : zeros.get();
    bottom = variables.size() == 1 ? null : variables.getLast().image();
    multipliers = workspace.zeros(c.rows(), 2 * width);
    Block q1 = multipliers.columnRange(0, width);
    Block q2 = multipliers.columnRange(width, width);
    dual = new Dual(zeros.get(), zeros.get(), q1, q2, zeros.get(), zeros.get());
    readings = new Readings(workspace, variables.size(), width);

    // z starts where both constraints hold; one dual step then gives the first h.
    sumUpperImages();
    vectors.combine(1, c, -1, top, dual.z1());
    if (bottom != null) {
      vectors.copy(bottom, dual.z2());
    }
    if (p != null) {
      vectors.scale(1 / beta, p, q1);
      vectors.copy(q1, q2);
    }
    kernels.dualStep(top, bottom, c, weights, dual, readings.dualRows());
    variables.forEach(variable -> variable.setPenalty(beta));
  }

  /** Adds the multiplier to the readings, which KKT residuals need. */
  void measureMultiplier() {
    measuresMultiplier = true;
  }

  /**
   * Fixes the ratios for good, so that a GPU can replay the step as one graph. From now on β and μ
   * grow by {@code growth} within each step.
   */
  public void freeze(double growth) {
    weights = new Weights(weights.mu(), weights.eta(), 1 / growth);
    if (variables.stream().allMatch(LinearisedBlock::isRecordable)) {
      replays = List.of(workspace.record(this::update), workspace.record(this::update));
    }
  }

  @Override
  public Readings step() {
    if (replays.isEmpty()) {
      update();
    } else {
      replays.get((int) (steps++ % 2)).run();
    }
    variables.forEach(LinearisedBlock::accept);
    if (weights.shrink() != 1) {
      beta /= weights.shrink();
      variables.forEach(variable -> variable.setPenalty(beta));
    }
    return readings.download();
  }

  private void update() {
    if (measuresMultiplier) {
      reductions.change(
          dual.h1(), bottom == null ? dual.h1() : dual.h2(), readings.multiplierRows());
    }
    // xᵢ⁺ ∈ argmin fᵢ(x) + (ηᵢ/2)‖x − xᵢ + (β/ηᵢ)·Aᵢᵀh‖²
    for (int i = 0; i < variables.size(); i++) {
      variables.get(i).propose(i < upperBlocks ? dual.h1() : dual.h2(), readings.changeRows(i));
    }
    sumUpperImages();
    // z⁺ = argmin (β/2)‖h‖² + (μ/2)‖z₁ − z₂‖² + (η³/2)‖z − zˡ‖²,   p⁺ = β·h
    kernels.dualStep(top, bottom, c, weights, dual, readings.dualRows());
  }

  @Override
  public double beta() {
    return beta;
  }

  /** μ and η³ change with β. */
  @Override
  public void setBeta(double newBeta) {
    double shrink = beta / newBeta;
    beta = newBeta;
    vectors.combine(1, dual.h1(), shrink - 1, dual.q1(), dual.h1());
    if (bottom != null) {
      vectors.combine(1, dual.h2(), shrink - 1, dual.q2(), dual.h2());
    }
    vectors.scale(shrink, multipliers, multipliers);
    variables.forEach(variable -> variable.setPenalty(newBeta));
  }

  /** Multiplies μ alone, up to where z₁ = z₂ to rounding error. */
  void growMu(double factor) {
    Shapes.check(replays.isEmpty(), "the ratios are frozen");
    weights = new Weights(Math.min(weights.mu() * factor, 1e15), weights.eta(), weights.shrink());
  }

  @Override
  public Block scaledMultiplier() {
    return dual.h1();
  }

  private void sumUpperImages() {
    for (int i = 1; i < upperBlocks; i++) {
      vectors.combine(
          1, i == 1 ? variables.getFirst().image() : top, 1, variables.get(i).image(), top);
    }
  }
}
