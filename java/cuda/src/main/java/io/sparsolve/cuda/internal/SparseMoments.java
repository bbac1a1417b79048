package io.sparsolve.cuda.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.kernel.SparseCodes;

/** The moments of sparse codes, at a cost that follows their non-zeros; see moments.cu. */
final class SparseMoments {
  /** Bounds the scratch that grows with the number of warps. */
  private static final int SCRATCH_ENTRIES = 1 << 24;

  private static final int LEAST_SIGNALS_PER_WARP = 8;

  private final CudaEngine engine;
  private final Kernel countUses;
  private final Kernel scanChunks;
  private final Kernel scanAtoms;
  private final Kernel listUses;
  private final Kernel sumUses;
  private final Kernel addStretches;

  SparseMoments(CudaEngine engine) {
    this.engine = engine;
    KernelModule module = engine.module("moments");
    countUses = module.kernel("count_uses");
    scanChunks = module.kernel("scan_chunks");
    scanAtoms = module.kernel("scan_atoms");
    listUses = module.kernel("list_uses");
    sumUses = module.kernel("sum_uses");
    addStretches = module.kernel("add_stretches");
  }

  void compute(Block signals, SparseCodes codes, Block gram, Block cross) {
    int atoms = gram.rows();
    if (atoms == 0) {
      return;
    }
    Grids grids = engine.grids();
    int count = codes.signals();
    int height = signals.rows() + atoms;
    int wanted = Math.min(count / LEAST_SIGNALS_PER_WARP, SCRATCH_ENTRIES / height);
    Grid grid = grids.tasks(Math.max(wanted, 1), Grid.WARP);
    int warps = grid.blocksX();
    try (Scratch tallies = engine.scratch((long) Integer.BYTES * atoms * warps);
        Scratch starts = engine.scratch(Integer.BYTES * (atoms + 1L));
        Scratch uses = engine.scratch((long) Integer.BYTES * codes.atoms().length());
        Scratch parts =
            engine.scratch((long) engine.precision().bytes() * height * (warps + atoms))) {
      countUses.launch(grid, count, codes.slots(), atoms, codes.counts(), codes.atoms(), tallies);
      scanChunks.launch(grids.tasks(atoms, Grid.THREADS), atoms, warps, tallies, starts);
      scanAtoms.launch(Grid.of(1, Grid.THREADS), atoms, starts);
      listUses.launch(
          grid, count, codes.slots(), codes.counts(), codes.atoms(), starts, tallies, uses);
      sumUses.launch(
          grid, signals, codes.counts(), codes.atoms(), codes.values(), atoms, starts, uses, parts);
      addStretches.launch(grids.entries(height, atoms), warps, starts, parts, gram, cross);
    }
  }
}
