package io.sparsolve.ladmp.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.internal.operator.Operator;
import io.sparsolve.internal.prox.ProxMap;
import io.sparsolve.ladmp.LadmpMethod;
import io.sparsolve.ladmp.LadmpOptions;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A separable problem bound to a backend, from which a run of any of the methods can start. */
public final class SeparableProblem {
  /** One term, bound. The run takes over {@code start}. */
  public record Part(
      Operator operator, ProxMap prox, boolean convex, double operatorNorm, Block start) {}

  /** Power iteration approaches ‖A‖ from below, and η must lie above β‖A‖². */
  private static final double NORM_MARGIN = 1.08;

  private static final LadmpSplitting.Ratios PRACTICAL = new LadmpSplitting.Ratios(1, 0.01);

  /** βη³ > 4(η³ + 2μ)² + 4(η³)² allows the smallest β, 38.6μ, at η³ = √2·μ. */
  private static final LadmpSplitting.Ratios GUARANTEED =
      new LadmpSplitting.Ratios(1 / 40.0, Math.sqrt(2) / 40);

  /** After a thaw, a prox step moves the steepest block by this share of the problem's size. */
  private static final double THAWED_MOVE = 0.03;

  private final Workspace workspace;
  private final List<Part> parts;
  private final Block c;

  public SeparableProblem(Workspace workspace, List<Part> parts, Block c) {
    this.workspace = workspace;
    this.parts = parts;
    this.c = c;
  }

  /** Starts a run from the multiplier p, or from 0 if that is null. */
  public KktIteration start(LadmpOptions options, @Nullable Block p, double tolerance) {
    return start(options, p, tolerance, 1);
  }

  /**
   * Returns a β at which the blocks of a run that has come to rest would move again, or infinity if
   * they are at rest because they are stationary.
   */
  double thawingPenalty(KktIteration run, double tolerance) {
    double beta = Double.POSITIVE_INFINITY;
    double share = Math.clamp(tolerance, 1000 * c.precision().epsilon(), THAWED_MOVE);
    for (int i = 0; i < parts.size() && run.mayBeFrozen(); i++) {
      LinearisedBlock variable = run.variables().get(i);
      double distance = share * run.scale() * Math.sqrt(variable.stepSize());
      double step =
          Freeze.slidingStep(
              workspace, parts.get(i).prox(), parts.get(i).convex(), variable.x(), distance);
      if (Double.isFinite(step)) {
        beta = Math.min(beta, variable.stepSize() / step * share / THAWED_MOVE);
      }
    }
    return beta;
  }

  /** Starts again from the blocks of a frozen run, whose p is only rounding error times β. */
  KktIteration restart(KktIteration frozen, LadmpOptions options, double tolerance, int patience) {
    for (int i = 0; i < parts.size(); i++) {
      workspace
          .kernels(VectorKernels.class)
          .copy(frozen.variables().get(i).x(), parts.get(i).start());
    }
    return start(options, null, tolerance, patience);
  }

  private KktIteration start(
      LadmpOptions options, @Nullable Block p, double tolerance, int patience) {
    LadmpMethod method = options.method();
    boolean ladmp = method == LadmpMethod.PRACTICAL || method == LadmpMethod.GUARANTEED;
    List<LinearisedBlock> variables = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      Part part = parts.get(i);
      // LADMP's blocks in the first constraint move at once, so they share its step. Moving in
      // turn, with full steps, is what makes ADM diverge on three blocks.
      int sharing = ladmp && i < parts.size() - 1 ? parts.size() - 1 : 1;
      double norm = part.operatorNorm() > 0 ? part.operatorNorm() : 1;
      double stepSize = 1 / (sharing * NORM_MARGIN * norm * norm);
      variables.add(
          new LinearisedBlock(
              workspace, part.operator(), part.prox(), part.start(), stepSize, !part.convex()));
    }
    boolean convex = parts.stream().allMatch(Part::convex);
    double beta = options.penalty().orElseGet(() -> firstPenalty(variables, convex));
    double targetNorm = Norms.frobenius(workspace, c);
    if (!ladmp) {
      Splitting splitting =
          new AlternatingDirections(workspace, variables, c, p, beta, method == LadmpMethod.LADM);
      return new KktIteration(splitting, Schedule.FIXED, variables, targetNorm, tolerance);
    }
    boolean guaranteed = method == LadmpMethod.GUARANTEED;
    LadmpSplitting.Ratios ratios = guaranteed ? GUARANTEED : PRACTICAL;
    if (p != null && !guaranteed) {
      // A small μ would let a good multiplier leak away.
      ratios = new LadmpSplitting.Ratios(1e15, ratios.eta());
    }
    LadmpSplitting splitting = new LadmpSplitting(workspace, variables, c, p, beta, ratios);
    splitting.measureMultiplier();
    Schedule schedule =
        guaranteed
            ? Schedule.guaranteed(splitting, options.stoppingRule(), options.growth())
            : new PracticalSchedule(
                splitting, convex, options.stoppingRule(), options.growth(), patience);
    return new KktIteration(splitting, schedule, variables, targetNorm, tolerance);
  }

  /** Convex blocks settle for a middle value; otherwise the most cautious block decides. */
  private double firstPenalty(List<LinearisedBlock> variables, boolean convex) {
    try (Workspace scratch = workspace.scope()) {
      Block pull = scratch.copyOf(c);
      if (Norms.frobenius(scratch, c) == 0) {
        variables.forEach(
            v -> scratch.kernels(VectorKernels.class).combine(1, pull, -1, v.image(), pull));
      }
      DoubleSummaryStatistics logs = new DoubleSummaryStatistics();
      for (int i = 0; i < parts.size(); i++) {
        Part part = parts.get(i);
        double beta =
            FirstPenalty.of(
                scratch,
                part.operator(),
                part.prox(),
                part.convex(),
                variables.get(i).stepSize(),
                pull);
        if (!Double.isNaN(beta)) {
          logs.accept(Math.log(beta));
        }
      }
      return logs.getCount() == 0 ? 1 : Math.exp(convex ? logs.getAverage() : logs.getMin());
    }
  }
}
