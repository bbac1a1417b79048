package io.sparsolve.cuda.internal;

import io.sparsolve.Precision;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.DenseKernels;
import io.sparsolve.internal.kernel.OmpKernels;
import io.sparsolve.internal.kernel.OmpRule;
import io.sparsolve.internal.kernel.ProxKernels;
import io.sparsolve.internal.kernel.ReductionKernels;
import io.sparsolve.internal.kernel.SparseCodes;
import io.sparsolve.internal.kernel.VectorKernels;
import org.jspecify.annotations.Nullable;

/**
 * A tile is scaled, multiplied by the dictionary in cuBLAS, and coded in launches of bounded
 * length.
 */
final class CudaOmpKernels implements OmpKernels {
  /** A block whose state is larger than this keeps it in global memory. */
  private static final int MOST_SHARED_BYTES = 40 << 10;

  /** Entries of a tile's signals and products, unless it needs more to fill the card. */
  private static final long TILE_ENTRIES = 1 << 24;

  /** The reads after which a thread ends its launch, far short of any display's watchdog. */
  private static final long READS_PER_LAUNCH = 200_000;

  /** The room for a Bookmark of omp.cu. */
  private static final int BOOKMARK_BYTES = 80;

  /** Spilled state may take one part in this many of the card's free memory. */
  private static final int SPILL_SHARE = 4;

  /** The threads that a multiprocessor needs to hide the latency of its reads. */
  private static final int BUSY_THREADS = 512;

  /** Up to this many atoms one warp takes a signal, and its reductions need no shared memory. */
  private static final int ATOMS_FOR_A_WARP = 256;

  private final CudaEngine engine;
  private final Kernel pursue;
  private final Kernel scatter;

  CudaOmpKernels(CudaEngine engine) {
    this.engine = engine;
    pursue = engine.module("omp").kernel("pursue");
    scatter = engine.module("omp").kernel("scatter_codes");
  }

  @Override
  public Coder prepare(Workspace workspace, Dictionary dictionary, int slots, int signals) {
    return new TileCoder(workspace, dictionary, slots, signals);
  }

  @Override
  public void expand(SparseCodes codes, Block out) {
    Shapes.require(out, out.rows(), codes.signals());
    engine.kernels(VectorKernels.class).fill(0, out);
    scatter.launch(
        engine.grids().entries(codes.values()), codes.counts(), codes.atoms(), codes.values(), out);
  }

  private final class TileCoder implements Coder {
    private final Dictionary dictionary;
    private final int slots;
    private final int threads;
    private final Block allUnits;
    private final Block allProducts;
    private final int stateEntries;
    private final int blocks;
    private final Indices unfinished;
    private final @Nullable Block spill;

    TileCoder(Workspace workspace, Dictionary dictionary, int slots, int signals) {
      this.dictionary = dictionary;
      this.slots = slots;
      int rows = dictionary.atoms().rows();
      int atoms = dictionary.atoms().columns();
      long limit = Math.min(slots, rows);
      stateEntries = Math.toIntExact(2L * atoms + rows + 5 * limit + limit * (limit + 1) / 2);
      long stateBytes = (long) stateEntries * engine.precision().bytes();
      boolean spilled = stateBytes > MOST_SHARED_BYTES;
      Device card = engine.queue().device();
      long fitting =
          spilled
              ? engine.queue().freeBytes() / SPILL_SHARE / stateBytes
              : card.multiprocessors() * (card.sharedBytesOfMultiprocessor() / (stateBytes + 1024));
      fitting = Math.clamp(fitting, 1, Math.max(signals, 1));
      // Where memory or the signals allow few blocks, larger ones keep the card busy.
      int busy = (int) Math.min((long) BUSY_THREADS * card.multiprocessors() / fitting, atoms);
      int usual = atoms <= ATOMS_FOR_A_WARP ? Grid.WARP : atoms / 8;
      threads = Grids.powerOfTwo(Math.max(usual, busy), Grid.THREADS);
      blocks = engine.grids().tasks(fitting, threads).blocksX();
      int tile = Math.clamp(TILE_ENTRIES / (rows + atoms), blocks, Math.max(signals, 1));
      allUnits = workspace.block(rows, tile);
      allProducts = workspace.block(atoms, tile);
      spill = spilled ? workspace.block(stateEntries, blocks) : null;
      unfinished = workspace.indices(1);
    }

    @Override
    public int tile() {
      return allUnits.columns();
    }

    @Override
    public void code(Block signals, OmpRule rule, SparseCodes codes) {
      dictionary.requireShapes(signals, codes, slots, tile());
      int count = signals.columns();
      Block units = allUnits.columnRange(0, count);
      Block products = allProducts.columnRange(0, count);
      engine.kernels(ProxKernels.class).normalise(signals, units);
      engine.kernels(ReductionKernels.class).dots(signals, units, codes.residuals());
      engine
          .kernels(DenseKernels.class)
          .multiply(1, dictionary.atoms().transpose(), units, 0, products);
      try (Scratch bookmarks = engine.scratch((long) blocks * BOOKMARK_BYTES)) {
        boolean resumed = false;
        do {
          unfinished.write(0);
          pursue(units, products, rule, codes, resumed, bookmarks);
          resumed = true;
        } while (unfinished.toArray()[0] != 0);
      }
    }

    private void pursue(
        Block units,
        Block products,
        OmpRule rule,
        SparseCodes codes,
        boolean resumed,
        Scratch bookmarks) {
      Precision precision = engine.precision();
      Grid grid = Grid.of(Math.min(units.columns(), blocks), threads);
      pursue.launch(
          spill == null ? grid.withShared(stateEntries * precision.bytes()) : grid,
          dictionary.atoms(),
          dictionary.norms(),
          dictionary.gram(),
          units,
          products,
          Math.sqrt(rule.residualSquared()),
          Math.sqrt(rule.leastGain()),
          rule.nonNegative(),
          rule.leastDivisor(precision),
          OmpRule.leastPivot(precision),
          rule.floor(precision),
          OmpRule.DEFAULT.floor(precision),
          rule.trackedDownTo(precision),
          spill,
          stateEntries,
          codes.counts(),
          codes.atoms(),
          codes.values(),
          codes.residuals(),
          codes.ends(),
          READS_PER_LAUNCH,
          resumed,
          bookmarks,
          unfinished);
    }
  }
}
