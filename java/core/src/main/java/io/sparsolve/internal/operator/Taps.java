package io.sparsolve.internal.operator;

import io.sparsolve.HostMatrix;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import java.util.Arrays;
import java.util.List;

/**
 * The weights of a convolution, column after column. Weight (a, b) carries an entry a − top rows
 * down and b − left columns across.
 */
final class Taps {
  /** Roundoffs by which a weight may differ from the product of two factors. */
  private static final double FACTOR_ROUNDOFFS = 8;

  final int rows;
  final int columns;
  final int top;
  final int left;
  private final double[] weights;

  private Taps(int rows, int columns, int top, int left, double[] weights) {
    this.rows = rows;
    this.columns = columns;
    this.top = top;
    this.left = left;
    this.weights = weights;
  }

  /** Centres a kernel, without the margins that are zero or reach beyond the image. */
  static Taps of(HostMatrix kernel, Plane image) {
    int top = (kernel.rows() - 1) / 2;
    int left = (kernel.columns() - 1) / 2;
    int above = 0, below = 0, before = 0, after = 0;
    for (int b = 0; b < kernel.columns(); b++) {
      for (int a = 0; a < kernel.rows(); a++) {
        if (kernel.get(a, b) != 0
            && Math.abs(a - top) < image.rows()
            && Math.abs(b - left) < image.columns()) {
          above = Math.max(above, top - a);
          below = Math.max(below, a - top);
          before = Math.max(before, left - b);
          after = Math.max(after, b - left);
        }
      }
    }
    int rows = above + 1 + below;
    int columns = before + 1 + after;
    double[] weights = new double[rows * columns];
    for (int k = 0; k < weights.length; k++) {
      weights[k] = kernel.get(top - above + k % rows, left - before + k / rows);
    }
    return new Taps(rows, columns, above, before, weights);
  }

  int size() {
    return weights.length;
  }

  int nonZeros() {
    return (int) Arrays.stream(weights).filter(weight -> weight != 0).count();
  }

  double get(int a, int b) {
    return weights[a + b * rows];
  }

  Block upload(Workspace workspace) {
    return workspace.vector(weights).reshape(rows, columns);
  }

  /** Returns a column and a row whose product this is to rounding, or else this alone. */
  List<Taps> factors(double roundoff) {
    int pivot = 0;
    for (int k = 0; k < weights.length; k++) {
      pivot = Math.abs(weights[k]) > Math.abs(weights[pivot]) ? k : pivot;
    }
    if (rows + columns >= size()) {
      return List.of(this);
    }
    double[] column = new double[rows];
    double[] row = new double[columns];
    System.arraycopy(weights, pivot - pivot % rows, column, 0, rows);
    for (int b = 0; b < columns; b++) {
      row[b] = get(pivot % rows, b) / weights[pivot];
    }
    double error = 0;
    double total = 0;
    for (int k = 0; k < weights.length; k++) {
      error += Math.abs(weights[k] - column[k % rows] * row[k / rows]);
      total += Math.abs(weights[k]);
    }
    return error <= FACTOR_ROUNDOFFS * roundoff * total
        ? List.of(new Taps(rows, 1, top, 0, column), new Taps(1, columns, 0, left, row))
        : List.of(this);
  }

  /**
   * Returns, for each entry of an image, the sum of the squared weights that carry it to a place
   * inside. Those always include the centre, so sums that run outwards from it never cancel.
   */
  double[] squaresInside(Plane image) {
    int height = image.rows();
    double[] byColumn = new double[height * columns];
    double[] line = new double[Math.max(rows, columns)];
    for (int b = 0; b < columns; b++) {
      for (int a = 0; a < rows; a++) {
        line[a] = get(a, b) * get(a, b);
      }
      windows(line, rows, top, byColumn, b * height, 1, height);
    }
    double[] squares = new double[image.size()];
    for (int i = 0; i < height; i++) {
      for (int b = 0; b < columns; b++) {
        line[b] = byColumn[i + b * height];
      }
      windows(line, columns, left, squares, i, height, image.columns());
    }
    return squares;
  }

  /** Sums the part of a line that stays among n places when its centre is at each of them. */
  private static void windows(
      double[] line, int length, int centre, double[] out, int first, int step, int n) {
    for (int t = centre + 1; t < length; t++) {
      line[t] += line[t - 1];
    }
    for (int t = centre - 2; t >= 0; t--) {
      line[t] += line[t + 1];
    }
    for (int i = 0; i < n; i++) {
      int start = Math.max(0, centre - i);
      out[first + i * step] =
          (start < centre ? line[start] : 0) + line[Math.min(length - 1, centre + n - 1 - i)];
    }
  }
}
