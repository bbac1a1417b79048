package io.sparsolve.recovery.internal;

import io.sparsolve.internal.driver.Iteration;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.ladmp.internal.LinearisedBlock;
import io.sparsolve.ladmp.internal.Readings;
import io.sparsolve.ladmp.internal.Splitting;
import java.util.List;
import java.util.function.Consumer;

/** A hard-thresholding splitting as an iteration, on one right-hand side or a block of them. */
final class ThresholdRun implements Iteration {
  private final Splitting splitting;
  private final LinearisedBlock variable;
  private final Consumer<Readings> schedule;
  private final double targetNorm;
  private final double mostNonzeros;
  private double residual = 1;
  private double nonzeros;

  /** {@code mostNonzeros} is for each column; beyond it x is dense, and fitting c means nothing. */
  ThresholdRun(
      Splitting splitting,
      LinearisedBlock variable,
      Consumer<Readings> schedule,
      double targetNorm,
      int mostNonzeros) {
    this.splitting = splitting;
    this.variable = variable;
    this.schedule = schedule;
    this.targetNorm = targetNorm;
    this.mostNonzeros = mostNonzeros;
  }

  Block x() {
    return variable.x();
  }

  double residual() {
    return residual;
  }

  /** Returns this run with the change in x, and not the residual, as what the tolerance bounds. */
  Iteration untilStill() {
    ThresholdRun run = this;
    return new Iteration() {
      @Override
      public List<String> measures() {
        return List.of("change", "residual", "nonzeros");
      }

      @Override
      public void step(double[] measures) {
        run.step(measures);
        measures[0] = nonzeros == 0 ? 1 : measures[1];
        measures[1] = residual;
      }

      @Override
      public boolean diverged() {
        return run.diverged();
      }

      @Override
      public boolean stalled() {
        return run.stalled();
      }
    };
  }

  @Override
  public List<String> measures() {
    return List.of("residual", "change", "nonzeros");
  }

  @Override
  public void step(double[] measures) {
    Readings readings = splitting.step();
    schedule.accept(readings);
    residual = readings.residual() / targetNorm;
    nonzeros = readings.nonzeros(0) / x().columns();
    measures[0] = residual;
    measures[1] = readings.relativeChange(0);
    measures[2] = nonzeros;
  }

  @Override
  public boolean diverged() {
    return residual > 1e6;
  }

  @Override
  public boolean stalled() {
    return nonzeros > mostNonzeros;
  }
}
