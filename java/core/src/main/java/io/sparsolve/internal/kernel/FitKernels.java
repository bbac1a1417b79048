package io.sparsolve.internal.kernel;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.engine.SparseBlock;
import io.sparsolve.internal.loss.RowLoss;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Block and mini-batch steps of a linear model. Every block here is one column, unless stated. */
public interface FitKernels extends Kernels {
  /**
   * out = the rows of a from {@code first} on, times x. Those rows have no entry beyond the length
   * of x, which may be shorter than a is wide.
   */
  void multiplyRows(SparseBlock a, int first, Block x, Block out);

  /**
   * out = weight·(loss′(products + intercept) − anchors), entry by entry. The intercept is 1×1, and
   * null anchors are 0.
   */
  void derivatives(
      RowLoss loss,
      Block products,
      Block intercept,
      Block y,
      @Nullable Block anchors,
      double weight,
      Block out);

  /**
   * The gradient half of a proximal step on the listed features, with a ridge folded in. The three
   * columns of the table give each feature's metric d, spread s and mean gradient m:
   *
   * <pre>
   * t = rate·d                  k = 1/(1 + t·s·ridge)
   * proposal = k·(u − t·(gradient + s·m))          steps = k·t·s
   * </pre>
   */
  void descend(
      Indices features,
      Block table,
      Block u,
      Block gradient,
      double rate,
      double ridge,
      Block proposal,
      Block steps);

  /** Checks the arguments of {@link #multiplyRows}. */
  static void requireRows(SparseBlock a, int first, Block x, Block out) {
    Shapes.require(x, x.rows(), 1);
    Shapes.require(out, out.rows(), 1);
    Objects.checkFromIndexSize(first, out.rows(), a.rows());
    int[] starts = a.host().rowStarts();
    for (int i = first; i < first + out.rows(); i++) {
      boolean within =
          starts[i] == starts[i + 1] || a.host().columnIndices()[starts[i + 1] - 1] < x.rows();
      Shapes.check(within, "a row is longer than the vector");
    }
  }

  /** Checks the arguments of {@link #derivatives}. */
  static void requireScores(
      Block products, Block intercept, Block y, @Nullable Block anchors, Block out) {
    Shapes.require(intercept, 1, 1);
    Shapes.require(out, out.rows(), 1);
    Shapes.same(out, products, y, anchors == null ? y : anchors);
  }

  /** Checks the arguments of {@link #descend}. */
  static void requireStep(Indices features, Block table, Block u, Block... others) {
    Shapes.require(table, table.rows(), 3);
    Shapes.require(u, features.length(), 1);
    Shapes.same(u, others);
  }
}
