package io.sparsolve.fit.internal.textbook;

import io.sparsolve.internal.driver.Driver;
import java.util.SplittableRandom;

/** Proximal gradient descent: all rows are one term, and the rate is 1/L. */
final class ProximalGradient extends FiniteSum {
  ProximalGradient(Terms whole, double factor, SplittableRandom random, Driver driver) {
    super(whole, factor, random, driver);
  }

  @Override
  double prepare(long k) {
    return 1;
  }

  /** A certificate after each step would double its cost. */
  @Override
  int stepsInEpoch() {
    return 10;
  }
}
