package io.sparsolve.recovery.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.ReductionKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.internal.operator.Fourier;
import io.sparsolve.internal.operator.Operator;
import io.sparsolve.ladmp.internal.Norms;
import java.util.stream.IntStream;

/**
 * An approximation of κAᵀA + DᵀD that the Fourier transform makes diagonal. It is exact for Fourier
 * samples, and close for a blur.
 */
final class Circulant {
  private final Workspace workspace;
  private final VectorKernels vectors;
  private final Instrument instrument;
  private final Operator fourier;
  private final int n;
  private final Block signal;
  private final Block spectrum;
  private final Block ofA;
  private final Block ofD;
  private final Block filter;
  private double largest = 1;

  /** DᵀD is that of the gradient or else the identity, plus {@code shift} times the identity. */
  Circulant(Workspace workspace, Instrument instrument, boolean gradient, double shift) {
    this.workspace = workspace;
    this.instrument = instrument;
    vectors = workspace.kernels(VectorKernels.class);
    n = instrument.length();
    fourier =
        new Fourier(workspace.engine(), instrument.width(), instrument.height()).bind(workspace, 1);
    signal = workspace.block(2 * n, 1);
    spectrum = workspace.block(2 * n, 1);
    ofA = workspace.block(n, 1);
    filter = workspace.block(n, 1);
    double[] down = differences(instrument.height());
    double[] across = differences(instrument.width());
    double[] entries = new double[n];
    for (int k = 0; k < n; k++) {
      entries[k] = shift + (gradient ? down[k / across.length] + across[k % across.length] : 1);
    }
    ofD = workspace.vector(entries);
  }

  private static double[] differences(int length) {
    return IntStream.range(0, length)
        .mapToDouble(k -> 4 * Math.pow(Math.sin(Math.PI * k / length), 2))
        .toArray();
  }

  /** Takes AᵀA from the Fourier samples that are in use. A real signal sees each at −k too. */
  void setSamples(int[] frequencies, double[] used) {
    double[] entries = new double[n];
    for (int i = 0; i < frequencies.length; i++) {
      entries[frequencies[i]] += used[i] / 2;
      entries[
              instrument.signalParts() == 1
                  ? instrument.opposite(frequencies[i])
                  : frequencies[i]] +=
          used[i] / 2;
    }
    ofA.write(entries);
  }

  /** Takes AᵀA from the image of a point in the middle. */
  void setBlur(Operator a) {
    double[] point = new double[a.columns()];
    point[instrument.height() / 2 * instrument.width() + instrument.width() / 2] = 1;
    vectors.fill(0, signal);
    try (Workspace scratch = workspace.scope()) {
      a.apply(scratch.vector(point), signal.rowRange(0, a.rows()));
    }
    fourier.apply(signal, spectrum);
    vectors.zip(VectorKernels.Binary.MULTIPLY, spectrum, spectrum, spectrum);
    vectors.combine(n, spectrum.rowRange(0, n), n, spectrum.rowRange(n, n), ofA);
    largest = Norms.ofColumns(workspace, ReductionKernels.Reduction.MAX_ABS, ofA)[0];
  }

  /** Takes AᵀA to be flat but for the mean, on which a matrix of positive entries is far larger. */
  void setFlat(double usual, double ofMean, double ofRow) {
    vectors.fill(usual, ofA);
    vectors.fill(ofMean, ofA.rowRange(0, 1));
    largest = ofRow;
  }

  /** Returns about the largest eigenvalue of AᵀA, apart from that of the mean. */
  double largest() {
    return largest;
  }

  boolean seesMean() {
    return ofA.rowRange(0, 1).scalar() > 1e-10 * largest || ofD.rowRange(0, 1).scalar() > 0;
  }

  void setWeight(double kappa) {
    vectors.combine(kappa, ofA, 1, ofD, filter);
    vectors.map(VectorKernels.Unary.INVERSE, filter, filter);
  }

  /** Turns the inverse into its square root, until the weight is set again. */
  void takeRoot() {
    vectors.map(VectorKernels.Unary.SQRT, filter, filter);
  }

  /** Applies the inverse to each channel of x, two at a time as a complex signal. */
  void solve(Block x, Block out) {
    for (int first = 0; first < x.rows(); first += 2 * n) {
      boolean pair = x.rows() - first >= 2 * n;
      if (!pair) {
        vectors.copy(x.rowRange(first, n), signal.rowRange(0, n));
        vectors.fill(0, signal.rowRange(n, n));
      }
      fourier.apply(pair ? x.rowRange(first, 2 * n) : signal, spectrum);
      vectors.zip(
          VectorKernels.Binary.MULTIPLY, spectrum.reshape(n, 2), filter, spectrum.reshape(n, 2));
      fourier.applyAdjoint(spectrum, pair ? out.rowRange(first, 2 * n) : signal);
      if (!pair) {
        vectors.copy(signal.rowRange(0, n), out.rowRange(first, n));
      }
    }
  }
}
