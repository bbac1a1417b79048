package io.sparsolve.python.internal;

import io.sparsolve.Operators;

/** An object with {@code matvec} and {@code rmatvec}, known by its number within one call. */
public record PythonOperator(Call call, long number, int rows, int columns)
    implements Operators.Custom {
  @Override
  public void apply(double[] x, double[] y) {
    call.multiply(number, /* adjoint= */ false, x, y);
  }

  @Override
  public void applyAdjoint(double[] y, double[] x) {
    call.multiply(number, /* adjoint= */ true, y, x);
  }
}
