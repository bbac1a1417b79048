package io.sparsolve.fit.internal.objective;

import io.sparsolve.Status;
import java.util.List;

/** Minimises one mean loss plus one penalty after another, each from the last answer. */
public interface PenaltySolver extends AutoCloseable {
  Status solve(Regulariser penalty, double tolerance);

  /** Comes near the solution of a penalty that is only a step on the way to another. */
  default void approach(Regulariser penalty, double tolerance) {
    var _ = solve(penalty, tolerance);
  }

  /** Hears, at w = 0, of the penalties that are to come, which may be cheaper to solve together. */
  default void expect(List<Regulariser> penalties) {}

  FittedPoint solution();

  /** Returns the loss, which is at the solution. */
  MeanLoss loss();

  /** Says that the model classifies every row, and would only gain from being scaled up. */
  boolean separatesAll();

  @Override
  void close();
}
