package io.sparsolve.internal.kernel;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Shapes;

/**
 * Products with a copy of a matrix that has one byte for each entry.
 *
 * <p>With b = ⌈rows/4⌉ bands, word i·columns + j holds column j of the rows i, i + b, i + 2b and i
 * + 3b, from its lowest byte up. Shifted left until an entry's byte is the highest, the word is
 * that entry times 2³¹. The bytes below it need no mask, because packing allows for them.
 */
public interface PackedKernels extends Kernels {
  /** Entries are first rounded to multiples of the inverse of this. */
  int FINE = 1 << 15;

  /** And clipped to this many of those, so that no byte overflows. */
  int LARGEST = 126 << 8;

  /** The value of a word's lowest bit. */
  double UNIT = 0x1p-31;

  static int bands(int rows) {
    return Math.ceilDiv(rows, 4);
  }

  /** Moves a word down by a byte, and puts an entry on top. */
  static int push(int word, double entry) {
    int below = word >>> 8;
    int wanted = (int) Math.clamp(Math.rint(entry * FINE), -LARGEST, LARGEST) << 16;
    return below | ((wanted - below + (1 << 23)) & 0xff000000);
  }

  /** Says whether a sweep is faster here than two products with the matrix itself. */
  default boolean isFaster() {
    return true;
  }

  /** Packs B = a·diag(scales), whose entries must be below 100. It may be a transposed view. */
  void pack(Block a, Block scales, Indices words);

  /** z = base − Mx and then g = Mᵀz, for M = gain·B, to single precision. z may be base. */
  void sweep(Indices words, double gain, Block x, Block base, Block z, Block g);

  /**
   * Checks the shapes of a matrix with {@code rows} rows, its words, and a vector as long as a row.
   */
  static void requireShapes(int rows, Block vector, Indices words) {
    Shapes.require(vector, vector.rows(), 1);
    Shapes.check(
        words.length() == (long) bands(rows) * vector.rows(), "the words do not fit the matrix");
  }
}
