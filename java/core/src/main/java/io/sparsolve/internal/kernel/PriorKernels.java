package io.sparsolve.internal.kernel;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Shapes;
import org.jspecify.annotations.Nullable;

/** The entrywise step of message passing, under a prior that is a mixture of centred Gaussians. */
public interface PriorKernels extends Kernels {
  /** The components of the mixture. One whose variance is 0 is a spike at zero. */
  int PARTS = 5;

  /** The row of the figures that sums the posterior variances. */
  int VARIANCE = 2 * PARTS;

  /** The row of the figures that sums ln(√(2πτ)·p(r)). */
  int EVIDENCE = 2 * PARTS + 1;

  int FIGURES = 2 * PARTS + 2;

  /**
   * Entries that come from one part together. Group g has the rows that {@code members} lists from
   * {@code starts[g]} up to {@code starts[g + 1]}, and its weight of part 0 is multiplied by entry
   * g of {@code rarity}, which is positive.
   */
  record Grouping(Indices starts, Indices members, Block rarity) {}

  /**
   * Writes the mean and variance of each x, given r = x + Gaussian noise of variance τ.
   *
   * @param tau positive; one row, or one value for each entry
   * @param widths a column that multiplies the prior's variances, row by row
   * @param prior for each column of r, the positive weights of the parts and then their variances
   * @param groups null if each entry stands alone
   * @param nonNegative whether each part is cut off below zero
   * @param figures for each column, sums over its entries: the probability of each part, then that
   *     times E[x²]/width under the part, then {@link #VARIANCE} and {@link #EVIDENCE}
   */
  void denoise(
      Block r,
      Block tau,
      Block widths,
      Block prior,
      @Nullable Grouping groups,
      boolean nonNegative,
      Block mean,
      Block variance,
      Block figures);

  /** Checks the shapes that {@link #denoise} needs. */
  static void requireShapes(
      Block r, Block tau, Block widths, Block prior, Block mean, Block variance, Block figures) {
    Shapes.same(r, mean, variance);
    Shapes.require(tau, tau.rows() == 1 ? 1 : r.rows(), r.columns());
    Shapes.require(widths, r.rows(), 1);
    Shapes.require(prior, 2 * PARTS, r.columns());
    Shapes.require(figures, FIGURES, r.columns());
  }
}
