package io.sparsolve.fit.internal;

import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.PathResult;
import io.sparsolve.fit.internal.objective.FittedPoint;
import io.sparsolve.fit.internal.workingset.WorkingSet;
import io.sparsolve.internal.driver.Outcome;
import java.util.List;
import java.util.Optional;

/** The result of a path. */
final class FittedPath extends Fitted implements PathResult {
  private final double[] weights;
  private final List<FittedPoint> solutions;
  private final CrossValidation validation;
  private final int chosen;
  private final List<FitOptions> options;

  FittedPath(
      Outcome outcome,
      int rows,
      double[] weights,
      List<FittedPoint> solutions,
      CrossValidation validation,
      int chosen,
      List<FitOptions> options) {
    super(outcome, solutions.get(chosen), rows, WorkingSet.HOST_LOOP);
    this.weights = weights;
    this.solutions = solutions;
    this.validation = validation;
    this.chosen = chosen;
    this.options = options;
  }

  @Override
  public double[] weights() {
    return weights.clone();
  }

  @Override
  public int chosen() {
    return chosen;
  }

  @Override
  public double[] coefficientsAt(int position) {
    return solutions.get(position).coefficients();
  }

  @Override
  public double interceptAt(int position) {
    return solutions.get(position).intercepts()[0];
  }

  @Override
  public double objectiveAt(int position) {
    return solutions.get(position).certificate().objective();
  }

  @Override
  public double[] interceptsAt(int position) {
    return solutions.get(position).intercepts().clone();
  }

  @Override
  public Optional<FitOptions> optionsAt(int position) {
    return Optional.of(options.get(position));
  }

  @Override
  public double[] heldOutLosses() {
    return validation.means();
  }

  @Override
  public double[] standardErrors() {
    return validation.standardErrors();
  }
}
