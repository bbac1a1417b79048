package io.sparsolve.fit;

import io.sparsolve.Result;
import java.util.Optional;
import java.util.OptionalDouble;

/** A fitted model, whose score for a row x is xᵀw + b. */
public interface FitResult extends Result {
  /** Returns a copy of w, in the units of the data. A multinomial model has one w after another. */
  double[] coefficients();

  /** Returns b, which in a multinomial model is that of the first class. */
  double intercept();

  /** Returns b of each class of a multinomial model, and otherwise the one b. */
  default double[] intercepts() {
    return new double[] {intercept()};
  }

  /** Returns the mean loss over all rows, plus the penalties. */
  double objective();

  /**
   * Returns the duality gap, which bounds how far {@link #objective()} is above its minimum. There
   * is none with a penalty that is not convex, nor without a penalty if the data is too large to
   * factorise.
   */
  OptionalDouble gap();

  /**
   * Says that the penalty does not stop coefficients from growing, and that the features separate
   * the classes, in all rows or in some. The objective then has no minimiser.
   */
  boolean separable();

  /** Returns the rows that the model was fitted to: all, except for {@link FitMethod#SAA}. */
  int rowsFitted();

  /** Names the scalar loop that ran on the host whatever the backend, if there was one. */
  Optional<String> hostLoop();

  /** Returns the features left at 0 because, to within rounding, they combine earlier ones. */
  default int[] dependent() {
    return new int[0];
  }

  /** Says that an exact search has shown that no other subset of the features does better. */
  default boolean provenBest() {
    return false;
  }
}
