package io.sparsolve.fit.internal.textbook;

import io.sparsolve.coordinate.internal.BlockProblem;

/** A linear model cut into blocks of features. An intercept is one more block, the last. */
interface FeatureBlocks extends BlockProblem {
  /** Replaces the running products Xw, so that their rounding does not build up. */
  void refresh(double[] products);

  double[] coefficients();

  double[] steps();
}
