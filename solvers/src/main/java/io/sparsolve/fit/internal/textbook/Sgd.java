package io.sparsolve.fit.internal.textbook;

import io.sparsolve.internal.driver.Driver;
import java.util.SplittableRandom;

/** Stochastic gradient descent, whose rate has halved after ten epochs and then falls as 1/k. */
final class Sgd extends FiniteSum {
  Sgd(Terms terms, double factor, SplittableRandom random, Driver driver) {
    super(terms, factor / 2, random, driver);
  }

  @Override
  double prepare(long k) {
    return 1 + k / (10.0 * terms.count());
  }
}
