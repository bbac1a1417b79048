package io.sparsolve.cuda.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.kernel.CodeKernels;
import io.sparsolve.internal.kernel.SparseCodes;
import org.jspecify.annotations.Nullable;

final class CudaCodeKernels implements CodeKernels {

  private final CudaEngine engine;
  private final Kernel synthesise;
  private final Kernel scatter;
  private final Kernel select;
  private final Kernel change;
  private final Kernel copy;
  private final Kernel drop;

  CudaCodeKernels(CudaEngine engine) {
    this.engine = engine;
    KernelModule module = engine.module("code");
    synthesise = module.kernel("synthesise");
    scatter = module.kernel("scatter_codes");
    select = module.kernel("select_codes");
    change = module.kernel("code_change");
    copy = module.kernel("copy_codes");
    drop = module.kernel("drop_atoms");
  }

  @Override
  public void synthesise(
      @Nullable Block addend, double alpha, Block dictionary, SparseCodes codes, Block out) {
    CodeKernels.requireProduct(dictionary, codes, out);
    Shapes.same(out, addend == null ? out : addend);
    Grid grid = engine.grids().entries(out);
    synthesise.launch(
        grid, addend, alpha, dictionary, codes.counts(), codes.atoms(), codes.values(), out);
  }

  @Override
  public void scatter(double alpha, SparseCodes codes, Block dense) {
    Shapes.require(dense, dense.rows(), codes.signals());
    Grid grid = engine.grids().entries(codes.values());
    scatter.launch(grid, alpha, codes.counts(), codes.atoms(), codes.values(), dense);
  }

  @Override
  public void select(Block dense, double threshold, double bound, SparseCodes out) {
    Shapes.require(dense, dense.rows(), out.signals());
    Grid grid = engine.grids().tasks(out.signals(), Grid.WARP);
    select.launch(grid, dense, threshold, bound, out.counts(), out.atoms(), out.values());
  }

  @Override
  public void change(SparseCodes from, SparseCodes to, Block out) {
    CodeKernels.requireAlike(from, to);
    Shapes.require(out, 3, to.signals());
    Grid grid = engine.grids().items(to.signals());
    change.launch(
        grid,
        from.counts(),
        from.atoms(),
        from.values(),
        to.counts(),
        to.atoms(),
        to.values(),
        out);
  }

  @Override
  public void copy(@Nullable Block when, SparseCodes from, SparseCodes to) {
    CodeKernels.requireAlike(from, to);
    if (when != null) {
      Shapes.require(when, 1, to.signals());
    }
    Grid grid = engine.grids().entries(to.values());
    copy.launch(
        grid,
        when,
        from.counts(),
        from.atoms(),
        from.values(),
        to.counts(),
        to.atoms(),
        to.values());
  }

  @Override
  public void drop(Block dropped, SparseCodes codes) {
    Grid grid = engine.grids().items(codes.signals());
    drop.launch(grid, dropped, codes.counts(), codes.atoms(), codes.values());
  }
}
