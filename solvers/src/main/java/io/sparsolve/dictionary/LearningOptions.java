package io.sparsolve.dictionary;

import io.sparsolve.HostMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.dictionary.internal.CodeCost;
import io.sparsolve.dictionary.internal.LearningPlan;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What dictionary to learn, and how. Instances are immutable. */
public final class LearningOptions {
  private final int atoms;
  private LearningMethod method = LearningMethod.OMP_SWEEP;
  private double lambda;
  private int sparsity;
  private double bound = Double.POSITIVE_INFINITY;
  private @Nullable HostMatrix start;
  private @Nullable Checkpoint resumed;
  private LearningPlan.@Nullable Saving saving;

  private LearningOptions(int atoms) {
    this.atoms = atoms;
  }

  /**
   * Asks for that many atoms. Unless λ or the sparsity is set, a signal may use as many atoms as a
   * tenth of its length, and at least one.
   */
  public static LearningOptions ofAtoms(int atoms) {
    if (atoms < 1) {
      throw new InvalidInputException("a dictionary needs at least 1 atom, not " + atoms);
    }
    return new LearningOptions(atoms);
  }

  /** Picks the algorithm. */
  public LearningOptions withMethod(LearningMethod method) {
    LearningOptions copy = copy();
    copy.method = method;
    return copy;
  }

  /** Sets the cost of each non-zero. An atom pays if it takes over 2λ off the squared residual. */
  public LearningOptions withLambda(double lambda) {
    if (!(lambda > 0) || Double.isInfinite(lambda)) {
      throw new InvalidInputException("lambda must be finite and positive, not " + lambda);
    }
    LearningOptions copy = copy();
    copy.lambda = lambda;
    return copy;
  }

  /** Allows each signal at most this many atoms. */
  public LearningOptions withSparsity(int sparsity) {
    if (sparsity < 1) {
      throw new InvalidInputException("the sparsity must be at least 1, not " + sparsity);
    }
    LearningOptions copy = copy();
    copy.sparsity = sparsity;
    return copy;
  }

  /** Allows no coefficient to exceed this size. */
  public LearningOptions withBound(double bound) {
    if (!(bound > 0)) {
      throw new InvalidInputException("the bound must be positive, not " + bound);
    }
    LearningOptions copy = copy();
    copy.bound = bound;
    return copy;
  }

  /** Starts from these atoms, of any norm, instead of from randomly chosen signals. */
  public LearningOptions withStart(HostMatrix dictionary) {
    LearningOptions copy = copy();
    copy.start = dictionary;
    return copy;
  }

  /**
   * Hands over a checkpoint between steps whenever {@code interval} has passed, and a last one if
   * the run is stopped by a limit or cancelled.
   */
  public LearningOptions withCheckpoints(Duration interval, Consumer<Checkpoint> receiver) {
    LearningOptions copy = copy();
    copy.saving = new LearningPlan.Saving(interval, receiver);
    return copy;
  }

  /**
   * Continues a run on the same signals with the same options. On the same backend it ends exactly
   * as the unbroken run would have. The iteration limit counts the earlier steps too.
   */
  public LearningOptions withResume(Checkpoint checkpoint) {
    LearningOptions copy = copy();
    copy.resumed = checkpoint;
    return copy;
  }

  /** Returns the number of atoms to learn. */
  public int atoms() {
    return atoms;
  }

  LearningPlan plan(int rows) {
    if (sparsity > atoms) {
      throw new InvalidInputException(
          "the sparsity, " + sparsity + ", is more than the " + atoms + " atoms");
    }
    int usual = lambda > 0 ? rows : Math.max(1, rows / 10);
    int slots = Math.min(sparsity > 0 ? sparsity : usual, Math.min(rows, atoms));
    return new LearningPlan(
        method, atoms, new CodeCost(lambda, slots, bound), start, resumed, saving);
  }

  private LearningOptions copy() {
    LearningOptions copy = new LearningOptions(atoms);
    copy.method = method;
    copy.lambda = lambda;
    copy.sparsity = sparsity;
    copy.bound = bound;
    copy.start = start;
    copy.resumed = resumed;
    copy.saving = saving;
    return copy;
  }
}
