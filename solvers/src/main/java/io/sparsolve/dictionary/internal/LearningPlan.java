package io.sparsolve.dictionary.internal;

import io.sparsolve.HostMatrix;
import io.sparsolve.dictionary.Checkpoint;
import io.sparsolve.dictionary.LearningMethod;
import io.sparsolve.internal.engine.Block;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The checked options of one learning run. */
public record LearningPlan(
    LearningMethod method,
    int atoms,
    CodeCost goal,
    @Nullable HostMatrix start,
    @Nullable Checkpoint resumed,
    @Nullable Saving saving) {

  /** How often checkpoints are made, and who takes them. */
  public record Saving(Duration interval, Consumer<Checkpoint> receiver) {}

  /** Words everything that a resumed run must share with the one that it continues. */
  String describe(Block signals) {
    return method
        + " on "
        + signals.rows()
        + "x"
        + signals.columns()
        + " signals with "
        + atoms
        + " atoms, lambda "
        + goal.lambda()
        + ", sparsity "
        + goal.slots()
        + " and bound "
        + goal.bound();
  }
}
