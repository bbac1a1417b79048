package io.sparsolve.fit.internal.textbook;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.fit.internal.objective.Regulariser;
import io.sparsolve.internal.operator.SparseRows;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Steps on single rows. */
final class HostSamples implements Terms {
  private final SteppedModel model;
  private final int[] starts;
  private final int[] features;
  private final double[] values;
  private final double[] metric;
  private final double[] spreads;
  private final double[] u;
  private final double[] anchors;
  private final double lipschitz;
  private final double interceptMetric;
  private double[] mean;
  private double intercept;

  HostSamples(SteppedModel model) {
    this.model = model;
    HostSparseMatrix columns = model.hostColumns();
    HostSparseMatrix rows = columns.transpose();
    starts = rows.rowStarts();
    features = rows.columnIndices();
    values = rows.values();
    metric = model.rowMetric(rows);
    int[] coverage = new int[metric.length];
    Arrays.setAll(coverage, j -> columns.rowStarts()[j + 1] - columns.rowStarts()[j]);
    spreads = Terms.spreads(rows.rows(), coverage);
    u = new double[metric.length];
    mean = new double[metric.length];
    anchors = new double[rows.rows()];
    intercept = model.firstIntercept();
    interceptMetric = model.design().isCentred() ? 1 : 0;
    double largest = 0;
    for (int i = 0; i < rows.rows(); i++) {
      double squares = 0;
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        squares += metric[features[k]] * values[k] * values[k];
      }
      largest = Math.max(largest, squares);
    }
    lipschitz = model.curvature() * (largest + interceptMetric);
  }

  @Override
  public int count() {
    return anchors.length;
  }

  @Override
  public double lipschitz() {
    return lipschitz;
  }

  @Override
  public double[] unitSteps() {
    return IntStream.range(0, u.length).mapToDouble(j -> metric[j] * spreads[j]).toArray();
  }

  @Override
  public void anchor(double[] derivatives, double[] gradient) {
    Arrays.setAll(anchors, i -> anchors.length * derivatives[i]);
    mean = gradient;
  }

  @Override
  public void step(int row, double rate) {
    double score = SparseRows.dot(features, values, starts[row], starts[row + 1], u) + intercept;
    double slope = model.derivative(row, score) - anchors[row];
    Regulariser penalty = model.penalty();
    // u⁺ = prox(u − α(∇fᵢ(u) − ∇fᵢ(ũ) + ∇F(ũ))), on this row's features
    for (int k = starts[row]; k < starts[row + 1]; k++) {
      int j = features[k];
      double step = rate * metric[j];
      u[j] =
          penalty.prox(u[j] - step * (slope * values[k] + spreads[j] * mean[j]), step * spreads[j]);
    }
    intercept -= rate * interceptMetric * slope;
  }

  @Override
  public double[] coefficients() {
    return u;
  }
}
