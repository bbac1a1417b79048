package io.sparsolve.fit.internal.textbook;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.fit.internal.objective.Vectors;
import io.sparsolve.internal.operator.SparseRows;
import java.util.Arrays;

/** Steps on single coordinates, each of which costs its column's non-zeros. */
final class HostCoordinates implements FeatureBlocks {
  private final SteppedModel model;
  private final int[] starts;
  private final int[] rows;
  private final double[] values;
  private final double[] steps;
  private final double[] u;
  private final double[] scores;
  private final double[] derivatives;
  private double intercept;
  private double lastLength;

  HostCoordinates(SteppedModel model) {
    this.model = model;
    HostSparseMatrix columns = model.hostColumns();
    starts = columns.rowStarts();
    rows = columns.columnIndices();
    values = columns.values();
    steps = Arrays.stream(model.metric()).map(metric -> metric / model.curvature()).toArray();
    u = new double[steps.length];
    scores = new double[columns.columns()];
    derivatives = new double[scores.length];
    intercept = model.firstIntercept();
  }

  @Override
  public int blocks() {
    return u.length + (model.design().isCentred() ? 1 : 0);
  }

  @Override
  public void step(int block) {
    double move = propose(block) - current(block);
    lastLength = length(block, move);
    if (block == u.length) {
      intercept += move;
      for (int i = 0; i < scores.length; i++) {
        shift(i, move);
      }
    } else if (move != 0) {
      u[block] += move;
      for (int k = starts[block]; k < starts[block + 1]; k++) {
        shift(rows[k], move * values[k]);
      }
    }
  }

  @Override
  public double lastLength() {
    return lastLength;
  }

  @Override
  public void lengths(double[] out) {
    Arrays.setAll(out, block -> length(block, propose(block) - current(block)));
  }

  @Override
  public void refresh(double[] products) {
    Arrays.fill(scores, intercept);
    for (int i = 0; i < scores.length; i++) {
      shift(i, products[i]);
    }
  }

  @Override
  public double[] coefficients() {
    return u;
  }

  @Override
  public double[] steps() {
    return steps;
  }

  /** uⱼ⁺ = prox(uⱼ − ∇ⱼf/βⱼ) */
  private double propose(int j) {
    int n = scores.length;
    if (j == u.length) {
      return intercept - Vectors.sum(derivatives, n) / n / model.curvature();
    }
    double slope = SparseRows.dot(rows, values, starts[j], starts[j + 1], derivatives) / n;
    return model.penalty().prox(u[j] - steps[j] * slope, steps[j]);
  }

  private double current(int block) {
    return block == u.length ? intercept : u[block];
  }

  private double length(int block, double move) {
    return move == 0 ? 0 : move * move * (block == u.length ? model.curvature() : 1 / steps[block]);
  }

  private void shift(int row, double by) {
    scores[row] += by;
    derivatives[row] = model.derivative(row, scores[row]);
  }
}
