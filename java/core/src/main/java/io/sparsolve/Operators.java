package io.sparsolve;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.operator.Blur;
import io.sparsolve.internal.operator.Composed;
import io.sparsolve.internal.operator.CosineTransform;
import io.sparsolve.internal.operator.Dct;
import io.sparsolve.internal.operator.Fourier;
import io.sparsolve.internal.operator.Gradient;
import io.sparsolve.internal.operator.Hadamard;
import io.sparsolve.internal.operator.HostMap;
import io.sparsolve.internal.operator.OperatorSource;
import io.sparsolve.internal.operator.Sampled;
import io.sparsolve.internal.operator.ScaledIdentity;
import io.sparsolve.internal.operator.SideBySide;
import io.sparsolve.internal.operator.Stacked;
import io.sparsolve.internal.operator.Transposed;
import io.sparsolve.internal.operator.Wavelet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Linear maps that are not stored as one matrix. They hold no memory on a backend, and stay valid
 * for as long as their parts do. The parts of one map must be on one backend. An image is flattened
 * column after column, and a signal is an image of one column or one row.
 *
 * {@snippet :
 * LinearOperator a = Operators.subsampledDct(backend, 1 << 20, frequencies);
 * double[] measurements = Operators.apply(a, signal);
 * }
 */
public final class Operators {
  /**
   * A linear map A of your own, in plain Java. It sees one vector at a time, on one thread. Each
   * output array is zero on entry, and no array may be kept.
   */
  public interface Custom {
    /** Returns the length of A·x. */
    int rows();

    /** Returns the length of x. */
    int columns();

    /** Writes A·x to {@code y}. */
    void apply(double[] x, double[] y);

    /** Writes Aᵀ·y to {@code x}. */
    void applyAdjoint(double[] y, double[] x);
  }

  private Operators() {}

  /** Returns the identity on vectors of the given length. */
  public static LinearOperator identity(Backend backend, int size) {
    return identity(backend, size, 1);
  }

  /** Returns a multiple of the identity. */
  public static LinearOperator identity(Backend backend, int size, double factor) {
    return new ScaledIdentity(Engine.of(backend), size, factor);
  }

  /** Returns [A₁ A₂ …], for parts with equally many rows. */
  public static LinearOperator sideBySide(LinearOperator first, LinearOperator... others) {
    return new SideBySide(parts(first, others));
  }

  /** Returns A₁ above A₂ and so on, for parts with equally many columns. */
  public static LinearOperator stacked(LinearOperator first, LinearOperator... others) {
    return new Stacked(parts(first, others));
  }

  /** Returns the product outer·inner, which applies {@code inner} first and is never formed. */
  public static LinearOperator compose(LinearOperator outer, LinearOperator inner) {
    List<OperatorSource> factors = parts(outer, inner);
    return new Composed(factors.getFirst(), factors.getLast());
  }

  /** Returns Aᵀ. */
  public static LinearOperator transpose(LinearOperator a) {
    return Transposed.of(OperatorSource.of(a));
  }

  /**
   * Returns the orthonormal DCT-II, applied in O(n log n) time for any length n. Entry (k, j) is
   * √(2/n)·cos(πk(2j + 1)/2n), and √(1/n) in row 0. Its transpose is its inverse.
   */
  public static LinearOperator dct(Backend backend, int length) {
    return subsampledDct(backend, length, IntStream.range(0, Dct.checked(length)).toArray());
  }

  /** Returns the listed rows of the {@link #dct}, counted from 0, in the order of the list. */
  public static LinearOperator subsampledDct(Backend backend, int length, int[] frequencies) {
    return new Dct(Engine.of(backend), length, frequencies);
  }

  /** Returns the {@link #dct} along both axes of an image. */
  public static LinearOperator dct(Backend backend, int rows, int columns) {
    return new CosineTransform(Engine.of(backend), rows, columns);
  }

  /**
   * Returns the unitary Fourier transform of a complex signal or image of any size, with the zero
   * frequency first. Its vectors hold all the real parts and then all the imaginary parts.
   */
  public static LinearOperator fourier(Backend backend, int rows, int columns) {
    return new Fourier(Engine.of(backend), rows, columns);
  }

  /** Returns the orthonormal Hadamard transform in Sylvester's order. Sides are powers of two. */
  public static LinearOperator hadamard(Backend backend, int rows, int columns) {
    return new Hadamard(Engine.of(backend), rows, columns);
  }

  /**
   * Returns the convolution with a kernel of any size, with zeros outside the signal or image, as
   * SciPy's {@code fftconvolve(x, kernel, "same")}.
   */
  public static LinearOperator blur(Backend backend, int rows, int columns, HostMatrix kernel) {
    return new Blur(Engine.of(backend), rows, columns, kernel);
  }

  /** Returns the map to Haar coefficients, which are arranged as those of {@link #db4}. */
  public static LinearOperator haar(Backend backend, int rows, int columns) {
    return new Wavelet(Engine.of(backend), rows, columns, Wavelet.Family.HAAR);
  }

  /**
   * Returns the orthonormal map to the coefficients of Daubechies' periodic wavelets of 8 taps,
   * with the coarsest at the top left. The levels and their layout are those of PyWavelets, except
   * that the last sample of an odd length joins the approximation unchanged.
   */
  public static LinearOperator db4(Backend backend, int rows, int columns) {
    return new Wavelet(Engine.of(backend), rows, columns, Wavelet.Family.DB4);
  }

  /**
   * Returns the periodic forward differences. For an image, all those down the rows are followed by
   * all those across the columns.
   */
  public static LinearOperator gradient(Backend backend, int rows, int columns) {
    return new Gradient(Engine.of(backend), rows, columns);
  }

  /** Returns the listed distinct rows of A, counted from 0, in the order of the list. */
  public static LinearOperator rows(LinearOperator a, int... rows) {
    return new Sampled(OperatorSource.of(a), rows);
  }

  /**
   * Returns your own map. On a GPU, each product copies its vectors to the host and back.
   *
   * @throws InvalidInputException if a random probe shows that the adjoint is wrong
   */
  public static LinearOperator of(Backend backend, Custom map) {
    return new HostMap(Engine.of(backend), map);
  }

  /** Returns A·x. Each call prepares the map anew, so this is for single uses and not for loops. */
  public static double[] apply(LinearOperator a, double... x) {
    if (x.length != a.columns()) {
      throw new InvalidInputException(
          "an operator of " + a.columns() + " columns cannot take a vector of " + x.length);
    }
    OperatorSource source = OperatorSource.of(a);
    try (Workspace workspace = Workspace.beside(source)) {
      Block y = workspace.block(a.rows(), 1);
      source.bind(workspace, 1).apply(workspace.vector(x), y);
      return y.toArray();
    }
  }

  private static List<OperatorSource> parts(LinearOperator first, LinearOperator... others) {
    List<OperatorSource> parts =
        Stream.concat(Stream.of(first), Stream.of(others)).map(OperatorSource::of).toList();
    if (parts.stream().anyMatch(part -> !part.backend().equals(first.backend()))) {
      throw new InvalidInputException("the parts of an operator must be on one backend");
    }
    return parts;
  }
}
