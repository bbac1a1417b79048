package io.sparsolve.fit.internal.objective;

import java.util.ArrayList;
import java.util.List;

/**
 * The intercept and the unpenalised features, as an orthonormal basis. Each of its vectors gives a
 * direction in which the scores move at no charge, for each class. Moving all classes alike changes
 * nothing, so the last class has none.
 */
final class FreeColumns {
  private final GramSchmidt basis = new GramSchmidt();
  private final List<Integer> features = new ArrayList<>();
  private final int rows;
  private final int width;
  private final boolean intercept;

  FreeColumns(int rows, int width, boolean intercept) {
    this.rows = rows;
    this.width = width;
    this.intercept = intercept;
    if (intercept) {
      add(Vectors.filled(rows, 1), -1, 0);
    }
  }

  /** Leaves out a feature that depends on those before it. */
  void add(double[] column, int feature, double roundoff) {
    if (basis.add(column, 2 * roundoff * Vectors.norm(column), /* always= */ false)) {
      features.add(feature);
    }
  }

  boolean isInterceptAlone() {
    return intercept && basis.size() == 1;
  }

  int directions() {
    return basis.size() * Math.max(1, width - 1);
  }

  double[] direction(int a) {
    double[] direction = new double[rows * width];
    System.arraycopy(basis.q(a % basis.size()), 0, direction, a / basis.size() * rows, rows);
    return direction;
  }

  /** Returns the product of a direction with a vector over the scores. */
  double along(int a, double[] vector) {
    return Vectors.dot(basis.q(a % basis.size()), vector, a / basis.size() * rows, rows);
  }

  /** Adds a combination of the directions to the scores. */
  void move(double[] amounts, double[] scores) {
    for (int a = 0; a < amounts.length; a++) {
      double[] unit = basis.q(a % basis.size());
      int first = a / basis.size() * rows;
      for (int i = 0; i < rows; i++) {
        scores[first + i] += amounts[a] * unit[i];
      }
    }
  }

  /** Adds what a combination of the directions stands for to w, and returns the intercepts. */
  double[] resolve(double[] amounts, double[] w) {
    double[] intercepts = new double[width];
    int columns = w.length / width;
    for (int k = 0; k < Math.max(1, width - 1); k++) {
      double[] own = basis.solve(Vectors.part(amounts, k, basis.size()));
      for (int at = 0; at < own.length; at++) {
        if (features.get(at) < 0) {
          intercepts[k] = own[at];
          continue;
        }
        w[k * columns + features.get(at)] += own[at];
        for (int other = 0; width > 1 && other < width; other++) {
          w[other * columns + features.get(at)] -= own[at] / width;
        }
      }
    }
    return intercepts;
  }
}
