package io.sparsolve.cuda.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.kernel.DenseKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import org.jspecify.annotations.Nullable;

final class CudaDenseKernels implements DenseKernels {
  /** cuBLAS takes 32-bit sizes, so no call is trusted with offsets that need more. */
  private static final long LONGEST_SPAN = Integer.MAX_VALUE;

  private final CudaEngine engine;
  private final Kernel multiplySparse;
  private final Kernel columnSums;
  private final Kernel rowSums;
  private final Kernel scaleUpper;
  private final Kernel mirrorUpper;

  CudaDenseKernels(CudaEngine engine) {
    this.engine = engine;
    KernelModule module = engine.module("dense");
    multiplySparse = module.kernel("multiply_sparse");
    columnSums = module.kernel("column_products");
    rowSums = module.kernel("row_products");
    scaleUpper = module.kernel("scale_upper");
    mirrorUpper = module.kernel("mirror_upper");
  }

  @Override
  public void multiply(double alpha, Block a, Block b, double beta, Block c) {
    Shapes.product(a, b, c);
    int m = c.rows();
    int n = c.columns();
    int k = a.columns();
    if (c.size() == 0) {
      return;
    }
    // A block that spans too much is halved across its stride, in whichever size that is.
    if (k == 0) {
      scale(beta, c);
    } else if (beta == 0 && n > 1 && areTransposes(a, b)) {
      gram(alpha, b, 0, c);
      mirrorUpper.launch(engine.grids().entries(c), c);
    } else if (isTooLong(a) && a.isTransposed()) {
      multiply(alpha, a.rowRange(0, m / 2), b, beta, c.rowRange(0, m / 2));
      multiply(alpha, a.rowRange(m / 2, m - m / 2), b, beta, c.rowRange(m / 2, m - m / 2));
    } else if (isTooLong(a) || (isTooLong(b) && b.isTransposed())) {
      multiply(alpha, a.columnRange(0, k / 2), b.rowRange(0, k / 2), beta, c);
      multiply(alpha, a.columnRange(k / 2, k - k / 2), b.rowRange(k / 2, k - k / 2), 1, c);
    } else if (isTooLong(b) || isTooLong(c)) {
      multiply(alpha, a, b.columnRange(0, n / 2), beta, c.columnRange(0, n / 2));
      multiply(alpha, a, b.columnRange(n / 2, n - n / 2), beta, c.columnRange(n / 2, n - n / 2));
    } else if (n == 1) {
      engine.blas().gemv(alpha, a, b, beta, c);
    } else {
      engine.blas().gemm(alpha, a, b, beta, c);
    }
  }

  @Override
  public void multiplySparse(Block a, Block x, Block y) {
    Shapes.require(x, a.columns(), 1);
    Shapes.require(y, a.rows(), 1);
    // A small matrix is cut into narrower strips, to reach more of the card.
    long share = Math.min(a.size() / engine.grids().residentThreads(), Grid.THREADS);
    int width = a.isTransposed() ? Grid.THREADS : Math.max((int) share, Grid.WARP);
    multiplySparse.launch(
        engine.grids().rows(a, Grid.THREADS, width), a, width, x, engine.partials(), y);
  }

  @Override
  public void gram(double alpha, Block a, double beta, Block c) {
    int k = a.rows();
    int n = a.columns();
    Shapes.require(c, n, n);
    if (a.size() == 0) {
      scaleUpper.launch(engine.grids().entries(c), beta, c);
    } else if (isTooLong(a) && a.isTransposed()) {
      gram(alpha, a.rowRange(0, k / 2), beta, c);
      gram(alpha, a.rowRange(k / 2, k - k / 2), 1, c);
    } else if (isTooLong(a) || isTooLong(c)) {
      int half = n / 2;
      Block left = a.columnRange(0, half);
      Block right = a.columnRange(half, n - half);
      gram(alpha, left, beta, c.view(0, half, 0, half));
      multiply(alpha, left.transpose(), right, beta, c.view(0, half, half, n - half));
      gram(alpha, right, beta, c.view(half, n - half, half, n - half));
    } else {
      engine.blas().syrk(alpha, a, beta, c);
    }
  }

  @Override
  public void columnSquares(Block a, Block squares) {
    products(a, null, null, squares);
  }

  @Override
  public void adjointWithSquares(Block a, Block y, Block x, Block squares) {
    Shapes.require(y, a.rows(), 1);
    Shapes.require(x, a.columns(), 1);
    products(a, y, x, squares);
  }

  /** Says whether a block's first and last entries lie too far apart for one cuBLAS call. */
  static boolean isTooLong(Block block) {
    int runs = block.isTransposed() ? block.rows() : block.columns();
    return runs > 1 && (long) runs * block.stride() > LONGEST_SPAN;
  }

  /** The product of such a pair is symmetric, so half of it is enough. */
  private static boolean areTransposes(Block a, Block b) {
    return a.address() == b.address()
        && a.stride() == b.stride()
        && a.isTransposed() != b.isTransposed()
        && a.rows() == b.columns();
  }

  private void products(Block a, @Nullable Block y, @Nullable Block x, Block squares) {
    Shapes.require(squares, a.columns(), 1);
    if (a.isTransposed()) {
      Block stored = a.transpose();
      rowSums.launch(engine.grids().rows(stored), stored, y, engine.partials(), x, squares);
    } else {
      columnSums.launch(engine.grids().columns(a), a, y, engine.partials(), x, squares);
    }
  }

  /** cuBLAS may return early from a product of nothing, and leave c unscaled. */
  private void scale(double beta, Block c) {
    VectorKernels vector = engine.kernels(VectorKernels.class);
    if (beta == 0) {
      vector.fill(0, c);
    } else {
      vector.scale(beta, c, c);
    }
  }
}
