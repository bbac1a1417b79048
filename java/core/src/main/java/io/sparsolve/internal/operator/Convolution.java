package io.sparsolve.internal.operator;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.FftPlan;
import io.sparsolve.internal.kernel.FourierKernels;
import io.sparsolve.internal.kernel.ImageKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import java.util.ArrayList;
import java.util.List;

/** A way to convolve an image with {@link Taps}, with zeros outside it. */
interface Convolution {
  /** Convolves x, or correlates it for the adjoint. Both blocks have the shape of the image. */
  void run(Block x, boolean adjoint, Block out);

  /** See {@link Operator#cost}. */
  long cost();

  /** Returns the cheaper way. */
  static Convolution of(Workspace workspace, Plane image, Taps taps) {
    List<Taps> factors = taps.factors(workspace.precision().epsilon());
    return Direct.cost(image, factors) <= Spectral.cost(Spectral.padded(image, taps))
        ? new Direct(workspace, image, factors)
        : new Spectral(workspace, image, taps);
  }

  /** Sums of shifted copies: in one step, or down and then across for a separable kernel. */
  final class Direct implements Convolution {
    /** The copies are in cache, so this many cost as much as one entry of a large matrix. */
    private static final int TAPS_PER_ENTRY = 4;

    private final ImageKernels kernels;
    private final List<Taps> factors;
    private final List<Block> weights;
    private final Block between;
    private final long cost;

    Direct(Workspace workspace, Plane image, List<Taps> factors) {
      kernels = workspace.kernels(ImageKernels.class);
      this.factors = factors;
      weights = factors.stream().map(factor -> factor.upload(workspace)).toList();
      between = workspace.block(image.rows(), factors.size() > 1 ? image.columns() : 0);
      cost = cost(image, factors);
    }

    static long cost(Plane image, List<Taps> factors) {
      return image.size() * factors.stream().mapToLong(f -> 2 + f.size() / TAPS_PER_ENTRY).sum();
    }

    @Override
    public long cost() {
      return cost;
    }

    @Override
    public void run(Block x, boolean adjoint, Block out) {
      for (int k = 0; k < factors.size(); k++) {
        Taps taps = factors.get(k);
        Block to = k == factors.size() - 1 ? out : between;
        kernels.convolve(weights.get(k), taps.top, taps.left, adjoint, k == 0 ? x : between, to);
      }
    }
  }

  /**
   * A product of spectra. A real kernel keeps real and imaginary parts apart, so the two halves of
   * the image go through one complex transform, and their overlapping results are added.
   */
  final class Spectral implements Convolution {
    private final VectorKernels vectors;
    private final FourierKernels fourier;
    private final Plane padded;
    private final PlaneFft fft;
    private final Block spectrum;
    private final Block work;
    private final List<Half> halves = new ArrayList<>();

    /** A rectangle of the image, and where it lies in one part of the padded array. */
    private record Window(int row, int column, Block inside) {
      Block of(Block image) {
        return image.view(row, inside.rows(), column, inside.columns());
      }
    }

    /** Half of the image, and the entries that its convolution reaches. */
    private record Half(Window source, Window reach) {}

    Spectral(Workspace workspace, Plane image, Taps taps) {
      vectors = workspace.kernels(VectorKernels.class);
      fourier = workspace.kernels(FourierKernels.class);
      padded = padded(image, taps);
      fft = new PlaneFft(workspace, padded);
      work = workspace.block(2 * padded.size(), 1);
      spectrum = workspace.zeros(2 * padded.size(), 1);
      try (Workspace scratch = workspace.scope()) {
        vectors.copy(
            taps.upload(scratch), padded.view(spectrum, 0).view(0, taps.rows, 0, taps.columns));
      }
      fft.transform(spectrum, false, 1.0 / padded.size(), spectrum);
      Plane half = half(image, taps);
      for (int part = 0; part < 2; part++) {
        int row = part * half.rows() % image.rows();
        int column = part * half.columns() % image.columns();
        int rows = Math.min(half.rows(), image.rows() - row);
        int columns = Math.min(half.columns(), image.columns() - column);
        int above = Math.min(row, taps.top);
        int before = Math.min(column, taps.left);
        Block array = padded.view(work, part);
        Block reach =
            array.view(
                taps.top - above,
                above + Math.min(rows + taps.rows - 1 - taps.top, image.rows() - row),
                taps.left - before,
                before
                    + Math.min(columns + taps.columns - 1 - taps.left, image.columns() - column));
        halves.add(
            new Half(
                new Window(row, column, array.view(0, rows, 0, columns)),
                new Window(row - above, column - before, reach)));
      }
    }

    /** Cuts across the axis along which the halves overlap least. */
    private static Plane half(Plane image, Taps taps) {
      boolean byRows =
          image.columns() == 1
              || (long) (taps.rows - 1) * image.columns()
                  < (long) (taps.columns - 1) * image.rows();
      return byRows
          ? new Plane(Math.ceilDiv(image.rows(), 2), image.columns())
          : new Plane(image.rows(), Math.ceilDiv(image.columns(), 2));
    }

    static Plane padded(Plane image, Taps taps) {
      Plane half = half(image, taps);
      return new Plane(
          period(image.rows(), half.rows(), taps.rows, taps.top),
          period(image.columns(), half.columns(), taps.columns, taps.left));
    }

    /** Along an axis that is not cut, what wraps around may land on what is cropped anyway. */
    private static int period(int whole, int half, int taps, int centre) {
      int least = half < whole ? half + taps - 1 : whole + Math.max(centre, taps - 1 - centre);
      return FftPlan.fastLength(Math.max(least, taps));
    }

    static long cost(Plane padded) {
      return (4L * padded.depth() + 10) * padded.size();
    }

    @Override
    public long cost() {
      return cost(padded);
    }

    @Override
    public void run(Block x, boolean adjoint, Block out) {
      vectors.fill(0, work);
      for (Half half : halves) {
        Window from = adjoint ? half.reach : half.source;
        vectors.copy(from.of(x), from.inside);
      }
      fft.transform(work, false, 1, work);
      fourier.modulate(work, spectrum, adjoint, work);
      fft.transform(work, true, 1, work);
      vectors.fill(0, out);
      for (Half half : halves) {
        Window to = adjoint ? half.source : half.reach;
        vectors.combine(1, to.inside, 1, to.of(out), to.of(out));
      }
    }
  }
}
