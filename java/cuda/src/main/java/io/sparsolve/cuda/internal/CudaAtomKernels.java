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

  /** The atoms that one block updates in turn, between two products that use the whole card. */
  private static final int PANEL = 16;

  /** What a block may use beside the shared memory of its reductions. */
  private static final int MOST_SHARED_BYTES = 44 << 10;

  private final CudaEngine engine;
  private final SparseMoments moments;
  private final Kernel sweep;
  private final Kernel findAtom;
  private final Kernel addAtom;
  private final Kernel sumDirection;
  private final Kernel pointAtom;
  private final Kernel fitCoefficients;

  CudaAtomKernels(CudaEngine engine) {
    this.engine = engine;
    moments = new SparseMoments(engine);
    KernelModule module = engine.module("atom");
    sweep = module.kernel("sweep_panel");
    findAtom = module.kernel("find_atom");
    addAtom = module.kernel("add_atom");
    sumDirection = module.kernel("sum_direction");
    pointAtom = module.kernel("point_atom");
    fitCoefficients = module.kernel("fit_coefficients");
  }

  @Override
  public void moments(Block signals, SparseCodes codes, Block gram, Block cross) {
    AtomKernels.requireMoments(signals.rows(), gram, cross);
    Shapes.require(signals, cross.rows(), codes.signals());
    moments.compute(signals, codes, gram, cross);
  }

  @Override
  public void sweep(Block gram, Block cross, double damping, Block dictionary) {
    AtomKernels.requireMoments(dictionary.rows(), gram, cross);
    Shapes.same(cross, dictionary);
    int down = threadsDown(dictionary);
    long bytes =
        ((2L * PANEL + 1) * dictionary.rows() + PANEL * PANEL) * engine.precision().bytes();
    boolean fits = bytes <= MOST_SHARED_BYTES;
    Grid grid = new Grid(1, 1, down, Grid.THREADS / down, fits ? (int) bytes : 0);
    // After the first call, the pool serves this without asking the driver.
    try (Workspace scratch = engine.call()) {
      Block room = scratch.block(dictionary.rows(), PANEL);
      Block direction = scratch.block(dictionary.rows(), 1);
      for (int first = 0; first < dictionary.columns(); first += PANEL) {
        int width = Math.min(PANEL, dictionary.columns() - first);
        Block work = room.columnRange(0, width);
        engine.kernels(VectorKernels.class).copy(cross.columnRange(first, width), work);
        engine
            .kernels(DenseKernels.class)
            .multiply(-1, dictionary, gram.columnRange(first, width), 1, work);
        sweep.launch(
            grid,
            fits,
            gram.view(first, width, first, width),
            damping,
            work,
            direction,
            dictionary.columnRange(first, width));
      }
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
    return Math.max(Grid.WARP, Grids.powerOfTwo(block.rows(), Grid.THREADS));
  }
}
