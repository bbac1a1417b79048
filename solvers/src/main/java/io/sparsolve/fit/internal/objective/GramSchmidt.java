package io.sparsolve.fit.internal.objective;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A factorisation QR on the host, to which columns are added and from which they are removed. Each
 * is projected twice where once would leave too much rounding, so Q stays orthonormal whatever the
 * conditioning. A column may be longer than those before it, which count as padded with zeros.
 */
public final class GramSchmidt {
  private final List<double[]> q = new ArrayList<>();
  private final List<double[]> r = new ArrayList<>();
  private final List<Double> roundings = new ArrayList<>();

  public int size() {
    return q.size();
  }

  public double[] q(int k) {
    return q.get(k);
  }

  /** Returns column k of R, down to the diagonal. */
  public double[] r(int k) {
    return r.get(k);
  }

  /**
   * Adds a column, which it uses up, unless the rounding in the columns could explain all that
   * distinguishes it from a combination of the others.
   *
   * @param rounding the length of the error that storing the column may have made
   * @param always whether to add such a column even so, with its rounding as its pivot
   */
  public boolean add(double[] column, double rounding, boolean always) {
    int k = size();
    double[] entries = new double[k + 1];
    double length = Vectors.norm(column);
    double before = Double.POSITIVE_INFINITY;
    for (int round = 0; round < 3 && length < 0.3 * before; round++) {
      for (int l = 0; l < k; l++) {
        double[] unit = q.get(l);
        double share = Vectors.dot(unit, column, unit.length);
        Vectors.add(-share, unit, column, unit.length);
        entries[l] += share;
      }
      before = length;
      length = Vectors.norm(column);
    }
    double[] combination = solve(Arrays.copyOf(entries, k));
    double noise = rounding * rounding;
    for (int l = 0; l < k; l++) {
      double error = combination[l] * roundings.get(l);
      noise += error * error;
    }
    noise = Math.sqrt(noise * (1 + k / 16.0));
    boolean distinct = length > noise;
    if (!distinct && !(always && noise > 0)) {
      return false;
    }
    entries[k] = distinct ? length : noise;
    q.add(Vectors.scaled(distinct ? 1 / length : 0, column));
    r.add(entries);
    roundings.add(rounding);
    return true;
  }

  /** Removes a column, and makes R triangular again by Givens rotations. */
  public void remove(int position) {
    r.remove(position);
    roundings.remove(position);
    for (int k = position; k < r.size(); k++) {
      double length = Math.hypot(r.get(k)[k], r.get(k)[k + 1]);
      double cos = r.get(k)[k] / length;
      double sin = r.get(k)[k + 1] / length;
      for (double[] column : r.subList(k, r.size())) {
        double upper = column[k];
        column[k] = cos * upper + sin * column[k + 1];
        column[k + 1] = cos * column[k + 1] - sin * upper;
      }
      r.set(k, Arrays.copyOf(r.get(k), k + 1));
      double[] right = q.get(k + 1);
      double[] left = Arrays.copyOf(q.get(k), right.length);
      for (int i = 0; i < right.length; i++) {
        double upper = left[i];
        left[i] = cos * upper + sin * right[i];
        right[i] = cos * right[i] - sin * upper;
      }
      q.set(k, left);
    }
    q.removeLast();
  }

  /** Replaces b by R⁻¹b, and returns it. */
  public double[] solve(double[] b) {
    for (int k = b.length - 1; k >= 0; k--) {
      b[k] /= r.get(k)[k];
      Vectors.add(-b[k], r.get(k), b, k);
    }
    return b;
  }

  /** Replaces b by R⁻ᵀb, and returns it. */
  public double[] solveTransposed(double[] b) {
    for (int k = 0; k < b.length; k++) {
      b[k] = (b[k] - Vectors.dot(r.get(k), b, k)) / r.get(k)[k];
    }
    return b;
  }

  /** Returns the diagonal of (RᵀR)⁻¹. */
  public double[] inverseDiagonal() {
    double[] diagonal = new double[size()];
    for (int k = 0; k < diagonal.length; k++) {
      double[] column = new double[k + 1];
      column[k] = 1;
      solve(column);
      for (int l = 0; l <= k; l++) {
        diagonal[l] += column[l] * column[l];
      }
    }
    return diagonal;
  }
}
