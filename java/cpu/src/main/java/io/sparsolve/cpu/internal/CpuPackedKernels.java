package io.sparsolve.cpu.internal;

import io.sparsolve.Precision;
import io.sparsolve.cpu.internal.simd.VectorPackedLoops;
import io.sparsolve.host.internal.Memory;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.kernel.PackedKernels;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;

/** A sweep makes both products with a band while it is in cache, and so reads the words once. */
final class CpuPackedKernels implements PackedKernels {
  /** Bands are summed in this many groups, whatever the number of threads. */
  private static final int GROUPS = 32;

  /** The words of this many columns fill a cache line. */
  private static final int TILE = 16;

  /** Smaller factors would make subnormal products, which are slow. */
  private static final double NEGLIGIBLE = 1e-35;

  private static final long WORTH_WARMING = 1 << 22;

  private final CpuEngine engine;

  CpuPackedKernels(CpuEngine engine) {
    this.engine = engine;
  }

  @Override
  public boolean isFaster() {
    return engine.isVectorised();
  }

  @Override
  public void pack(Block a, Block scales, Indices words) {
    PackedKernels.requireShapes(a.rows(), scales, words);
    Shapes.require(scales, a.columns(), 1);
    if (a.size() >= WORTH_WARMING && isFaster()) {
      VectorPackedLoops.warmUp(a.precision() == Precision.F32);
    }
    double[] factors = scales.toArray();
    int bands = PackedKernels.bands(a.rows());
    if (a.isTransposed()) {
      engine
          .workers()
          .split(
              bands,
              4L * a.columns(),
              (from, to) -> packRows(a, factors, from, to, words.address()));
    } else {
      engine
          .workers()
          .split(
              Math.ceilDiv(a.columns(), TILE),
              (long) TILE * a.rows(),
              (from, to) -> packColumns(a, factors, from, to, words.address()));
    }
  }

  private void packRows(Block a, double[] factors, int from, int to, long words) {
    Panel stored = Panel.of(a);
    int bands = PackedKernels.bands(a.rows());
    float[] scales = new float[factors.length];
    for (int j = 0; j < scales.length; j++) {
      scales[j] = (float) (factors[j] * FINE);
    }
    boolean vectors = suitVectors(factors);
    int[] out = new int[scales.length];
    long[] runs = new long[4];
    for (int band = from; band < to; band++) {
      for (int k = 0; k < 4; k++) {
        runs[k] = stored.at(0, band + k * bands);
      }
      boolean whole = vectors && band + 3 * bands < a.rows();
      for (int j =
              whole ? VectorPackedLoops.pack(stored.single(), runs, scales, out.length, out) : 0;
          j < out.length;
          j++) {
        out[j] = word(a, band, j, factors[j]);
      }
      MemorySegment.copy(
          out, 0, Memory.ALL, ValueLayout.JAVA_INT, words + 4L * band * out.length, out.length);
    }
  }

  private void packColumns(Block a, double[] factors, int from, int to, long words) {
    Panel stored = Panel.of(a);
    int bands = PackedKernels.bands(a.rows());
    boolean vectors = suitVectors(factors);
    float[] scales = new float[bands];
    int[][] tile = new int[TILE][bands];
    long[] runs = new long[4];
    for (int first = from * TILE; first < Math.min(a.columns(), (long) to * TILE); first += TILE) {
      int count = Math.min(TILE, a.columns() - first);
      for (int j = first; j < first + count; j++) {
        for (int k = 0; k < 4; k++) {
          runs[k] = stored.at((long) k * bands, j);
        }
        Arrays.fill(scales, (float) (factors[j] * FINE));
        int[] out = tile[j - first];
        for (int band =
                vectors
                    ? VectorPackedLoops.pack(
                        stored.single(), runs, scales, a.rows() - 3 * bands, out)
                    : 0;
            band < bands;
            band++) {
          out[band] = word(a, band, j, factors[j]);
        }
      }
      transpose(tile, count, words + 4L * first, a.columns());
    }
  }

  private static void transpose(int[][] tile, int count, long words, long stride) {
    for (int band = 0; band < tile[0].length; band++) {
      for (int j = 0; j < count; j++) {
        Memory.setInt(words, band * stride + j, tile[j][band]);
      }
    }
  }

  /** The vector loop scales in single precision, whose range a matrix of doubles may exceed. */
  private boolean suitVectors(double[] factors) {
    for (double factor : factors) {
      if (factor != 0 && (Math.abs(factor) < 1e-30 || Math.abs(factor) > 1e30)) {
        return false;
      }
    }
    return isFaster();
  }

  private static int word(Block a, int band, int column, double factor) {
    Panel stored = Panel.of(a);
    int word = 0;
    for (int k = 0; k < 4; k++) {
      int row = band + k * PackedKernels.bands(a.rows());
      double entry =
          row >= a.rows()
              ? 0
              : a.isTransposed() ? stored.get(column, row) : stored.get(row, column);
      word = PackedKernels.push(word, entry * factor);
    }
    return word;
  }

  @Override
  public void sweep(Indices words, double gain, Block x, Block base, Block z, Block g) {
    PackedKernels.requireShapes(z.rows(), x, words);
    Shapes.same(x, g);
    Shapes.same(z, base);
    float[] in = narrowed(x.toArray());
    int bands = PackedKernels.bands(z.rows());
    int each = Math.ceilDiv(bands, GROUPS);
    float[][] sums = new float[GROUPS][];
    engine
        .workers()
        .run(
            GROUPS,
            group -> {
              sums[group] = new float[in.length];
              for (int band = group * each; band < Math.min(bands, (group + 1) * each); band++) {
                long address = words.address() + 4L * band * in.length;
                double[] dots = dots(address, in);
                float[] weights = new float[4];
                for (int k = 0, row = band; k < 4 && row < z.rows(); k++, row += bands) {
                  double entry = Panel.of(base).get(row, 0) - gain * UNIT * dots[k];
                  Panel.of(z).set(row, 0, entry);
                  weights[k] = narrowed(entry);
                }
                add(address, weights, sums[group]);
              }
            });
    for (int group = 1; group < GROUPS; group++) {
      addTo(sums[0], sums[group]);
    }
    Panel out = Panel.of(g);
    for (int j = 0; j < in.length; j++) {
      out.set(j, 0, gain * UNIT * sums[0][j]);
    }
  }

  private double[] dots(long band, float[] x) {
    double[] dots = new double[4];
    int j = 0;
    if (isFaster()) {
      int lanes = VectorPackedLoops.lanes();
      float[] parts = new float[4 * lanes];
      j = VectorPackedLoops.dots(band, x, parts);
      for (int lane = 0; lane < parts.length; lane++) {
        dots[lane / lanes] += parts[lane];
      }
    }
    for (; j < x.length; j++) {
      for (int k = 0; k < 4; k++) {
        dots[k] += (double) x[j] * (Memory.getInt(band, j) << (24 - 8 * k));
      }
    }
    return dots;
  }

  private void add(long band, float[] weights, float[] g) {
    for (int j = isFaster() ? VectorPackedLoops.add(band, weights, g) : 0; j < g.length; j++) {
      for (int k = 0; k < 4; k++) {
        g[j] += weights[k] * (float) (Memory.getInt(band, j) << (24 - 8 * k));
      }
    }
  }

  private static void addTo(float[] sum, float[] part) {
    for (int j = 0; j < sum.length; j++) {
      sum[j] += part[j];
    }
  }

  private static float[] narrowed(double[] values) {
    float[] singles = new float[values.length];
    for (int j = 0; j < values.length; j++) {
      singles[j] = narrowed(values[j]);
    }
    return singles;
  }

  private static float narrowed(double value) {
    return Math.abs(value) < NEGLIGIBLE ? 0 : (float) value;
  }
}
