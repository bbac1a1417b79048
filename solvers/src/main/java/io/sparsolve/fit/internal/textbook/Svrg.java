package io.sparsolve.fit.internal.textbook;

import io.sparsolve.fit.FitMethod;
import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.internal.objective.Monitor;
import io.sparsolve.internal.driver.Driver;
import java.util.SplittableRandom;

/**
 * SVRG (Johnson and Zhang 2013): constant steps along ∇fᵢ(u) − ∇fᵢ(ũ) + ∇F(ũ), for a snapshot ũ.
 */
final class Svrg extends FiniteSum {
  private final Monitor monitor;
  private final boolean geometric;

  Svrg(Terms terms, Monitor monitor, FitOptions options, SplittableRandom random, Driver driver) {
    super(terms, options.stepFactor() / 2, random, driver);
    this.monitor = monitor;
    geometric = options.method() == FitMethod.SVRG_GEOMETRIC;
  }

  @Override
  double prepare(long k) {
    // ũ = u when k = 2ʳ, or when k = rK
    if (geometric ? Long.bitCount(k) <= 1 : k % terms.count() == 0) {
      monitor.moveTo(terms.coefficients());
      terms.anchor(monitor.derivatives(), monitor.gradient());
    }
    return 1;
  }
}
