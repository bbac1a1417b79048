package io.sparsolve.cuda.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.engine.SparseBlock;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.GossipKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import org.jspecify.annotations.Nullable;

/** Each round is one launch, and two more if the graph has hubs. */
final class CudaGossipKernels implements GossipKernels {
  private final CudaEngine engine;
  private final Kernel pullPieces;
  private final Kernel firstRound;
  private final Kernel nextRound;

  CudaGossipKernels(CudaEngine engine) {
    this.engine = engine;
    KernelModule module = engine.module("gossip");
    pullPieces = module.kernel("pull_pieces");
    firstRound = module.kernel("first_round");
    nextRound = module.kernel("next_round");
  }

  @Override
  public Exchange prepare(Workspace workspace, SparseBlock laplacian, int rows) {
    return new Rounds(workspace, laplacian, rows);
  }

  private final class Rounds implements Exchange {
    private final Indices starts;
    private final Indices neighbours;
    private final Block links;
    private final LongRows hubs;
    private final LongRows.Sums sums;
    private final Block first;
    private final Block even;
    private final Block odd;

    Rounds(Workspace workspace, SparseBlock laplacian, int rows) {
      starts = laplacian.rowStarts();
      neighbours = laplacian.columnIndices();
      links = laplacian.values();
      hubs = new LongRows(engine, workspace, laplacian.host().rowStarts(), rows, 1, 1);
      sums = hubs.sums(workspace, rows);
      first = workspace.block(rows, laplacian.rows());
      even = workspace.block(rows, laplacian.rows());
      odd = workspace.block(rows, laplacian.rows());
    }

    @Override
    public void add(double[] weights, double a, Block u, double b, Block v, Block target) {
      Shapes.same(first, u, v, target);
      Grid grid = engine.grids().entries(first);
      sumHubs(a, u, b, v);
      firstRound.launch(
          grid, starts, neighbours, links, hubs.longest(), sums.ofRows(), a, u, b, v, first);
      if (weights.length == 0) {
        engine.kernels(VectorKernels.class).combine(1, target, 1, first, target);
      }
      Block current = first;
      for (int j = 0; j < weights.length; j++) {
        Block next = j % 2 == 0 ? even : odd;
        Block previous = j < 2 ? first : next;
        double carry = j == 0 ? 0 : 1 - weights[j];
        boolean last = j == weights.length - 1;
        sumHubs(1, current, 0, null);
        nextRound.launch(
            grid,
            starts,
            neighbours,
            links,
            hubs.longest(),
            sums.ofRows(),
            weights[j],
            carry,
            first,
            current,
            previous,
            last,
            last ? target : next);
        current = next;
      }
    }

    private void sumHubs(double a, Block u, double b, @Nullable Block v) {
      Block parts = sums.ofPieces();
      pullPieces.launch(
          engine.grids().entries(parts), hubs.pieces(), neighbours, links, a, u, b, v, parts);
      hubs.add(sums);
    }
  }
}
