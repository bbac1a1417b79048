package io.sparsolve.recovery.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Ridge regression on a support that changes by one column at a time, by the sweep operator
 * (Goodnight, 1979). It always knows what adding or dropping any one column would do.
 */
final class SweptGram {
  /** For a column in the support its amplitude; for another its correlation with the residual. */
  final double[] pull;

  /**
   * In the support −Hⱼⱼ, for the inverse H; outside it, the part that the support does not span.
   */
  final double[] pivot;

  final double[] ridge;

  /**
   * For each column of the support, in the order of {@link #members}, its row of the swept matrix.
   */
  final List<double[]> rows = new ArrayList<>();

  final int[] members;

  /** The squared residual plus the ridge penalty. */
  double objective = 1;

  /** ln det(I + AΛ⁻¹Aᵀ) over the support. */
  double logGain;

  /** The multiplications so far. */
  long work;

  private final double[][] gram;

  /** Starts with no support, for a unit c. */
  SweptGram(double[][] gram, double[] correlations, double[] ridge) {
    this.gram = gram;
    this.ridge = ridge;
    pull = correlations.clone();
    pivot = new double[pull.length];
    members = new int[pull.length];
    Arrays.setAll(pivot, j -> gram[j][j] + ridge[j]);
  }

  int size() {
    return rows.size();
  }

  boolean holds(int column) {
    return pivot[column] < 0;
  }

  int[] support() {
    return Arrays.copyOf(members, size());
  }

  void add(int column) {
    double[] row = gram[column].clone();
    for (int k = 0; k < size(); k++) {
      subtract(gram[column][members[k]], rows.get(k), row);
    }
    for (int k = 0; k < size(); k++) {
      row[members[k]] = rows.get(k)[column];
    }
    double d = pivot[column];
    logGain += Math.log(d / ridge[column]);
    sweep(column, row, 1);
    for (int j = 0; j < row.length; j++) {
      row[j] /= d;
    }
    row[column] = -1 / d;
    members[size()] = column;
    rows.add(row);
  }

  void drop(int column) {
    int place = placeOf(column);
    double[] row = rows.get(place);
    members[place] = members[size() - 1];
    rows.set(place, rows.getLast());
    rows.removeLast();
    logGain += Math.log(-pivot[column] * ridge[column]);
    sweep(column, row, -1);
  }

  int placeOf(int column) {
    int place = 0;
    while (members[place] != column) {
      place++;
    }
    return place;
  }

  private void sweep(int column, double[] row, int sign) {
    double d = pivot[column];
    double amplitude = pull[column] / d;
    for (double[] other : rows) {
      double factor = other[column] / d;
      subtract(factor, row, other);
      other[column] = sign * factor;
    }
    objective -= amplitude * pull[column];
    subtract(amplitude, row, pull);
    for (int j = 0; j < row.length; j++) {
      double next = pivot[j] - row[j] * row[j] / d;
      // Rounding must not move a column into or out of the support.
      pivot[j] = pivot[j] < 0 ? Math.min(next, -0.5 / (1 + ridge[j])) : Math.max(next, ridge[j]);
    }
    pull[column] = sign * amplitude;
    pivot[column] = -1 / d;
    work += (size() + 8L) * row.length;
  }

  private static void subtract(double factor, double[] x, double[] y) {
    for (int j = 0; j < y.length; j++) {
      y[j] -= factor * x[j];
    }
  }
}
