package io.sparsolve.mdp.internal;

import io.sparsolve.HostSparseMatrix;
import java.util.SplittableRandom;

/**
 * Draws from known probabilities. It draws how often each successor comes up, which has the same
 * distribution as so many single draws and takes a time that hardly depends on their number.
 */
final class ModelSampler implements Sampler {
  private final CheckedProcess model;
  private final SplittableRandom random;

  /** The probability of each entry of a row and all after it. */
  private final double[] tails;

  ModelSampler(CheckedProcess model, long seed) {
    this.model = model;
    random = new SplittableRandom(seed);
    tails = new double[model.longestRow() + 1];
  }

  @Override
  public Actions actions() {
    return model.actions();
  }

  @Override
  public void draw(int state, int action, long count, double[] values, Tally tally) {
    HostSparseMatrix transitions = model.transitions();
    int row = model.actions().starts()[state] + action;
    int first = transitions.rowStarts()[row];
    int length = transitions.rowStarts()[row + 1] - first;
    tails[length] = 0;
    for (int k = length - 1; k >= 0; k--) {
      tails[k] = tails[k + 1] + transitions.values()[first + k];
    }
    long left = count;
    for (int k = 0; k < length && left > 0; k++) {
      long times = Binomial.draw(left, transitions.values()[first + k] / tails[k], random);
      tally.add(values[transitions.columnIndices()[first + k]], times);
      left -= times;
    }
  }
}
