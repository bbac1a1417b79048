package io.sparsolve.fit.internal;

import io.sparsolve.fit.FitResult;
import io.sparsolve.fit.internal.objective.FittedPoint;
import io.sparsolve.internal.driver.DrivenResult;
import io.sparsolve.internal.driver.Outcome;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** The result of a fit. */
class Fitted implements FitResult, DrivenResult {
  private final Outcome outcome;
  private final FittedPoint solution;
  private final int rowsFitted;
  private final @Nullable String hostLoop;

  Fitted(Outcome outcome, FittedPoint solution, int rowsFitted, @Nullable String hostLoop) {
    this.rowsFitted = rowsFitted;
    this.outcome = outcome;
    this.solution = solution;
    this.hostLoop = hostLoop;
  }

  @Override
  public Outcome outcome() {
    return outcome;
  }

  @Override
  public double[] coefficients() {
    return solution.coefficients();
  }

  @Override
  public double intercept() {
    return solution.intercepts()[0];
  }

  @Override
  public double[] intercepts() {
    return solution.intercepts().clone();
  }

  @Override
  public int[] dependent() {
    return solution.dependent().clone();
  }

  @Override
  public boolean provenBest() {
    return solution.provenBest();
  }

  @Override
  public double objective() {
    return solution.certificate().objective();
  }

  @Override
  public OptionalDouble gap() {
    double gap = solution.certificate().gap();
    return Double.isNaN(gap) ? OptionalDouble.empty() : OptionalDouble.of(gap);
  }

  @Override
  public boolean separable() {
    return solution.separable();
  }

  @Override
  public int rowsFitted() {
    return rowsFitted;
  }

  @Override
  public Optional<String> hostLoop() {
    return Optional.ofNullable(hostLoop);
  }
}
