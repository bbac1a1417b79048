package io.sparsolve.fit.internal.newton;

import io.sparsolve.Precision;
import io.sparsolve.Status;
import io.sparsolve.fit.internal.objective.Curvature;
import io.sparsolve.fit.internal.objective.Design;
import io.sparsolve.fit.internal.objective.GramSchmidt;
import io.sparsolve.fit.internal.objective.MeanLoss;
import io.sparsolve.fit.internal.objective.Regulariser;
import io.sparsolve.fit.internal.objective.Vectors;
import io.sparsolve.fit.internal.workingset.WorkingSet;
import io.sparsolve.internal.driver.Driver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Newton steps through a QR factorisation on the host, for data too ill-conditioned for the others.
 * With a sparsity penalty or a constraint it is an active-set method, as in Lawson and Hanson's
 * NNLS: it steps on a face where the signs are fixed, stops where a coefficient reaches 0, and at
 * the face's minimum admits the feature that most wants to enter.
 */
public final class QrNewton extends Newton {
  private final ExactColumns columns;
  private final double[] signs;
  private final BitSet members = new BitSet();

  /** Features that rounding made look wanted. They stay out until the objective falls. */
  private final BitSet barred = new BitSet();

  /** The members that the factor has, in its order, after the free directions. */
  private final List<Integer> face = new ArrayList<>();

  private GramSchmidt qr = new GramSchmidt();
  private int ridgeRows;
  private boolean confined;
  private boolean leftFace;

  public QrNewton(Design design, MeanLoss loss, ExactColumns columns, Driver driver) {
    super(design, loss, driver, Precision.F64.epsilon());
    this.columns = columns;
    signs = new double[u.length];
  }

  /** Returns the multiplications of one factorisation, or infinity if it cannot be held. */
  public static double work(Design design, MeanLoss loss, Regulariser penalty, int size) {
    double height = (double) design.rows() * loss.width() + (penalty.ridge() > 0 ? size : 0);
    boolean fits =
        32 * height * size < Runtime.getRuntime().maxMemory()
            && design.mayCopy(size / loss.width());
    return fits && penalty.groups() == null
        ? 2 * height * size * Math.min(height, size)
        : Double.POSITIVE_INFINITY;
  }

  @Override
  public Status solve(Regulariser penalty, double tolerance) {
    confined = penalty.isSmooth();
    choose(confined ? design.usable() : Vectors.support(u));
    return super.solve(penalty, tolerance);
  }

  /** Fits the listed features alone, with a smooth penalty, and says whether that converged. */
  public boolean fit(int[] features, double[] start, Regulariser smooth, double tolerance) {
    confined = true;
    double[] point = new double[u.length];
    Arrays.stream(features).forEach(j -> point[j] = start[j]);
    moveTo(point);
    // Coefficients that cancelled those of features now gone are a worse start than none.
    if (!(loss.value() <= loss.scale())) {
      moveTo(new double[u.length]);
    }
    choose(features);
    begin(smooth, tolerance);
    double[] measures = new double[measures().size()];
    for (int round = 0; round < WorkingSet.DEFAULT_LIMIT; round++) {
      step(measures);
      if (measures[0] <= tolerance || stalled() || driver.interruption() != null) {
        break;
      }
    }
    return measures[0] <= tolerance && !separatesAll();
  }

  /** Returns what the model says that leaving out each of the listed features would cost. */
  public double[] dropCosts(int[] features) {
    double[] variances = qr.inverseDiagonal();
    return Arrays.stream(features)
        .mapToDouble(
            j -> face.contains(j) ? u[j] * u[j] / (2 * variances[free() + face.indexOf(j)]) : 0)
        .toArray();
  }

  @Override
  double[] products(double[] point) {
    return columns.products(point);
  }

  @Override
  double[] centring() {
    return columns.centring(u);
  }

  @Override
  void factor(Curvature curvature) {
    qr = new GramSchmidt();
    face.clear();
    ridgeRows = 0;
    for (double[] direction : loss.freeDirections()) {
      double[] column = curvature.root(direction);
      var _ = qr.add(column, 4 * Math.ulp(Vectors.norm(column)), /* always= */ false);
    }
    columns.fetch(members.stream().toArray());
    members.stream().takeWhile(_ -> driver.interruption() == null).forEach(this::append);
  }

  @Override
  Step direction() {
    double[] y = qr.solveTransposed(slopes(loss.derivatives(), u));
    double decrement = Vectors.dot(y, y);
    double[] direction = new double[u.length];
    for (int k = y.length - 1; k >= free(); k--) {
      int j = face.get(k - free());
      // Each move is rounded as its coefficient will be, so that the earlier ones make up for it.
      direction[j] = (u[j] - y[k] / qr.r(k)[k]) - u[j];
      Vectors.add(direction[j], qr.r(k), y, k);
    }
    return new Step(direction, decrement);
  }

  @Override
  void advance(Step step) {
    leftFace = false;
    double longest = 1;
    int blocker = -1;
    for (int j : face) {
      double move = step.direction()[j];
      if (isKinked(j) && move * sign(j) < 0 && -u[j] / move <= longest) {
        longest = Math.abs(u[j] / move);
        blocker = j;
      }
    }
    double before = objective();
    if ((longest == 0 || search(step, longest, blocker) == longest) && blocker >= 0) {
      qr.remove(free() + face.indexOf(blocker));
      face.remove((Integer) blocker);
      boolean hadDependent = members.cardinality() > face.size() + 1;
      members.clear(blocker);
      barred.set(blocker, longest == 0);
      if (hadDependent) {
        discardFactor();
      }
      renewPatience();
      leftFace = true;
    }
    if (objective() < before - tolerance * loss.scale()) {
      barred.clear();
    }
  }

  @Override
  double gap() {
    return Double.NaN;
  }

  /** The face's minimum is the minimum if no other feature wants to enter at its dual point. */
  @Override
  boolean confirms() {
    if (driver.interruption() != null || leftFace) {
      return false;
    }
    int entering = confined ? -1 : mostWanted(dualPoint());
    if (entering >= 0) {
      members.set(entering);
      append(entering);
      renewPatience();
    }
    return entering < 0;
  }

  @Override
  int[] dependent() {
    return face.size() + free() >= Vectors.nonzeros(loss.shares())
        ? new int[0]
        : members.stream().filter(j -> !face.contains(j)).toArray();
  }

  @Override
  public void close() {}

  private void choose(int[] features) {
    members.clear();
    barred.clear();
    Arrays.stream(features).forEach(members::set);
    discardFactor();
  }

  private int free() {
    return qr.size() - face.size();
  }

  private void append(int j) {
    double[] column = factored().root(columns.column(j, /* centred= */ true));
    if (penalty.ridge() > 0) {
      column = Arrays.copyOf(column, column.length + ++ridgeRows);
      column[column.length - 1] = Math.sqrt(penalty.ridge());
    }
    // A lasso can gain from a dependent column: the step then runs to where another one leaves.
    if (qr.add(
        column, columns.rounding(j, factored()), penalty.isConvex() && penalty.weight() > 0)) {
      face.add(j);
    }
  }

  private boolean isKinked(int j) {
    return penalty.nonNegative() || penalty.slope(u[j]) > 0;
  }

  private double sign(int j) {
    return u[j] == 0 ? signs[j] : Math.signum(u[j]);
  }

  /** Returns the objective's slopes in the order of the factor. */
  private double[] slopes(double[] derivatives, double[] point) {
    int[] listed = face.stream().mapToInt(j -> j).toArray();
    double[] own = columns.adjoint(listed, derivatives);
    double[] slopes = new double[qr.size()];
    for (int k = 0; k < listed.length; k++) {
      int j = listed[k];
      slopes[free() + k] = own[k] + sign(j) * penalty.slope(u[j]) + penalty.ridge() * point[j];
    }
    return slopes;
  }

  /** Returns the derivatives at the face's minimum, which no rounded u need attain. */
  private double[] dualPoint() {
    double[] derivatives = loss.derivatives().clone();
    double[] point = u.clone();
    for (int round = 0; round < 3; round++) {
      double[] solution = qr.solve(qr.solveTransposed(slopes(derivatives, point)));
      double[] move = new double[u.length];
      for (int k = 0; k < face.size(); k++) {
        move[face.get(k)] = -solution[free() + k];
      }
      Vectors.add(1, move, point, u.length);
      Vectors.add(
          1, factored().profiledTimes(columns.products(move)), derivatives, derivatives.length);
    }
    return derivatives;
  }

  /** A pass on the backend rules most features out, and the doubtful ones are taken exactly. */
  private int mostWanted(double[] derivatives) {
    double[] rough = design.adjoint(derivatives);
    double[] bounds = design.bounds(loss);
    double doubt = Math.sqrt(design.workspace().precision().epsilon() * loss.scale());
    double entry = penalty.slope(0);
    int[] doubtful =
        IntStream.range(0, u.length)
            .filter(j -> bounds[j] > 0 && !members.get(j) && !barred.get(j))
            .filter(
                j ->
                    (penalty.nonNegative() ? -rough[j] : Math.abs(rough[j]))
                            + doubt * Math.sqrt(bounds[j])
                        > entry)
            .toArray();
    double[] gradient = columns.adjoint(doubtful, derivatives);
    int best = -1;
    double most = 0;
    for (int k = 0; k < doubtful.length; k++) {
      int j = doubtful[k];
      double excess = (penalty.pull(gradient[k]) - entry) / Math.sqrt(bounds[j]);
      if (excess > most) {
        most = excess;
        best = j;
        signs[j] = -Math.signum(gradient[k]);
      }
    }
    return best;
  }
}
