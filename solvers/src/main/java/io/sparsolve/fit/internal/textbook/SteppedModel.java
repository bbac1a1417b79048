package io.sparsolve.fit.internal.textbook;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.internal.objective.Design;
import io.sparsolve.fit.internal.objective.MeanLoss;
import io.sparsolve.fit.internal.objective.Monitor;
import io.sparsolve.fit.internal.objective.Regulariser;
import io.sparsolve.fit.internal.objective.Vectors;
import io.sparsolve.internal.loss.RowLoss;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * A linear model as the textbook methods step on it. They see scaled columns, which are also
 * centred if they are dense, and carry an intercept of their own.
 */
final class SteppedModel {

  private final Design design;
  private final Regulariser penalty;
  private final Monitor monitor;
  private final RowLoss row;
  private final double[] targets;
  private final double[] offsets;
  private final double firstIntercept;

  SteppedModel(Design design, double[] y, MeanLoss loss, FitOptions options) {
    this.design = design;
    penalty = Regulariser.of(options);
    monitor = new Monitor(design, loss, penalty);
    row = Objects.requireNonNull(MeanLoss.rowLoss(options));
    double intercept = loss.resolve(new double[design.columns()])[0];
    double mean = row.isOfResidual() ? intercept : 0;
    targets = Arrays.stream(y).map(target -> target - mean).toArray();
    firstIntercept = intercept - mean;
    offsets = design.isSparse() ? new double[design.columns()] : design.means();
  }

  Design design() {
    return design;
  }

  Regulariser penalty() {
    return penalty;
  }

  Monitor monitor() {
    return monitor;
  }

  RowLoss loss() {
    return row;
  }

  /** Returns the largest second derivative of one row's loss. */
  double curvature() {
    return row.curvatureBound();
  }

  double[] targets() {
    return targets;
  }

  /** Returns what is taken off each column before it is scaled. */
  double[] offsets() {
    return offsets;
  }

  double firstIntercept() {
    return firstIntercept;
  }

  double derivative(int i, double score) {
    return row.slope(score, targets[i]);
  }

  /** Returns the products of the columns as they are seen here with the monitor's point u. */
  double[] centredProducts(double[] u) {
    double shift = Vectors.dot(offsets, design.unscaled(u), u.length);
    return Arrays.stream(monitor.products()).map(product -> product - shift).toArray();
  }

  /** Returns each coefficient's relative step, which makes the methods indifferent to units. */
  double[] metric() {
    double[] metric = new double[offsets.length];
    for (int j = 0; j < metric.length; j++) {
      double rest = (design.means()[j] - offsets[j]) * design.inverseScales()[j];
      metric[j] = design.inverseScales()[j] == 0 ? 0 : 1 / (design.variances()[j] + rest * rest);
    }
    return metric;
  }

  /**
   * Returns the relative steps for methods that sample rows. By its variance a rare feature would
   * get a long step, and every step would have to shrink for the few rows that have it.
   */
  double[] rowMetric(HostSparseMatrix rows) {
    if (!design.isSparse()) {
      return metric();
    }
    double[] largest = new double[offsets.length];
    for (int k = 0; k < rows.values().length; k++) {
      int j = rows.columnIndices()[k];
      largest[j] = Math.max(largest[j], rows.values()[k] * rows.values()[k]);
    }
    return Arrays.stream(largest).map(square -> square == 0 ? 0 : 1 / square).toArray();
  }

  /** Returns a host copy with a row for each feature. */
  HostSparseMatrix hostColumns() {
    HostSparseMatrix columns = design.sparseColumns(Vectors.range(offsets.length));
    columns = columns == null ? fetchDense() : columns;
    double[] values = new double[columns.values().length];
    for (int j = 0; j < offsets.length; j++) {
      for (int k = columns.rowStarts()[j]; k < columns.rowStarts()[j + 1]; k++) {
        values[k] = (columns.values()[k] - offsets[j]) * design.inverseScales()[j];
      }
    }
    return HostSparseMatrix.ofCompressedRows(
        columns.rows(), columns.columns(), columns.rowStarts(), columns.columnIndices(), values);
  }

  private HostSparseMatrix fetchDense() {
    int n = design.rows();
    int p = design.columns();
    if ((long) n * p > Integer.MAX_VALUE - 8) {
      throw new InvalidInputException(
          "steps of size 1 copy the data to the host, and "
              + n
              + "x"
              + p
              + " is too much; take larger steps");
    }
    double[] values = new double[n * p];
    design.visit(Vectors.range(p), (column, j) -> System.arraycopy(column, 0, values, j * n, n));
    return HostSparseMatrix.ofCompressedRows(
        p,
        n,
        IntStream.rangeClosed(0, p).map(j -> j * n).toArray(),
        IntStream.range(0, n * p).map(k -> k % n).toArray(),
        values);
  }
}
