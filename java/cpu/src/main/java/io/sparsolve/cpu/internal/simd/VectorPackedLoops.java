package io.sparsolve.cpu.internal.simd;

import static io.sparsolve.host.internal.Memory.ALL;
import static jdk.incubator.vector.VectorOperators.D2F;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;

import io.sparsolve.internal.kernel.PackedKernels;
import java.lang.foreign.Arena;
import java.nio.ByteOrder;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The loops of {@link PackedKernels} on the Vector API. Each covers whole vectors only, and returns
 * how many words that was.
 */
public final class VectorPackedLoops {
  private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;

  /** As many floats as a vector has doubles. */
  private static final VectorSpecies<Float> HALF =
      FLOATS.withShape(VectorShape.forBitSize(FLOATS.vectorBitSize() / 2));

  private static final VectorSpecies<Integer> HALF_INTS = HALF.withLanes(int.class);
  private static final ByteOrder ORDER = ByteOrder.nativeOrder();

  /** Adding this rounds a float to a whole number, which its low bits then hold. */
  private static final float ROUNDER = 0x1.8p23f;

  private static final int ROUNDER_BITS = Float.floatToIntBits(ROUNDER);

  /** Longer than any compiler takes. */
  private static final long MOST_WARMING_NANOS = 1_000_000_000;

  private VectorPackedLoops() {}

  /**
   * Runs the loops on a little data until they are compiled. On a whole matrix they would take both
   * the compiler's core and a hundred times as long. Only the time depends on this, not the answer.
   */
  public static void warmUp(boolean single) {
    int n = 512;
    try (Arena arena = Arena.ofConfined()) {
      long data = arena.allocate(8L * n).address();
      long[] runs = {data, data, data, data};
      float[] floats = new float[n];
      float[] sums = new float[4 * lanes()];
      int[] words = new int[n];
      long begin = System.nanoTime();
      for (long start = 0, end = begin;
          end - begin < MOST_WARMING_NANOS && (start == 0 || end - start > 10L * n); ) {
        start = System.nanoTime();
        pack(single, runs, floats, n, words);
        dots(data, floats, sums);
        add(data, sums, floats);
        end = System.nanoTime();
      }
    }
  }

  /** Packs four runs of entries, times {@code scales}, which include {@link PackedKernels#FINE}. */
  public static int pack(boolean single, long[] runs, float[] scales, int n, int[] out) {
    int j = 0;
    for (; j + HALF.length() <= n; j += HALF.length()) {
      FloatVector scale = FloatVector.fromArray(HALF, scales, j);
      IntVector word = IntVector.zero(HALF_INTS);
      for (int k = 0; k < 4; k++) {
        long run = Addresses.bounded(runs[k]);
        FloatVector entries =
            single
                ? FloatVector.fromMemorySegment(HALF, ALL, run + 4L * j, ORDER)
                : (FloatVector)
                    DoubleVector.fromMemorySegment(DOUBLES, ALL, run + 8L * j, ORDER)
                        .convertShape(D2F, HALF, 0);
        IntVector fine = entries.mul(scale).add(ROUNDER).reinterpretAsInts().sub(ROUNDER_BITS);
        IntVector wanted =
            fine.max(-PackedKernels.LARGEST).min(PackedKernels.LARGEST).lanewise(LSHL, 16);
        IntVector below = word.lanewise(LSHR, 8);
        word = wanted.sub(below).add(1 << 23).and(0xff000000).or(below);
      }
      word.intoArray(out, j);
    }
    return j;
  }

  /** Writes the products of a band's four rows with x. */
  public static int dots(long band, float[] x, float[] out) {
    FloatVector s0 = FloatVector.zero(FLOATS), s1 = s0, s2 = s0, s3 = s0;
    long start = Addresses.bounded(band);
    int j = 0;
    for (int end = FLOATS.loopBound(x.length); j < end; j += FLOATS.length()) {
      IntVector word = IntVector.fromMemorySegment(INTS, ALL, start + 4L * j, ORDER);
      FloatVector v = FloatVector.fromArray(FLOATS, x, j);
      s0 = ((FloatVector) word.lanewise(LSHL, 24).convert(I2F, 0)).fma(v, s0);
      s1 = ((FloatVector) word.lanewise(LSHL, 16).convert(I2F, 0)).fma(v, s1);
      s2 = ((FloatVector) word.lanewise(LSHL, 8).convert(I2F, 0)).fma(v, s2);
      s3 = ((FloatVector) word.convert(I2F, 0)).fma(v, s3);
    }
    // The order of a vector's own sum is not fixed, so the caller adds the lanes.
    s0.intoArray(out, 0);
    s1.intoArray(out, FLOATS.length());
    s2.intoArray(out, 2 * FLOATS.length());
    s3.intoArray(out, 3 * FLOATS.length());
    return j;
  }

  public static int lanes() {
    return FLOATS.length();
  }

  /** Adds a band's four rows, with these weights, to g. */
  public static int add(long band, float[] weights, float[] g) {
    FloatVector w0 = FloatVector.broadcast(FLOATS, weights[0]),
        w1 = FloatVector.broadcast(FLOATS, weights[1]);
    FloatVector w2 = FloatVector.broadcast(FLOATS, weights[2]),
        w3 = FloatVector.broadcast(FLOATS, weights[3]);
    long start = Addresses.bounded(band);
    int j = 0;
    for (int end = FLOATS.loopBound(g.length); j < end; j += FLOATS.length()) {
      IntVector word = IntVector.fromMemorySegment(INTS, ALL, start + 4L * j, ORDER);
      FloatVector sum = FloatVector.fromArray(FLOATS, g, j);
      sum = ((FloatVector) word.lanewise(LSHL, 24).convert(I2F, 0)).fma(w0, sum);
      sum = ((FloatVector) word.lanewise(LSHL, 16).convert(I2F, 0)).fma(w1, sum);
      sum = ((FloatVector) word.lanewise(LSHL, 8).convert(I2F, 0)).fma(w2, sum);
      ((FloatVector) word.convert(I2F, 0)).fma(w3, sum).intoArray(g, j);
    }
    return j;
  }
}
