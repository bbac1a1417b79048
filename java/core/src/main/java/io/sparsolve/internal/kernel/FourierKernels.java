package io.sparsolve.internal.kernel;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.engine.Workspace;

/**
 * The steps of fast Fourier and cosine transforms. A complex column of length n is stored as 2n
 * rows: the real parts, and then the imaginary parts.
 */
public interface FourierKernels extends Kernels {
  /** No pass has a radix above this. */
  int LARGEST_RADIX = 31;

  /** The transforms of all the columns, or of all the rows, of a complex matrix. */
  interface Lines {
    /**
     * out = scale times the unnormalised transform of each column, or with {@code across} of each
     * row. The output may be the input.
     */
    void transform(
        Block real,
        Block imaginary,
        boolean across,
        boolean inverse,
        double scale,
        Block outReal,
        Block outImaginary);
  }

  /**
   * Prepares the transforms of {@code count} lines of the given length. They are made of {@link
   * #pass} and {@link #modulate}, unless a backend can fuse those.
   */
  default Lines lines(Workspace workspace, int length, int count) {
    return new StagedLines(workspace, length, count);
  }

  /** Returns the power of two that is the fastest radix here. */
  int preferredRadix();

  /**
   * One pass of Stockham's self-sorting FFT of length n, where {@code roots} is the complex vector
   * ω^t = exp(−2πit/n). With r the radix, s the stride, q below s and p below n/(rs):
   *
   * <pre>
   * out[q + s(rp + k)] = ω^(kps) · Σⱼ ω^(jkn/r) · x[q + sp + jn/r]        for j and k below r
   * </pre>
   *
   * With {@code inverse}, ω is conjugated.
   */
  void pass(int radix, int stride, Block roots, boolean inverse, Block x, Block out);

  /**
   * out = x times the complex vector {@code factors}, or its conjugate, entry by entry. The columns
   * of x and out may each be longer than the vector; the rest of out becomes 0.
   */
  void modulate(Block x, Block factors, boolean conjugate, Block out);

  /**
   * Permutes the rows for a cosine transform: row j of x becomes row {@link #place} of out. With
   * {@code inverse}, it undoes that.
   */
  void reorder(Block x, boolean inverse, Block out);

  /**
   * The even entries go first and the odd ones follow backwards. If the length is even, neighbours
   * in that order then pair up as complex numbers.
   */
  static int place(int j, int length) {
    int folded = (j & 1) == 0 ? j >> 1 : length - 1 - (j >> 1);
    return (length & 1) == 1 ? folded : (folded & 1) * (length >> 1) + (folded >> 1);
  }

  /** Checks the arguments of {@link #pass}. */
  static void requirePass(int radix, int stride, Block roots, Block x, Block out) {
    Shapes.same(x, out);
    Shapes.require(roots, x.rows(), 1);
    Shapes.check(
        radix >= 2 && radix <= LARGEST_RADIX && stride > 0 && x.rows() % (2L * radix * stride) == 0,
        "the radix and stride do not divide the length");
  }

  /** Checks the arguments of {@link #modulate}. */
  static void requireModulation(Block x, Block factors, Block out) {
    Shapes.require(x, x.rows(), out.columns());
    Shapes.same(out);
    Shapes.require(factors, factors.rows(), 1);
    Shapes.check(factors.rows() <= Math.min(x.rows(), out.rows()), "there are too many factors");
  }
}
