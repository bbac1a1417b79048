package io.sparsolve.dictionary.internal;

import io.sparsolve.internal.driver.Iteration;
import java.time.Duration;
import java.util.List;

/** Counts the steps of an iteration, and saves the state between them when it is time. */
final class Checkpointing implements Iteration {
  private final Iteration iteration;
  private final Factorisation model;
  private final Snapshot.Problem problem;
  private final LearningPlan.Saving saving;
  private long steps;
  private long savedSteps;
  private long savedNanos = System.nanoTime();

  Checkpointing(
      Iteration iteration,
      Factorisation model,
      Snapshot.Problem problem,
      LearningPlan.Saving saving,
      long steps) {
    this.iteration = iteration;
    this.model = model;
    this.problem = problem;
    this.saving = saving;
    this.steps = steps;
    savedSteps = steps;
  }

  @Override
  public List<String> measures() {
    return iteration.measures();
  }

  /** Saving before a step, not after it, means that no checkpoint is of a run that had ended. */
  @Override
  public void step(double[] measures) {
    if (Duration.ofNanos(System.nanoTime() - savedNanos).compareTo(saving.interval()) >= 0) {
      save();
    }
    iteration.step(measures);
    steps++;
  }

  void save() {
    if (steps > savedSteps) {
      saving.receiver().accept(Snapshot.of(problem, steps, model));
      savedSteps = steps;
      savedNanos = System.nanoTime();
    }
  }
}
