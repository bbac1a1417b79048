package io.sparsolve.cuda.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.SparseBlock;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.BellmanKernels;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** A backup or a sweep is one launch. Long rows and crowded states add launches of their own. */
final class CudaBellmanKernels implements BellmanKernels {

  /** The long rows of some transitions, and room for their products. */
  private record Rows(LongRows cut, LongRows.Sums sums) {}

  /** The states with very many choices, and room for the best of each piece and of each state. */
  private record Crowds(LongRows cut, Block totals, Indices choices, Indices winners) {}

  /** What the first backup into a chain works out. It lives as long as the transitions. */
  private record Plan(Rows transitions, Crowds crowds, Rows chain) {}

  private final Map<Indices, Plan> plans = Collections.synchronizedMap(new WeakHashMap<>());
  private final CudaEngine engine;
  private final Kernel expectPieces;
  private final Kernel weighPieces;
  private final Kernel pickWinners;
  private final Kernel copyPieces;
  private final Kernel backup;
  private final Kernel sweep;

  CudaBellmanKernels(CudaEngine engine) {
    this.engine = engine;
    KernelModule module = engine.module("bellman");
    expectPieces = module.kernel("expect_pieces");
    weighPieces = module.kernel("weigh_pieces");
    pickWinners = module.kernel("pick_winners");
    copyPieces = module.kernel("copy_pieces");
    backup = module.kernel("backup");
    sweep = module.kernel("sweep");
  }

  @Override
  public void backup(
      Choices choices,
      double discount,
      double drift,
      Block values,
      Chain chain,
      Block next,
      Block measures) {
    choices.requireShapes(chain, values, next, measures);
    SparseBlock transitions = choices.transitions();
    int lanes = lanes(transitions.values(), transitions.rows());
    Plan plan = plans.computeIfAbsent(chain.starts(), _ -> plan(choices, chain, lanes));
    expectLongRows(
        plan.transitions(), null, transitions.columnIndices(), transitions.values(), values);
    weighCrowds(plan, choices, lanes, discount, values);
    backup.launch(
        engine.grids().items(values.size() * lanes),
        lanes,
        choices.starts(),
        transitions.rowStarts(),
        transitions.columnIndices(),
        transitions.values(),
        plan.transitions().cut().longest(),
        plan.transitions().sums().ofRows(),
        plan.crowds().cut().longest(),
        plan.crowds().winners(),
        plan.chain().cut().longest(),
        choices.costs(),
        discount,
        drift,
        values,
        chain.chosen(),
        chain.starts(),
        chain.ends(),
        chain.successors(),
        chain.probabilities(),
        chain.costs(),
        next,
        engine.partials(),
        measures);
    LongRows rooms = plan.chain().cut();
    copyPieces.launch(
        warpForEachPiece(rooms),
        rooms.pieceCount(),
        rooms.pieces(),
        transitions.rowStarts(),
        transitions.columnIndices(),
        transitions.values(),
        chain.chosen(),
        chain.starts(),
        chain.ends(),
        chain.successors(),
        chain.probabilities());
  }

  @Override
  public void sweep(
      Chain chain,
      double discount,
      double drift,
      Block values,
      Block next,
      @Nullable Block measures) {
    chain.requireShapes(values, next, measures);
    int lanes = lanes(chain.probabilities(), values.rows());
    Rows rows = Objects.requireNonNull(plans.get(chain.starts()), "a backup comes first").chain();
    expectLongRows(rows, chain.ends(), chain.successors(), chain.probabilities(), values);
    sweep.launch(
        engine.grids().items(values.size() * lanes),
        lanes,
        chain.starts(),
        chain.ends(),
        chain.successors(),
        chain.probabilities(),
        rows.cut().longest(),
        rows.sums().ofRows(),
        chain.costs(),
        discount,
        drift,
        values,
        next,
        engine.partials(),
        measures);
  }

  private void expectLongRows(
      Rows rows, @Nullable Indices ends, Indices successors, Block probabilities, Block values) {
    expectPieces.launch(
        warpForEachPiece(rows.cut()),
        rows.cut().pieces(),
        ends,
        successors,
        probabilities,
        values,
        rows.sums().ofPieces());
    rows.cut().add(rows.sums());
  }

  private void weighCrowds(Plan plan, Choices choices, int lanes, double discount, Block values) {
    Crowds crowds = plan.crowds();
    LongRows cut = crowds.cut();
    SparseBlock transitions = choices.transitions();
    weighPieces.launch(
        engine.grids().items((long) cut.pieceCount() * lanes),
        lanes,
        cut.pieces(),
        transitions.rowStarts(),
        transitions.columnIndices(),
        transitions.values(),
        plan.transitions().cut().longest(),
        plan.transitions().sums().ofRows(),
        choices.costs(),
        discount,
        values,
        crowds.totals(),
        crowds.choices());
    pickWinners.launch(
        engine.grids().tasks(cut.count(), Grid.THREADS),
        cut.count(),
        cut.firsts(),
        cut.pieces(),
        crowds.totals(),
        crowds.choices(),
        crowds.winners());
  }

  private Plan plan(Choices choices, Chain chain, int lanes) {
    Workspace owner = choices.transitions().owner();
    int states = chain.starts().length();
    int[] rooms = Arrays.copyOf(chain.starts().toArray(), states + 1);
    rooms[states] = chain.successors().length();
    LongRows crowded = new LongRows(engine, owner, choices.starts().toArray(), lanes, 1, 1);
    return new Plan(
        rows(owner, choices.transitions().host().rowStarts(), lanes),
        new Crowds(
            crowded,
            owner.block(crowded.pieceCount(), 1),
            owner.indices(crowded.pieceCount()),
            owner.indices(crowded.count() == 0 ? 0 : states)),
        rows(owner, rooms, lanes(chain.probabilities(), states)));
  }

  private Rows rows(Workspace owner, int[] starts, int lanes) {
    LongRows cut = new LongRows(engine, owner, starts, lanes, lanes, 8 * Grid.WARP);
    return new Rows(cut, cut.sums(owner, 1));
  }

  private Grid warpForEachPiece(LongRows cut) {
    return engine.grids().items((long) cut.pieceCount() * Grid.WARP);
  }

  /** Gives each lane about two entries of an average row. */
  private static int lanes(Block entries, int rows) {
    return Grids.powerOfTwo(entries.rows() / rows / 2, Grid.WARP);
  }
}
