package io.sparsolve.cpu.internal;

import io.sparsolve.cpu.internal.blas.Blas;
import io.sparsolve.internal.driver.LongWork;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.DenseKernels;

final class CpuDenseKernels implements DenseKernels {
  /** Multiply-adds below which a product is not worth loading BLAS for. */
  static final long SMALL = 1 << 14;

  /** Multiply-adds that make a BLAS call worth a thread of its own. */
  static final long BLAS_GRAIN = 1 << 19;

  /** Entries that a last-level cache holds, roughly; reading a few too many of those is cheap. */
  private static final long CACHED = 1 << 23;

  private final CpuEngine engine;
  private final Workers workers;
  private final MatrixVector products;

  CpuDenseKernels(CpuEngine engine) {
    this.engine = engine;
    workers = engine.workers();
    products = new MatrixVector(engine);
  }

  @Override
  public void multiply(double alpha, Block a, Block b, double beta, Block c) {
    Shapes.product(a, b, c);
    double work = (double) c.size() * a.columns();
    if (work > LongWork.PIECE && a.columns() > 1) {
      int half = a.columns() / 2;
      int rest = a.columns() - half;
      multiply(alpha, a.columnRange(0, half), b.rowRange(0, half), beta, c);
      LongWork.check();
      multiply(alpha, a.columnRange(half, rest), b.rowRange(half, rest), 1, c);
      return;
    }
    Blas blas = c.columns() == 1 || work < SMALL ? null : engine.blas();
    if (blas == null) {
      byColumns(alpha, a, b, beta, c);
      return;
    }
    boolean byRows = c.rows() > c.columns();
    int extent = byRows ? c.rows() : c.columns();
    int length = 8 * Math.ceilDiv(extent, 8 * parts(work));
    workers.run(
        Math.ceilDiv(extent, length),
        part -> {
          int first = part * length;
          int count = Math.min(length, extent - first);
          if (byRows) {
            gemm(blas, alpha, a.rowRange(first, count), b, beta, c.rowRange(first, count));
          } else {
            gemm(blas, alpha, a, b.columnRange(first, count), beta, c.columnRange(first, count));
          }
        });
  }

  @Override
  public void multiplySparse(Block a, Block x, Block y) {
    Shapes.require(x, a.columns(), 1);
    Shapes.require(y, a.rows(), 1);
    int[] support = CpuSelectionKernels.nonzeros(Panel.of(x));
    if (!a.isTransposed() && support.length < a.columns() / (a.size() > CACHED ? 2 : 8)) {
      products.addColumns(1, Panel.of(a), support, Panel.of(x), 0, Panel.of(y));
    } else if (a.isTransposed() && support.length < a.columns() / 16) {
      // Any denser, and the listed entries touch most cache lines of each row anyway.
      products.dotListedRows(Panel.of(a), support, Panel.of(x), Panel.of(y));
    } else {
      multiply(1, a, x, 0, y);
    }
  }

  @Override
  public void gram(double alpha, Block a, double beta, Block c) {
    int n = a.columns();
    Shapes.require(c, n, n);
    double work = (double) c.size() * a.rows() / 2;
    if (work > LongWork.PIECE && a.rows() > 1) {
      int half = a.rows() / 2;
      gram(alpha, a.rowRange(0, half), beta, c);
      LongWork.check();
      gram(alpha, a.rowRange(half, a.rows() - half), 1, c);
      return;
    }
    Blas blas = n == 1 || work < SMALL ? null : engine.blas();
    if (blas == null) {
      for (int j = 0; j < n; j++) {
        byColumns(
            alpha, a.columnRange(0, j + 1).transpose(), a.column(j), beta, c.view(0, j + 1, j, 1));
      }
      return;
    }
    int parts = parts(work);
    workers.run(
        parts,
        part -> {
          // Strips of equal area: a rectangle above the diagonal and a triangle on it.
          int first = (int) (n * Math.sqrt((double) part / parts));
          int count = (int) (n * Math.sqrt((part + 1.0) / parts)) - first;
          Block strip = a.columnRange(first, count);
          Block corner = c.view(first, count, first, count);
          gemm(
              blas,
              alpha,
              a.columnRange(0, first).transpose(),
              strip,
              beta,
              c.view(0, first, first, count));
          blas.syrk(
              !a.isTransposed(),
              count,
              a.rows(),
              alpha,
              strip.address(),
              a.stride(),
              beta,
              corner.address(),
              c.stride());
        });
  }

  @Override
  public void columnSquares(Block a, Block squares) {
    // The pass is bound by memory, so the product that comes with it is free.
    try (Workspace scratch = engine.call()) {
      adjointWithSquares(a, scratch.zeros(a.rows(), 1), scratch.block(a.columns(), 1), squares);
    }
  }

  @Override
  public void adjointWithSquares(Block a, Block y, Block x, Block squares) {
    Shapes.require(y, a.rows(), 1);
    Shapes.require(x, a.columns(), 1);
    Shapes.same(x, squares);
    Panel stored = Panel.of(a);
    boolean large = stored.rows() >= MatrixVector.LONG_COLUMN && a.size() >= SMALL;
    Blas blas = large ? engine.blas() : null;
    MeasuringPass pass =
        new MeasuringPass(engine, blas, stored, Panel.of(y), Panel.of(x), Panel.of(squares));
    if (a.isTransposed()) {
      pass.alongRows();
    } else {
      pass.downColumns();
    }
    if (blas == null) {
      multiply(1, a.transpose(), y, 0, x);
    }
  }

  private int parts(double work) {
    return (int) Math.clamp(work / BLAS_GRAIN, 1, workers.count());
  }

  private void byColumns(double alpha, Block a, Block b, double beta, Block c) {
    if (b.isTransposed()) {
      try (Workspace scratch = engine.call()) {
        byColumns(alpha, a, scratch.copyOf(b), beta, c);
      }
      return;
    }
    Panel matrix = Panel.of(a);
    for (int j = 0; j < c.columns(); j++) {
      Panel x = Panel.of(b.column(j));
      Panel y = Panel.of(c.column(j));
      if (a.isTransposed()) {
        products.dotColumns(alpha, matrix, x, beta, y);
      } else if (a.rows() == 1 && a.stride() == 1) {
        products.dotColumns(alpha, Panel.of(a.transpose()), x, beta, y);
      } else {
        products.addColumns(alpha, matrix, null, x, beta, y);
      }
    }
  }

  private static void gemm(Blas blas, double alpha, Block a, Block b, double beta, Block c) {
    if (c.size() > 0) {
      blas.gemm(
          a.isTransposed(),
          b.isTransposed(),
          c.rows(),
          c.columns(),
          a.columns(),
          alpha,
          a.address(),
          a.stride(),
          b.address(),
          b.stride(),
          beta,
          c.address(),
          c.stride());
    }
  }
}
