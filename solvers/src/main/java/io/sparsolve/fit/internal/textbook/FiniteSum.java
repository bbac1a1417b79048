package io.sparsolve.fit.internal.textbook;

import io.sparsolve.internal.driver.Driver;
import java.util.Arrays;
import java.util.SplittableRandom;

/** A method that steps on one term of the mean at a time, drawn at random. */
abstract class FiniteSum implements Learner {
  final Terms terms;
  private final SplittableRandom random;
  private final Driver driver;
  private final double rate;
  private long taken;

  /** The rate is {@code factor} over the terms' Lipschitz constant. */
  FiniteSum(Terms terms, double factor, SplittableRandom random, Driver driver) {
    this.terms = terms;
    this.random = random;
    this.driver = driver;
    rate = terms.lipschitz() > 0 ? factor / terms.lipschitz() : 0;
  }

  /** Prepares step k, counting from 0, and returns what its rate is divided by. */
  abstract double prepare(long k);

  int stepsInEpoch() {
    return terms.count();
  }

  @Override
  public void epoch() {
    for (int k = 0; k < stepsInEpoch() && (k % 64 != 0 || driver.interruption() == null); k++) {
      double decay = prepare(taken++);
      terms.step(random.nextInt(terms.count()), rate / decay);
    }
  }

  @Override
  public double[] coefficients() {
    return terms.coefficients();
  }

  @Override
  public double[] steps() {
    return Arrays.stream(terms.unitSteps()).map(step -> rate * step).toArray();
  }
}
