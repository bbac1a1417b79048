package io.sparsolve.cuda.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Workspace;
import java.util.stream.IntStream;

/**
 * The rows of a compressed structure that would keep their threads busy long after all others, such
 * as the hub of a star. They are cut into pieces, which a launch of its own spreads over the card.
 */
final class LongRows {
  /** A thread takes this many entries in about the time that another launch would. */
  private static final int LEAST_SHARE = 32;

  private final CudaEngine engine;
  private final Kernel addPieces;
  private final int rows;
  private final int longest;
  private final int count;
  private final Indices firsts;
  private final Indices pieces;

  /**
   * Finds the long rows.
   *
   * @param threads how many threads work on each row
   * @param lanes among how many of those its entries are divided
   * @param shortestPiece the entries that a piece needs to occupy the threads that take it
   */
  LongRows(
      CudaEngine engine, Workspace owner, int[] starts, int threads, int lanes, int shortestPiece) {
    this.engine = engine;
    addPieces = engine.module("pieces").kernel("add_pieces");
    rows = starts.length - 1;
    // No thread should do more than if all entries were shared evenly over the card.
    long share = (long) starts[rows] * threads / engine.grids().residentThreads();
    longest = (int) Math.min(Math.max(share, (long) LEAST_SHARE * lanes), Integer.MAX_VALUE);
    int length = Math.max(longest, shortestPiece);
    IntStream.Builder firstPieces = IntStream.builder().add(0);
    IntStream.Builder triples = IntStream.builder();
    for (int row = 0, total = 0; row < rows; row++) {
      int end = starts[row + 1];
      if (end - starts[row] > longest) {
        for (long from = starts[row]; from < end; from += length, total++) {
          triples.add(row).add((int) from).add((int) Math.min(from + length, end));
        }
        firstPieces.add(total);
      }
    }
    firsts = owner.indices(firstPieces.build().toArray());
    pieces = owner.indices(triples.build().toArray());
    count = firsts.length() - 1;
  }

  /** Returns the most entries of a row that is not long. */
  int longest() {
    return longest;
  }

  int count() {
    return count;
  }

  /** Returns each long row's first piece, and then the number of pieces. */
  Indices firsts() {
    return firsts;
  }

  /** Returns the row, the start and the end of each piece. */
  Indices pieces() {
    return pieces;
  }

  int pieceCount() {
    return pieces.length() / 3;
  }

  /** Allocates room for sums of {@code width} entries. It is empty if no row is long. */
  Sums sums(Workspace owner, int width) {
    return new Sums(owner.block(width, pieceCount()), owner.block(width, count == 0 ? 0 : rows));
  }

  /** Adds up each long row's parts. */
  void add(Sums sums) {
    int width = sums.ofRows().rows();
    int down = Grids.powerOfTwo(width, Grid.WARP);
    int most = engine.grids().mostBlocks();
    int x = Math.min(Math.ceilDiv(width, down), most);
    Grid grid = new Grid(x, Math.min(count, most / Math.max(x, 1)), down, Grid.THREADS / down, 0);
    addPieces.launch(grid, count, firsts, pieces, sums.ofPieces(), sums.ofRows());
  }

  /** A column for each piece, and one for each row, of which only the long rows' are written. */
  record Sums(Block ofPieces, Block ofRows) {}
}
