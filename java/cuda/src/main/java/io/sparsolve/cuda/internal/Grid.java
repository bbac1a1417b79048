package io.sparsolve.cuda.internal;

/**
 * The shape of a launch. {@link Grids} makes the usual ones. With no blocks, nothing is launched.
 */
record Grid(int blocksX, int blocksY, int threadsX, int threadsY, int sharedBytes) {
  /** The usual size of a block, at which every kernel fits whatever registers it uses. */
  static final int THREADS = 256;

  static final int WARP = 32;

  static Grid of(int blocks, int threads) {
    return new Grid(blocks, 1, threads, 1, 0);
  }

  /**
   * Adds dynamic shared memory. Every device allows 48 KiB a block, static and dynamic together.
   */
  Grid withShared(int bytes) {
    return new Grid(blocksX, blocksY, threadsX, threadsY, bytes);
  }

  boolean isEmpty() {
    return blocksX == 0 || blocksY == 0;
  }
}
