package io.sparsolve.recovery.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.DenseKernels;
import io.sparsolve.internal.kernel.FactorKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.internal.operator.DenseOperator;
import io.sparsolve.internal.operator.Operator;
import io.sparsolve.internal.operator.SpectralNorm;
import org.jspecify.annotations.Nullable;

/**
 * The same constraint with orthonormal rows: R⁻ᵀAx = R⁻ᵀc, where RᵀR = AAᵀ. This removes what the
 * columns have in common, such as the mean of a positive matrix. Redundant rows become zero. An
 * operator that is too large to make dense is left as it is.
 */
final class Whitening {
  private record Factor(Block rowScales, Block r, Block kept) {}

  private final VectorKernels vectors;
  private final FactorKernels factors;
  private final Operator operator;
  private final @Nullable Factor factor;
  private final double norm;

  Whitening(Workspace workspace, Sensing sensing) {
    vectors = workspace.kernels(VectorKernels.class);
    factors = workspace.kernels(FactorKernels.class);
    int t = sensing.rows();
    int s = sensing.columns();
    if (!sensing.canGather(s) || t > 4L * s) {
      factor = null;
      operator = sensing.operator();
      norm = SpectralNorm.estimate(workspace, operator, 2e-3);
      return;
    }
    DenseKernels dense = workspace.kernels(DenseKernels.class);
    Block a = sensing.gatherAll(workspace);
    factor = new Factor(workspace.block(t, 1), workspace.block(t, t), workspace.block(t, 1));
    dense.columnSquares(a.transpose(), factor.rowScales());
    vectors.map(VectorKernels.Unary.INVERSE_SQRT, factor.rowScales(), factor.rowScales());
    vectors.zip(VectorKernels.Binary.MULTIPLY, a, factor.rowScales(), a);
    dense.gram(1, a.transpose(), 0, factor.r());
    factors.cholesky(factor.r(), Math.pow(sensing.rounding(), 0.8), factor.kept());
    decorrelate(factor, a);
    operator = new DenseOperator(a);
    // Rounding in the factor of nearly dependent rows can put the norm well above 1.
    norm = Math.max(1, SpectralNorm.estimate(workspace, operator, 2e-3));
  }

  /** Returns the whitened matrix, whose unknowns are those of {@link Sensing#operator()}. */
  Operator operator() {
    return operator;
  }

  double norm() {
    return norm;
  }

  /** Returns the right-hand side that goes with the whitened matrix. */
  Block apply(Workspace workspace, Block c) {
    Block whitened = workspace.copyOf(c);
    if (factor != null) {
      vectors.zip(VectorKernels.Binary.MULTIPLY, whitened, factor.rowScales(), whitened);
      decorrelate(factor, whitened);
    }
    return whitened;
  }

  private void decorrelate(Factor by, Block block) {
    factors.solveTransposed(by.r(), block);
    vectors.zip(VectorKernels.Binary.MULTIPLY, block, by.kept(), block);
  }
}
