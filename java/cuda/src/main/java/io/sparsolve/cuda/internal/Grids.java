package io.sparsolve.cuda.internal;

import io.sparsolve.internal.engine.Block;

/**
 * Sizes grids for one device. None has more blocks than the device can hold at once, so kernels
 * must stride over their work. A grid depends only on the shape and the device, which keeps the
 * order of every sum the same from run to run.
 *
 * @param mostBlocks how many blocks of {@link Grid#THREADS} fill the device
 */
record Grids(int mostBlocks) {
  /** Entries that a thread should reduce by itself before it pays for combining with others. */
  private static final int ENTRIES_PER_THREAD = 4;

  /** One block adds up the parts of a row, so there should not be many. */
  private static final int MOST_ROW_PARTS = 128;

  int residentThreads() {
    return mostBlocks * Grid.THREADS;
  }

  /** A thread for each item, in one dimension. */
  Grid items(long count) {
    return Grid.of(blocks(count, Grid.THREADS, mostBlocks), Grid.THREADS);
  }

  /** A block of {@code threads} for each task, in one dimension. */
  Grid tasks(long count, int threads) {
    return Grid.of(blocks(count, 1, mostBlocks * Math.max(1, Grid.THREADS / threads)), threads);
  }

  /** For {@code for_each_entry}: x runs down the rows, and y across the columns. */
  Grid entries(Block shape) {
    return entries(shape.rows(), shape.columns());
  }

  Grid entries(int rows, int columns) {
    int down = powerOfTwo(rows, Grid.THREADS);
    int across = Grid.THREADS / down;
    int x = blocks(rows, down, mostBlocks);
    return new Grid(x, blocks(columns, across, mostBlocks / Math.max(x, 1)), down, across, 0);
  }

  /**
   * For {@code reduce_columns}. Short columns share a block, and a few long ones are each split
   * among many blocks.
   */
  Grid columns(int rows, int columns) {
    int down =
        Math.max(
            powerOfTwo(rows, 8), powerOfTwo(Math.ceilDiv(rows, ENTRIES_PER_THREAD), Grid.THREADS));
    int across = Grid.THREADS / down;
    int y = blocks(columns, across, mostBlocks);
    int parts = blocks(rows, down * ENTRIES_PER_THREAD, mostBlocks / Math.max(y, 1));
    return new Grid(Math.max(parts, 1), y, down, across, 0);
  }

  Grid columns(Block shape) {
    return columns(shape.rows(), shape.columns());
  }

  /** For {@code reduce_rows}. */
  Grid rows(int rows, int columns) {
    int down = powerOfTwo(rows, 64);
    return rows(rows, columns, down, Grid.THREADS / down * ENTRIES_PER_THREAD);
  }

  Grid rows(Block shape) {
    return rows(shape.rows(), shape.columns());
  }

  /**
   * Tiles of {@code down} rows, each split among blocks that take {@code width} columns or more.
   */
  Grid rows(Block shape, int down, int width) {
    return rows(shape.rows(), shape.columns(), down, width);
  }

  private Grid rows(int rows, int columns, int down, int width) {
    int x = blocks(rows, down, mostBlocks);
    int most = Math.min(mostBlocks / Math.max(x, 1), MOST_ROW_PARTS * (Grid.THREADS / down));
    return new Grid(x, Math.max(blocks(columns, width, most), 1), down, Grid.THREADS / down, 0);
  }

  /** Returns the least power of two that reaches {@code count}, or {@code most} if that is less. */
  static int powerOfTwo(int count, int most) {
    return count >= most ? most : Integer.highestOneBit(Math.max(2 * count - 1, 1));
  }

  private static int blocks(long count, int each, int most) {
    return (int) Math.min(Math.ceilDiv(count, each), most);
  }
}
