package io.sparsolve.fit.internal.subset;

import io.sparsolve.fit.internal.newton.ExactColumns;
import io.sparsolve.fit.internal.objective.Curvature;
import io.sparsolve.fit.internal.objective.Design;
import io.sparsolve.fit.internal.objective.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A quadratic model minimised over a subset S, in the form of Efroymson's stepwise regression. With
 * the Hessian G, it holds A = G_SS⁻¹ and Z = A·G_S·, from which the exact effect of adding,
 * dropping or swapping any feature, with all the others refitted, takes a few operations.
 */
final class Tableau {
  /** Leaves out the feature {@code out} and takes {@code in}, either of which may be −1. */
  record Move(int out, int in, double change) {}

  private static final int MOST_CACHED_ENTRIES = 1 << 24;

  private final Design design;
  private final ExactColumns columns;
  private final Curvature curvature;
  private final double ridge;
  private final Map<Integer, double[]> gram = new HashMap<>();
  private final double[] diagonal;

  /** Below this, what is left of a feature beside S is rounding. Infinity keeps a feature out. */
  private final double[] floors;

  private final List<Integer> members = new ArrayList<>();
  private final List<double[]> z = new ArrayList<>();
  private double[][] a = new double[0][];
  private double[] remainders;
  private double[] gradient;
  private double[] u;
  private double value;

  /** The loss's curvature as a multiple of the one that G was formed with. */
  private double stiffness = 1;

  Tableau(Design design, ExactColumns columns, Curvature curvature, double ridge) {
    this.design = design;
    this.columns = columns;
    this.curvature = curvature;
    this.ridge = ridge;
    double total = curvature.total();
    diagonal = new double[design.columns()];
    floors = new double[diagonal.length];
    design.visitMoments(
        Vectors.scaled(1 / total, curvature.diagonal(0)),
        (moments, j) ->
            diagonal[j] =
                total * Math.pow(moments.spread() * design.inverseScales()[j], 2) + ridge);
    Arrays.setAll(floors, this::floor);
    // The moments are already about the mean, which the first free direction stands for.
    for (double[] image : curvature.absorbed().stream().skip(design.isCentred() ? 1 : 0).toList()) {
      double[] m = design.adjoint(image);
      Arrays.setAll(diagonal, j -> diagonal[j] - m[j] * m[j]);
    }
    remainders = diagonal.clone();
    gradient = new double[diagonal.length];
    u = new double[diagonal.length];
  }

  int[] members() {
    return members.stream().mapToInt(j -> j).toArray();
  }

  int size() {
    return members.size();
  }

  /** Returns the model's minimum over S. */
  double value() {
    return value;
  }

  double[] coefficients() {
    return u;
  }

  /**
   * Makes S the listed features, as far as they are independent. Afresh, no rounding is inherited.
   */
  void select(int[] features, boolean afresh) {
    if (afresh) {
      members.clear();
      z.clear();
      remainders = diagonal.clone();
    }
    Set<Integer> wanted = Arrays.stream(features).boxed().collect(Collectors.toSet());
    List.copyOf(members).stream().filter(j -> !wanted.contains(j)).forEach(this::drop);
    columns.fetch(features);
    Arrays.stream(features).filter(j -> !members.contains(j)).forEach(this::add);
  }

  /** Centres the model on a fit to S, with the loss's gradient and total curvature there. */
  void centre(Subset fit, double[] slopes, double total) {
    stiffness = total / curvature.total();
    u = fit.u().clone();
    value = fit.value();
    gradient = Vectors.scaled(1 / stiffness, slopes);
    members.forEach(j -> gradient[j] = 0);
  }

  /** Keeps a feature from entering, or lets it again. */
  void bar(int j, boolean barred) {
    floors[j] = barred ? Double.POSITIVE_INFINITY : floor(j);
  }

  void apply(Move move) {
    if (move.out() >= 0) {
      drop(move.out());
    }
    if (move.in() >= 0) {
      add(move.in());
    }
  }

  List<Move> additions(int count) {
    List<Move> best = new ArrayList<>();
    offerEntries(best, count, -1, new double[u.length], 1, 0);
    return best;
  }

  List<Move> removals(int count) {
    List<Move> best = new ArrayList<>();
    for (int k = 0; k < size(); k++) {
      int j = members.get(k);
      offer(best, count, new Move(j, -1, stiffness * u[j] * u[j] / (2 * a[k][k])));
    }
    return best;
  }

  List<Move> swaps(int count) {
    List<Move> best = new ArrayList<>();
    for (int k = 0; k < size(); k++) {
      offerEntries(best, count, members.get(k), z.get(k), 1 / a[k][k], u[members.get(k)]);
    }
    return best;
  }

  /** Offers each feature's entry once the member with this row, pivot and coefficient has left. */
  private void offerEntries(
      List<Move> best, int count, int out, double[] row, double pivot, double coefficient) {
    double cost = pivot * coefficient * coefficient;
    double needed = best.size() < count ? 0 : cost - 2 * best.getLast().change() / stiffness;
    for (int j = 0; j < u.length; j++) {
      double slope = gradient[j] - row[j] * pivot * coefficient;
      double remainder = remainders[j] + row[j] * row[j] * pivot;
      if (slope * slope > needed * remainder && remainder > floors[j] && j != out) {
        offer(best, count, new Move(out, j, stiffness * (cost - slope * slope / remainder) / 2));
        needed = best.size() < count ? 0 : cost - 2 * best.getLast().change() / stiffness;
      }
    }
  }

  private static void offer(List<Move> best, int count, Move move) {
    int at = best.size();
    while (at > 0 && best.get(at - 1).change() > move.change()) {
      at--;
    }
    best.add(at, move);
    if (best.size() > count) {
      best.removeLast();
    }
  }

  private void add(int j) {
    int size = size();
    double[] column = gramColumn(j);
    double[] rest = column.clone();
    for (int k = 0; k < size; k++) {
      Vectors.add(-column[members.get(k)], z.get(k), rest, rest.length);
    }
    double pivot = rest[j];
    if (!(pivot > floor(j))) {
      remainders[j] = 0;
      return;
    }
    reserve(size + 1);
    double[] row = Vectors.scaled(1 / pivot, rest);
    double[] shares = z.stream().mapToDouble(other -> other[j]).toArray();
    u[j] = -gradient[j] / pivot;
    value -= stiffness * pivot * u[j] * u[j] / 2;
    for (int k = 0; k < size; k++) {
      Vectors.add(-shares[k], row, z.get(k), row.length);
      Vectors.add(shares[k] / pivot, shares, a[k], size);
      a[k][size] = -shares[k] / pivot;
      a[size][k] = a[k][size];
      u[members.get(k)] -= shares[k] * u[j];
    }
    a[size][size] = 1 / pivot;
    Vectors.add(u[j], rest, gradient, rest.length);
    for (int l = 0; l < row.length; l++) {
      remainders[l] -= rest[l] * row[l];
    }
    members.add(j);
    z.add(row);
    members.forEach(member -> remainders[member] = 0);
  }

  private void drop(int j) {
    int at = members.indexOf(j);
    int last = size() - 1;
    double[] row = z.get(at);
    double pivot = 1 / a[at][at];
    Vectors.add(-u[j] * pivot, row, gradient, row.length);
    for (int l = 0; l < row.length; l++) {
      remainders[l] += row[l] * row[l] * pivot;
    }
    for (int k = 0; k <= last; k++) {
      if (k != at) {
        double share = a[k][at] * pivot;
        Vectors.add(-share, row, z.get(k), row.length);
        Vectors.add(-share, a[at], a[k], last + 1);
        a[k][at] = a[k][last];
        u[members.get(k)] -= share * u[j];
      }
    }
    value += stiffness * pivot * u[j] * u[j] / 2;
    u[j] = 0;
    // The last member takes the place.
    Collections.swap(Arrays.asList(a), at, last);
    Collections.swap(members, at, last);
    Collections.swap(z, at, last);
    members.removeLast();
    z.removeLast();
  }

  private double[] gramColumn(int j) {
    if ((long) gram.size() * u.length > MOST_CACHED_ENTRIES) {
      gram.clear();
    }
    return gram.computeIfAbsent(
        j,
        _ -> {
          double[] column =
              design.adjoint(curvature.profiledTimes(columns.column(j, /* centred= */ true)));
          column[j] += ridge;
          return column;
        });
  }

  private double floor(int j) {
    double share = Math.pow(design.workspace().precision().epsilon(), 0.7);
    return design.inverseScales()[j] == 0
        ? Double.POSITIVE_INFINITY
        : share * (curvature.total() * design.variances()[j] + ridge);
  }

  private void reserve(int size) {
    if (size > a.length) {
      double[][] larger = new double[2 * size][2 * size];
      for (int k = 0; k < a.length; k++) {
        System.arraycopy(a[k], 0, larger[k], 0, a.length);
      }
      a = larger;
    }
  }
}
