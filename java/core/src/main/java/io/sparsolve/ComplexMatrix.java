package io.sparsolve;

/**
 * A complex matrix in host memory, dense or sparse.
 *
 * @param real the real parts
 * @param imaginary the imaginary parts, in the same shape
 */
public record ComplexMatrix(MatrixData real, MatrixData imaginary) {
  /** Checks that the parts have one shape. */
  public ComplexMatrix {
    if (real.rows() != imaginary.rows() || real.columns() != imaginary.columns()) {
      throw new InvalidInputException(
          "the real part is %dx%d, but the imaginary part is %dx%d"
              .formatted(real.rows(), real.columns(), imaginary.rows(), imaginary.columns()));
    }
  }
}
