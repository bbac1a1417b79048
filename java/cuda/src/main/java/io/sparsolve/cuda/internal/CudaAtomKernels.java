package io.sparsolve.cuda.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.AtomKernels;
import io.sparsolve.internal.kernel.CodeKernels;
import io.sparsolve.internal.kernel.DenseKernels;
import io.sparsolve.internal.kernel.SparseCodes;
import io.sparsolve.internal.kernel.VectorKernels;

final class CudaAtomKernels implements AtomKernels {
  private static final int WARP = 32;

  /** The entries of the dense tile in which codes meet cuBLAS. */
  private static final int TILE_ENTRIES = 1 << 22;

  private final CudaEngine engine;
  private final Kernel sweep;
  private final Kernel findAtom;
  private final Kernel addAtom;
  private final Kernel sumDirection;
  private final Kernel pointAtom;
  private final Kernel fitCoefficients;

  CudaAtomKernels(CudaEngine engine) {
    this.engine = engine;
    KernelModule module = engine.module("atom");
    sweep = module.kernel("sweep_atoms");
    findAtom = module.kernel("find_atom");
    addAtom = module.kernel("add_atom");
    sumDirection = module.kernel("sum_direction");
    pointAtom = module.kernel("point_atom");
    fitCoefficients = module.kernel("fit_coefficients");
  }

  /** Dense products waste most of their work here, but sum in a fixed order and fill the device. */
  @Override
  public void moments(Block signals, SparseCodes codes, Block gram, Block cross) {
    AtomKernels.requireMoments(signals.rows(), gram, cross);
    Shapes.require(signals, cross.rows(), codes.signals());
    VectorKernels vectors = engine.kernels(VectorKernels.class);
    DenseKernels dense = engine.kernels(DenseKernels.class);
    vectors.fill(0, gram);
    vectors.fill(0, cross);
    int width = Math.min(codes.signals(), Math.ceilDiv(TILE_ENTRIES, Math.max(gram.rows(), 1)));
    // After the first call, the pool serves this without asking the driver.
    try (Workspace scratch = engine.call()) {
      Block room = scratch.block(gram.rows(), width);
      for (int first = 0; first < codes.signals(); first += width) {
        Block tile = room.columnRange(0, Math.min(width, codes.signals() - first));
        vectors.fill(0, tile);
        engine.kernels(CodeKernels.class).scatter(1, codes.range(first, tile.columns()), tile);
        dense.multiply(1, tile, tile.transpose(), 1, gram);
        dense.multiply(1, signals.columnRange(first, tile.columns()), tile.transpose(), 1, cross);
      }
    }
  }

  @Override
  public void sweep(Block gram, Block cross, double damping, Block dictionary) {
    AtomKernels.requireMoments(dictionary.rows(), gram, cross);
    Shapes.same(cross, dictionary);
    int down = threadsDown(dictionary);
    int across = Grids.powerOfTwo(dictionary.columns() / WARP, Grid.THREADS / down);
    try (Scratch direction = engine.scratch((long) dictionary.rows() * Double.BYTES)) {
      sweep.launch(new Grid(1, 1, down, across, 0), gram, cross, damping, direction, dictionary);
    }
  }

  @Override
  public void refit(int powerSteps, Block dictionary, SparseCodes codes, Block residuals) {
    CodeKernels.requireProduct(dictionary, codes, residuals);
    Grids grids = engine.grids();
    Block values = codes.values();
    try (Scratch slots = engine.scratch((long) codes.signals() * Integer.BYTES);
        Scratch direction = engine.scratch((long) dictionary.rows() * Double.BYTES)) {
      for (int j = 0; j < dictionary.columns(); j++) {
        Block atom = dictionary.column(j);
        findAtom.launch(
            grids.items(codes.signals()), j, codes.counts(), codes.atoms(), values, slots);
        addAtom.launch(grids.entries(residuals), 1.0, atom, slots, values, residuals);
        for (int step = 0; step < powerSteps; step++) {
          sumDirection.launch(
              grids.rows(residuals), residuals, slots, values, engine.partials(), direction);
          pointAtom.launch(Grid.of(1, threadsDown(atom)), direction, atom);
          fitCoefficients.launch(
              grids.columns(residuals), residuals, atom, slots, engine.partials(), values);
        }
        addAtom.launch(grids.entries(residuals), -1.0, atom, slots, values, residuals);
      }
    }
  }

  /** Returns whole warps, with a thread for each row where a block allows. */
  private static int threadsDown(Block block) {
    return Math.max(WARP, Grids.powerOfTwo(block.rows(), Grid.THREADS));
  }
}
