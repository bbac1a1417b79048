package io.sparsolve.internal.operator;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.SparseBlock;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.Fft;
import io.sparsolve.internal.kernel.FftPlan;
import io.sparsolve.internal.kernel.FourierKernels;
import io.sparsolve.internal.kernel.SparseKernels;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Rows of the orthonormal DCT-II, as the product S·F·P. P reorders the entries, F is a complex FFT
 * (of half the length, if that is even), and the sparse S turns up to four of its outputs into each
 * coefficient that is wanted. The adjoint is Pᵀ·Fᴴ·Sᵀ.
 */
public final class Dct implements OperatorSource {
  /** Beyond this, the buffers of the longest convolution would not fit in a block. */
  private static final int LONGEST = 1 << 28;

  private final Engine engine;
  private final int length;
  private final int[] frequencies;
  private final HostSparseMatrix sampling;

  public Dct(Engine engine, int length, int[] frequencies) {
    this.engine = engine;
    this.length = checked(length);
    this.frequencies = frequencies.clone();
    for (int k : this.frequencies) {
      if (k < 0 || k >= length) {
        throw new InvalidInputException(
            "a DCT of length " + length + " has frequencies 0 to " + (length - 1) + ", not " + k);
      }
    }
    sampling = sampling(this.frequencies, k -> Math.sqrt((k == 0 ? 1.0 : 2.0) / length));
  }

  public static int checked(int length) {
    if (length < 1 || length > LONGEST) {
      throw new InvalidInputException(
          "the length of a DCT must be from 1 to " + LONGEST + ", not " + length);
    }
    return length;
  }

  @Override
  public int rows() {
    return frequencies.length;
  }

  @Override
  public int columns() {
    return length;
  }

  @Override
  public Engine backend() {
    return engine;
  }

  @Override
  public Operator bind(Workspace workspace, int width) {
    return new Bound(workspace, Math.max(width, 1));
  }

  private int complexLength() {
    return length % 2 == 0 ? length / 2 : length;
  }

  /**
   * Returns S for the sums scale(k)·Σⱼ xⱼ·cos(πk(2j + 1)/2n), each of which is Re(exp(−iθ)·V_k)
   * with θ = πk/2n and V the transform of the reordered entries. For an even n, V comes from the
   * half-length transform Z: 2V_k = (1 − i·exp(−4iθ))·Z_k + (1 + i·exp(−4iθ))·conj(Z_−k).
   */
  private HostSparseMatrix sampling(int[] wanted, IntToDoubleFunction scale) {
    int half = complexLength();
    boolean paired = half < length;
    int[] starts = new int[wanted.length + 1];
    int[] places = new int[Math.multiplyExact(4, wanted.length)];
    double[] values = new double[places.length];
    for (int row = 0; row < wanted.length; row++) {
      int k = wanted[row];
      double angle = Math.PI * k / (2.0 * length);
      double size = scale.applyAsDouble(k) / (paired ? 2 : 1);
      double cos = size * Math.cos(angle);
      double sin = size * Math.sin(angle);
      double cos5 = paired ? size * Math.cos(5 * angle) : 0;
      double sin5 = paired ? size * Math.sin(5 * angle) : 0;
      int own = k % half;
      int mirror = paired ? (half - own) % half : own;
      int count = own == mirror ? 1 : 2;
      int first = starts[row];
      starts[row + 1] = first + 2 * count;
      int at = own > mirror ? first + 1 : first;
      places[at] = own;
      places[at + count] = half + own;
      values[at] = cos - sin5;
      values[at + count] = sin + cos5;
      if (paired) {
        at = mirror > own ? first + 1 : first;
        places[at] = mirror;
        places[at + count] = half + mirror;
        values[at] += cos + sin5;
        values[at + count] += cos5 - sin;
      }
    }
    int entries = starts[wanted.length];
    return HostSparseMatrix.ofCompressedRows(
        wanted.length,
        2 * half,
        starts,
        Arrays.copyOf(places, entries),
        Arrays.copyOf(values, entries));
  }

  private final class Bound extends MatrixFree {
    private final FourierKernels fourier;
    private final SparseKernels sparse;
    private final Fft fft;
    private final SparseBlock samples;
    private final SparseBlock spread;
    private final Block buffer;

    Bound(Workspace workspace, int width) {
      super(workspace, Dct.this, width);
      fourier = workspace.kernels(FourierKernels.class);
      sparse = workspace.kernels(SparseKernels.class);
      fft = new Fft(workspace, FftPlan.of(workspace, complexLength()), width);
      samples = workspace.sparse(sampling);
      spread = samples.transpose();
      buffer = workspace.block(2 * complexLength(), width);
    }

    @Override
    public void apply(Block x, Block y) {
      Block z = buffer.columnRange(0, x.columns());
      fourier.reorder(x, false, z.rowRange(0, length));
      vectors.fill(0, z.rowRange(length, z.rows() - length));
      sparse.multiply(1, samples, fft.transform(z, false), 0, y);
    }

    @Override
    public void applyAdjoint(Block y, Block x) {
      synthesise(spread, y, x);
    }

    /** Since 2cos²φ = 1 + cos 2φ, the norms are one more transform, at the doubled frequencies. */
    @Override
    public void columnSquares(Block squares) {
      double[] weights = new double[length];
      for (int k : frequencies) {
        weights[0] += 1;
        if (k > 0 && 2 * k != length) {
          weights[Math.min(2 * k, 2 * (length - k))] += 2 * k < length ? 1 : -1;
        }
      }
      int[] doubled = IntStream.range(0, length).filter(k -> weights[k] != 0).toArray();
      try (Workspace scratch = workspace.scope()) {
        SparseBlock weighted =
            scratch.sparse(sampling(doubled, k -> weights[k] / length).transpose());
        synthesise(weighted, scratch.filled(doubled.length, 1, 1), squares);
        Orthonormal.dropRoundoff(scratch, (double) rows() / length, squares);
      }
    }

    @Override
    public long cost() {
      return 2L * length * (Integer.SIZE - Integer.numberOfLeadingZeros(length));
    }

    private void synthesise(SparseBlock transposedSampling, Block y, Block x) {
      Block z = buffer.columnRange(0, y.columns());
      sparse.multiply(1, transposedSampling, y, 0, z);
      fourier.reorder(fft.transform(z, true).rowRange(0, length), true, x);
    }
  }
}
