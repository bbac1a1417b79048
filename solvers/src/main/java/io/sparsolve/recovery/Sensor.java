package io.sparsolve.recovery;

import io.sparsolve.ComplexMatrix;
import io.sparsolve.HostMatrix;
import io.sparsolve.LinearOperator;
import io.sparsolve.MatrixData;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What turned x into c: a real or complex matrix or operator, a sampled transform or a blur. */
public sealed interface Sensor {
  /** The orthonormal transforms, of a vector or along both axes of an image. */
  enum Transform {
    /** The discrete Fourier transform, which makes x complex. */
    FOURIER,
    /** The DCT-II. */
    DCT,
    /** Sylvester's Hadamard matrix, for sides that are powers of two. */
    HADAMARD;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * A matrix. Each column of c is a right-hand side.
   *
   * @param real the matrix, or its real part
   * @param imaginary its imaginary part, or null
   */
  record Stored(MatrixData real, @Nullable MatrixData imaginary) implements Sensor {
    /** A real matrix. */
    public Stored(MatrixData a) {
      this(a, null);
    }

    /** A complex matrix. */
    public Stored(ComplexMatrix a) {
      this(a.real(), a.imaginary());
    }
  }

  /**
   * Any operator, on the backend that solves. Each column of c is a right-hand side.
   *
   * @param operator the operator
   * @param complex whether its vectors list their real parts and then their imaginary parts
   */
  record Applied(LinearOperator operator, boolean complex) implements Sensor {}

  /**
   * Some entries of a transform. Both c and x have the shape of the mask.
   *
   * @param transform the transform
   * @param mask not zero where c was measured; the rest of c is ignored
   * @param centred whether the zero frequency is in the middle, as NumPy's {@code fftshift} puts it
   */
  record Sampling(Transform transform, HostMatrix mask, boolean centred) implements Sensor {}

  /**
   * Convolution with zeros outside, as SciPy's {@code fftconvolve(x, kernel, "same")}. x has the
   * shape of c.
   *
   * @param real the kernel, or its real part
   * @param imaginary its imaginary part, or null
   */
  record Convolution(HostMatrix real, @Nullable HostMatrix imaginary) implements Sensor {
    /** A real kernel. */
    public Convolution(HostMatrix kernel) {
      this(kernel, null);
    }
  }
}
