package io.sparsolve.cpu.internal;

import io.sparsolve.cpu.internal.blas.Blas;
import io.sparsolve.cpu.internal.simd.Loops;
import io.sparsolve.internal.driver.LongWork;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.kernel.DenseKernels;
import io.sparsolve.internal.kernel.FactorKernels;
import io.sparsolve.internal.kernel.VectorKernels;

final class CpuFactorKernels implements FactorKernels {
  /** Up to this order a factor fits in the first-level cache and is computed column by column. */
  private static final int LEAF = 48;

  private final CpuEngine engine;

  /** Plain ones: every run here is short, and what is long goes to BLAS. */
  private final Loops loops;

  private final DenseKernels dense;
  private final VectorKernels vectors;

  CpuFactorKernels(CpuEngine engine) {
    this.engine = engine;
    loops = engine.loops(LEAF);
    dense = engine.kernels(DenseKernels.class);
    vectors = engine.kernels(VectorKernels.class);
  }

  /** Recursive, so that nearly all the work is in BLAS; LAPACK's own cannot drop a column. */
  @Override
  public void cholesky(Block g, double floor, Block kept) {
    int n = g.rows();
    Shapes.require(g, n, n);
    Shapes.require(kept, n, 1);
    if (n <= LEAF) {
      factorLeaf(Panel.of(g), floor, Panel.of(kept));
      return;
    }
    LongWork.check();
    int head = n / 2;
    int tail = n - head;
    Block r11 = g.view(0, head, 0, head);
    Block r12 = g.view(0, head, head, tail);
    Block r22 = g.view(head, tail, head, tail);
    cholesky(r11, floor, kept.rowRange(0, head));
    solveTransposed(r11, r12);
    vectors.zip(VectorKernels.Binary.MULTIPLY, r12, kept.rowRange(0, head), r12);
    dense.gram(-1, r12, 1, r22);
    cholesky(r22, floor, kept.rowRange(head, tail));
    vectors.zip(VectorKernels.Binary.MULTIPLY, r12, kept.rowRange(head, tail).transpose(), r12);
  }

  @Override
  public void solve(Block r, Block b) {
    solve(r, /* transposed= */ false, b);
  }

  @Override
  public void solveTransposed(Block r, Block b) {
    int n = b.rows();
    if (n <= LEAF || b.columns() < LEAF) {
      solve(r, /* transposed= */ true, b);
      return;
    }
    // BLAS multiplies several times faster than it substitutes.
    Shapes.require(r, n, n);
    int head = n / 2;
    int tail = n - head;
    solveTransposed(r.view(0, head, 0, head), b.rowRange(0, head));
    Block r12 = r.view(0, head, head, tail);
    dense.multiply(-1, r12.transpose(), b.rowRange(0, head), 1, b.rowRange(head, tail));
    solveTransposed(r.view(head, tail, head, tail), b.rowRange(head, tail));
  }

  private void solve(Block r, boolean transposed, Block b) {
    int n = b.rows();
    Shapes.require(r, n, n);
    Shapes.same(b);
    Panel factor = Panel.of(r);
    Panel x = Panel.of(b);
    double work = (double) r.size() * b.columns() / 2;
    if (work > LongWork.PIECE && b.columns() > 1) {
      int half = b.columns() / 2;
      solve(r, transposed, b.columnRange(0, half));
      LongWork.check();
      solve(r, transposed, b.columnRange(half, b.columns() - half));
      return;
    }
    Blas blas = work < CpuDenseKernels.SMALL ? null : engine.blas();
    if (blas == null) {
      engine
          .workers()
          .split(
              b.columns(),
              r.size() / 2,
              (from, to) -> {
                for (int j = from; j < to; j++) {
                  substitute(factor, transposed, x, j);
                }
              });
      return;
    }
    int parts = (int) Math.clamp(work / CpuDenseKernels.BLAS_GRAIN, 1, engine.workers().count());
    int width = Math.ceilDiv(b.columns(), parts);
    engine
        .workers()
        .run(
            Math.ceilDiv(b.columns(), width),
            part -> {
              int count = Math.min(width, b.columns() - part * width);
              if (b.columns() == 1) {
                blas.trsv(transposed, n, r.address(), r.stride(), x.address());
              } else {
                blas.trsm(
                    transposed,
                    n,
                    count,
                    r.address(),
                    r.stride(),
                    x.at(0, part * width),
                    b.stride());
              }
            });
  }

  private void substitute(Panel r, boolean transposed, Panel x, int j) {
    if (transposed) {
      for (int i = 0; i < x.rows(); i++) {
        x.set(i, j, (x.get(i, j) - loops.dot(r.at(0, i), x.at(0, j), i)) / r.get(i, i));
      }
      return;
    }
    for (int i = x.rows() - 1; i >= 0; i--) {
      x.set(i, j, x.get(i, j) / r.get(i, i));
      loops.combine(-x.get(i, j), r.at(0, i), 1, x.at(0, j), x.at(0, j), i);
    }
  }

  private void factorLeaf(Panel r, double floor, Panel kept) {
    for (int j = 0; j < r.columns(); j++) {
      for (int i = 0; i < j; i++) {
        double rest = r.get(i, j) - loops.dot(r.at(0, i), r.at(0, j), i);
        r.set(i, j, kept.get(i, 0) == 0 ? 0 : rest / r.get(i, i));
      }
      double pivot = r.get(j, j) - loops.dot(r.at(0, j), r.at(0, j), j);
      boolean dropped = pivot <= floor;
      if (dropped) {
        r.clear(0, j, j);
      }
      r.set(j, j, dropped ? 1 : Math.sqrt(pivot));
      kept.set(j, 0, dropped ? 0 : 1);
    }
  }
}
