package io.sparsolve.dictionary;

import io.sparsolve.InvalidInputException;
import io.sparsolve.Matrix;
import io.sparsolve.Settings;
import io.sparsolve.dictionary.internal.CodingRun;
import io.sparsolve.internal.engine.Block;

/**
 * Batch orthogonal matching pursuit: a sparse code w with Dw ≈ y for each of many signals y, on one
 * dictionary D. The atoms may have any norm.
 */
public final class SparseCoding {
  private SparseCoding() {}

  /** Codes each column of {@code signals} with at most {@code sparsity} atoms. */
  public static CodingResult solve(Matrix dictionary, Matrix signals, int sparsity) {
    return solve(dictionary, signals, sparsity, Settings.defaults());
  }

  /** A tolerance in the settings ends a signal's code as soon as ‖y − Dw‖ is within it. */
  public static CodingResult solve(
      Matrix dictionary, Matrix signals, int sparsity, Settings settings) {
    if (sparsity < 1) {
      throw new InvalidInputException("the sparsity must be at least 1, not " + sparsity);
    }
    if (dictionary.rows() != signals.rows()) {
      throw new InvalidInputException(
          "the atoms have " + dictionary.rows() + " entries and the signals " + signals.rows());
    }
    return CodingRun.solve(Block.of(dictionary), Block.of(signals), sparsity, settings);
  }
}
