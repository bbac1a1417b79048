package io.sparsolve.checks.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * One huge allocation across which small blocks are spread, so that the offsets of their last
 * columns do not fit in 32 bits. Only the entries of those blocks are ever touched.
 */
public final class FarMemory {
  /** Every stride is a multiple of this, and each block has its own range of the remainders. */
  private static final int LANE = 1 << 17;

  private static final int MOST_COLUMNS = 1024;

  private final Block memory;
  private final long reach;
  private int used;

  /** Allocates a little more than {@code reach} entries. */
  public FarMemory(Workspace workspace, long reach) {
    this.reach = reach;
    memory = workspace.block(LANE, Math.toIntExact(reach / LANE + MOST_COLUMNS));
  }

  /** Gives up all blocks. */
  void clear() {
    used = 0;
  }

  /** Returns a block whose last column starts beyond the reach, or null if none fits. */
  @Nullable Block block(int rows, int columns) {
    if (columns < 2 || columns > MOST_COLUMNS || rows > LANE - used) {
      return null;
    }
    long stride = LANE * Math.ceilDiv(reach / LANE, columns - 1);
    if (stride > Integer.MAX_VALUE) {
      return null;
    }
    used += rows;
    return memory.spread(used - rows, rows, columns, (int) stride);
  }
}
