package io.sparsolve.ladmp.internal;

import io.sparsolve.internal.driver.Iteration;
import java.util.List;

/** Runs a splitting under a schedule, and measures how far it is from a KKT point. */
public final class KktIteration implements Iteration {
  /** A residual this many times the problem's size has grown without bound. */
  private static final double BLOW_UP = 1e12;

  private final Splitting splitting;
  private final Schedule schedule;
  private final List<LinearisedBlock> variables;
  private final double targetNorm;
  private final double rounding;
  private final double negligible;
  private double firstSize;
  private double largestSize;
  private double residual;
  private double scale;
  private double slack;
  private double multiplier;
  private Schedule.State state = new Schedule.State(1, 1, 1, 1);

  KktIteration(
      Splitting splitting,
      Schedule schedule,
      List<LinearisedBlock> variables,
      double targetNorm,
      double tolerance) {
    this.splitting = splitting;
    this.schedule = schedule;
    this.variables = variables;
    this.targetNorm = targetNorm;
    // Where the true multiplier is 0, no residual is small beside it. The run then has to go on
    // until the blocks stop moving to rounding error.
    rounding = 16 * variables.getFirst().x().precision().epsilon();
    negligible = rounding / Math.max(tolerance, rounding);
  }

  public Schedule.State state() {
    return state;
  }

  public Splitting splitting() {
    return splitting;
  }

  public List<LinearisedBlock> variables() {
    return variables;
  }

  /** Says whether p/β is so small that rounding could hide a slope of the objective. */
  boolean mayBeFrozen() {
    return scale > 0 && multiplier < Math.min(negligible / 10, 1e-3) * scale;
  }

  /** Returns the stationarity with no allowance for p = 0, counting a step lost in rounding. */
  double strictStationarity() {
    return (slack + rounding * scale) / multiplier;
  }

  /** Returns the size of the problem, in the units of c. */
  double scale() {
    return scale;
  }

  @Override
  public List<String> measures() {
    return List.of("kkt", "feasibility", "stationarity", "change", "penalty");
  }

  @Override
  public void step(double[] measures) {
    Readings readings = splitting.step();
    // Lengths are compared as images, ‖Aᵢ‖‖v‖, which gives all blocks the units of c.
    double size = targetNorm;
    double movement = 0;
    for (int i = 0; i < variables.size(); i++) {
      double operatorNorm = 1 / Math.sqrt(variables.get(i).stepSize());
      size = Math.max(size, operatorNorm * readings.norm(i));
      movement = Math.max(movement, operatorNorm * readings.change(i));
    }
    residual = readings.residual();
    firstSize = firstSize == 0 ? size : firstSize;
    largestSize = Math.max(largestSize, size);
    scale = targetNorm > 0 ? size : largestSize;
    // The prox gives (xᵢ − xᵢ⁺)·ηᵢ − Aᵢᵀp ∈ ∂fᵢ(xᵢ⁺), so a block's move bounds its stationarity.
    slack = movement + readings.multiplierGap();
    multiplier = readings.multiplierNorm();
    state =
        new Schedule.State(
            ratio(residual, targetNorm > 0 ? targetNorm : Math.max(size, negligible * largestSize)),
            ratio(slack, multiplier + negligible * scale),
            ratio(readings.gradient(), scale),
            ratio(movement, scale));
    measures[0] = Math.max(state.feasibility(), state.stationarity());
    measures[1] = state.feasibility();
    measures[2] = state.stationarity();
    measures[3] = state.change();
    measures[4] = splitting.beta();
    schedule.after(state);
  }

  @Override
  public boolean diverged() {
    return residual > BLOW_UP * firstSize;
  }

  private static double ratio(double part, double whole) {
    return part == 0 ? 0 : part / whole;
  }
}
