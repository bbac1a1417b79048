package io.sparsolve.cpu.internal;

import io.sparsolve.Precision;
import io.sparsolve.cpu.internal.simd.Butterflies;
import io.sparsolve.cpu.internal.simd.Loops;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.kernel.FftPlan;
import io.sparsolve.internal.kernel.FourierKernels;

/**
 * Transforms a strip of neighbouring lines at a time, in a tile that stays in cache for all the
 * passes. A column of the tile holds the same entry of each line, so the lanes of a vector are
 * different lines, and every pass works on whole vectors.
 */
final class StripFft implements FourierKernels.Lines {
  /** Fewer lines than this would leave most of a strip empty. */
  private static final int FEWEST_LINES = 8;

  /** The tile of longer lines would be larger than any cache. */
  private static final int LONGEST_LINE = 1 << 13;

  /** Narrower strips waste the cache lines that are fetched ahead; wider ones gain nothing. */
  private static final int STRIP_BYTES = 256;

  private final CpuEngine engine;
  private final Butterflies butterflies;
  private final FftPlan plan;
  private final int length;
  private final int count;
  private final int lanes;

  StripFft(CpuEngine engine, Butterflies butterflies, FftPlan plan, int length, int count) {
    this.engine = engine;
    this.butterflies = butterflies;
    this.plan = plan;
    this.length = length;
    this.count = count;
    lanes = Math.min(STRIP_BYTES / engine.precision().bytes(), Integer.highestOneBit(count));
  }

  static boolean suits(int length, int count) {
    return count >= FEWEST_LINES && length <= LONGEST_LINE;
  }

  @Override
  public void transform(
      Block real,
      Block imaginary,
      boolean across,
      boolean inverse,
      double scale,
      Block outReal,
      Block outImaginary) {
    Shapes.require(real, across ? count : length, across ? length : count);
    Shapes.same(real, imaginary, outReal, outImaginary);
    // Exchanging the parts of both input and output inverts the transform.
    Panel[] from = {Panel.of(inverse ? imaginary : real), Panel.of(inverse ? real : imaginary)};
    Panel[] to = {
      Panel.of(inverse ? outImaginary : outReal), Panel.of(inverse ? outReal : outImaginary)
    };
    engine
        .workers()
        .split(
            Math.ceilDiv(count, lanes),
            (4L + 2L * plan.radices().size()) * lanes * plan.size(),
            (firstStrip, endStrip) -> {
              Tile tile = new Tile();
              for (int first = firstStrip * lanes;
                  first < Math.min(count, endStrip * lanes);
                  first += lanes) {
                int lines = Math.min(lanes, count - first);
                tile.load(from, across, first, lines);
                tile.transform();
                tile.store(scale, to, across, first, lines);
              }
            });
  }

  /** Two complex buffers, of which each step reads one and writes the other. */
  private final class Tile {
    private final int size = plan.size();
    // An odd gap, so that the four parts do not share cache sets.
    private final int partColumns = size + 5;
    private final Panel memory =
        ThreadScratch.panel(lanes, 4 * partColumns, engine.precision() == Precision.F32);
    private final Loops loops = engine.loops();
    private int current;

    void load(Panel[] from, boolean across, int first, int lines) {
      for (int part = 0; part < 2; part++) {
        if (lines < lanes) {
          memory.clear(0, column(current, part), (long) lanes * length);
        }
        Panel source = from[part];
        if (across) {
          butterflies.copyRuns(
              1, source.at(first, 0), source.stride(), at(current, part, 0), lanes, lines, length);
        } else {
          butterflies.transpose(
              source.at(0, first), source.stride(), at(current, part, 0), lanes, length, lines);
        }
      }
    }

    void store(double scale, Panel[] to, boolean across, int first, int lines) {
      for (int part = 0; part < 2; part++) {
        Panel target = to[part];
        long tile = at(current, part, 0);
        if (across) {
          butterflies.copyRuns(
              scale, tile, lanes, target.at(first, 0), target.stride(), lines, length);
        } else {
          if (scale != 1) {
            loops.scale(scale, tile, tile, lanes * length);
          }
          butterflies.transpose(tile, lanes, target.at(0, first), target.stride(), lines, length);
        }
      }
    }

    void transform() {
      FftPlan.Chirp chirp = plan.chirp();
      if (chirp == null) {
        passes(0);
        return;
      }
      modulate(Panel.of(chirp.factors()));
      for (int part = 0; part < 2; part++) {
        memory.clear(0, column(current, part) + length, (long) lanes * (size - length));
      }
      passes(0);
      modulate(Panel.of(chirp.spectrum()));
      passes(1);
      modulate(Panel.of(chirp.factors()));
    }

    /** With part 1 as the real one, this is the inverse transform. */
    private void passes(int real) {
      Panel roots = Panel.of(plan.roots());
      int stride = lanes;
      for (int radix : plan.radices()) {
        Butterflies.Pass pass =
            new Butterflies.Pass(
                size * lanes,
                radix,
                stride,
                at(current, real, 0),
                at(current, 1 - real, 0),
                at(1 - current, real, 0),
                at(1 - current, 1 - real, 0),
                roots.at(0, 0),
                roots.at(size, 0),
                Integer.numberOfTrailingZeros(lanes));
        butterflies.run(pass, 0, size * lanes / radix / stride, 0, stride);
        stride *= radix;
        current = 1 - current;
      }
    }

    private void modulate(Panel factors) {
      int n = factors.rows() / 2;
      for (int t = 0; t < n; t++) {
        double cos = factors.get(t, 0), sin = factors.get(n + t, 0);
        long real = at(current, 0, t), imaginary = at(current, 1, t);
        loops.combine(cos, real, -sin, imaginary, at(1 - current, 0, t), lanes);
        loops.combine(sin, real, cos, imaginary, at(1 - current, 1, t), lanes);
      }
      current = 1 - current;
    }

    private int column(int buffer, int part) {
      return (2 * buffer + part) * partColumns;
    }

    private long at(int buffer, int part, int entry) {
      return memory.at(0, column(buffer, part) + entry);
    }
  }
}
