package io.sparsolve.fit.internal.newton;

import io.sparsolve.fit.internal.objective.Curvature;
import io.sparsolve.fit.internal.objective.Design;
import io.sparsolve.fit.internal.objective.Moments;
import io.sparsolve.fit.internal.objective.Vectors;
import io.sparsolve.internal.numerics.Rounding;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Columns on the host, as they are stored, with products in twice the precision of a double (Ogita,
 * Rump and Oishi 2005). Their terms may cancel by the condition number and still leave every digit.
 * Columns are named by their entries of u, and are centred and scaled as they are used.
 */
public final class ExactColumns {
  private static final int MOST_ENTRIES = 1 << 26;

  private final Design design;
  private final int rows;
  private final Map<Integer, double[]> stored = new HashMap<>();
  private final double[] means;

  public ExactColumns(Design design) {
    this.design = design;
    rows = design.rows();
    means = new double[design.columns()];
  }

  /** Brings the listed columns to the host at once. */
  public void fetch(int[] unknowns) {
    int[] missing =
        Arrays.stream(unknowns)
            .map(this::feature)
            .filter(j -> !stored.containsKey(j))
            .distinct()
            .toArray();
    if (missing.length > 0 && (long) stored.size() * rows > MOST_ENTRIES) {
      stored.clear();
      fetch(unknowns);
    } else if (missing.length > 0) {
      design.visit(
          missing,
          (column, j) -> {
            stored.put(j, column);
            means[j] = design.isCentred() ? Moments.of(column, /* centred= */ true).centre() : 0;
          });
    }
  }

  /** Returns a column as a vector over the scores. */
  public double[] column(int unknown, boolean centred) {
    double[] column = stored(unknown);
    double mean = centred ? means[feature(unknown)] : 0;
    double scale = scale(unknown);
    double[] scores = new double[design.unknowns() / design.columns() * rows];
    for (int i = 0, first = firstScore(unknown); i < rows; i++) {
      scores[first + i] = (column[i] - mean) * scale;
    }
    return scores;
  }

  /** Returns the length of the error that storing a column may have made, under a curvature. */
  public double rounding(int unknown, Curvature curvature) {
    return 2
        * design.roundoff()
        * Vectors.norm(curvature.root(column(unknown, /* centred= */ false)));
  }

  double[] products(double[] u) {
    return products(u, new double[u.length / design.columns()]);
  }

  /** Writes to {@code centring} the constant that it takes off each score's products. */
  private double[] products(double[] u, double[] centring) {
    int[] support = Vectors.support(u);
    fetch(support);
    int width = centring.length;
    double[] high = new double[width * rows];
    double[] low = new double[high.length];
    for (int j : support) {
      double[] column = stored(j);
      double w = u[j] * scale(j);
      for (int i = 0, first = firstScore(j); i < rows; i++) {
        double term = w * column[i];
        double sum = high[first + i] + term;
        low[first + i] +=
            Math.fma(w, column[i], -term) + Rounding.ofSum(high[first + i], term, sum);
        high[first + i] = sum;
      }
    }
    for (int k = 0; k < width; k++) {
      centring[k] = design.isCentred() ? typical(Vectors.part(high, k, rows)) : 0;
      for (int at = k * rows; at < (k + 1) * rows; at++) {
        high[at] = high[at] - centring[k] + low[at];
      }
    }
    return high;
  }

  /** Returns the constant that {@link #products} takes off each score's products. */
  double[] centring(double[] u) {
    double[] centring = new double[u.length / design.columns()];
    var _ = products(u, centring);
    return centring;
  }

  /** Returns the listed columns' products with a vector over the scores. */
  double[] adjoint(int[] unknowns, double[] derivatives) {
    fetch(unknowns);
    double[] ones = Vectors.filled(rows, 1);
    double[] totals = new double[derivatives.length / rows];
    Arrays.setAll(totals, k -> dot(ones, derivatives, k * rows, 0));
    return Arrays.stream(unknowns)
        .mapToDouble(
            j ->
                scale(j)
                    * dot(
                        stored(j),
                        derivatives,
                        firstScore(j),
                        -means[feature(j)] * totals[j / design.columns()]))
        .toArray();
  }

  /**
   * Any constant may serve as the centre. One huge product would make the mean swamp the others.
   */
  private static double typical(double[] column) {
    int count = Math.min(column.length, 63);
    return IntStream.range(0, count)
        .mapToDouble(k -> column[(int) ((long) k * column.length / count)])
        .sorted()
        .toArray()[count / 2];
  }

  private double dot(double[] x, double[] y, int first, double start) {
    double high = start;
    double low = 0;
    for (int i = 0; i < rows; i++) {
      double term = x[i] * y[first + i];
      double sum = high + term;
      low += Math.fma(x[i], y[first + i], -term) + Rounding.ofSum(high, term, sum);
      high = sum;
    }
    return high + low;
  }

  private double[] stored(int unknown) {
    if (!stored.containsKey(feature(unknown))) {
      fetch(new int[] {unknown});
    }
    return Objects.requireNonNull(stored.get(feature(unknown)));
  }

  private int feature(int unknown) {
    return unknown % design.columns();
  }

  private int firstScore(int unknown) {
    return unknown / design.columns() * rows;
  }

  private double scale(int unknown) {
    return design.inverseScales()[feature(unknown)];
  }
}
