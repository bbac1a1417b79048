package io.sparsolve.fit.internal.newton;

import io.sparsolve.fit.internal.objective.Curvature;
import io.sparsolve.fit.internal.objective.Design;
import io.sparsolve.fit.internal.objective.MeanLoss;
import io.sparsolve.fit.internal.objective.Vectors;
import io.sparsolve.fit.internal.workingset.ProfiledQuadratic;
import io.sparsolve.fit.internal.workingset.WorkingColumns;
import io.sparsolve.internal.driver.Driver;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Newton steps through a Cholesky factor of the Hessian. Forming that squares the condition number,
 * so a decrement is believed only once the factor is shown to stand clear of its rounding.
 */
public final class GramNewton extends SmoothNewton {
  private final WorkingColumns columns;
  private final Cholesky cholesky;
  private final double roundoff;

  /** The factors that give the Hessian a diagonal of about 1. */
  private final double[] scales;

  private final double[] diagonal;
  private boolean loaded;

  public GramNewton(Design design, MeanLoss loss, Driver driver) {
    super(design, loss, driver);
    roundoff = design.workspace().precision().epsilon();
    columns = WorkingColumns.of(design, loss, /* gram= */ true);
    columns.add(slots);
    cholesky = new Cholesky(design.workspace(), slots.length);
    scales = new double[slots.length];
    diagonal = new double[slots.length];
  }

  @Override
  double[] products(double[] point) {
    return columns.products(Vectors.pick(point, slots));
  }

  @Override
  double[] adjoint(double[] derivatives) {
    return columns.gradient(derivatives);
  }

  @Override
  List<double[]> times(List<double[]> inputs, boolean transposed) {
    return columns.times(inputs, transposed);
  }

  @Override
  double offset(int slot) {
    return columns.offset(slot);
  }

  @Override
  void factor(Curvature curvature) {
    if (!loaded || !loss.isQuadratic()) {
      load(curvature);
      loaded = true;
    }
    double[] entries = new double[slots.length];
    Arrays.setAll(
        entries, k -> Math.min((diagonal[k] + penalty.ridge()) * scales[k] * scales[k], 1e30));
    cholesky.factor(entries, 16 * roundoff * Math.sqrt(slots.length));
  }

  @Override
  double[] solveSystem(double[] g) {
    return rescaled(cholesky.solve(rescaled(g)));
  }

  @Override
  boolean confirms() {
    boolean sound =
        leastEigenvalue() > 100 * roundoff * Math.sqrt(slots.length)
            && Arrays.stream(cholesky.dropped()).allMatch(this::isCombination);
    if (!sound && (!penalty.hasGap() || cholesky.dropped().length > 0)) {
      giveUp();
    }
    return sound;
  }

  @Override
  int[] dependent() {
    return Arrays.stream(cholesky.dropped()).map(k -> slots[k]).toArray();
  }

  @Override
  public void close() {
    cholesky.close();
    columns.close();
  }

  private void load(Curvature curvature) {
    int size = slots.length;
    columns.weigh(curvature, 0);
    ProfiledQuadratic hessian = new ProfiledQuadratic(columns, size, curvature, roundoff);
    Arrays.setAll(
        scales, k -> 1 / Math.sqrt(Math.max(hessian.plainDiagonal(k), Double.MIN_NORMAL)));
    double[] entries = new double[size * size];
    double[] column = new double[size];
    for (int k = 0; k < size && driver.interruption() == null; k++) {
      hessian.column(k, column);
      diagonal[k] = column[k];
      for (int l = 0; l < k; l++) {
        entries[k * size + l] = column[l] * scales[l] * scales[k];
      }
    }
    cholesky.load(entries);
  }

  /** Inverse iteration needs few steps where it matters, with an eigenvalue far below the rest. */
  private double leastEigenvalue() {
    double[] x = new SplittableRandom(0).doubles(slots.length, -1, 1).toArray();
    for (int round = 0; round < 4; round++) {
      x = cholesky.solve(Vectors.scaled(1 / Math.max(Vectors.norm(x), Double.MIN_NORMAL), x));
    }
    return 1 / Vectors.norm(x);
  }

  /** Says whether the kept columns reproduce a dropped one to within the rounding of the data. */
  private boolean isCombination(int slot) {
    double[] e = new double[slots.length];
    e[slot] = 1;
    for (int round = 0; round < 5; round++) {
      double[] image = factored().profiledTimes(columns.products(e));
      double size = 0;
      for (int k = 0; k < e.length; k++) {
        size += Math.pow(e[k] / scales[k], 2);
      }
      if (factored().energy(image)
          <= size * Math.pow(8 * roundoff, 2) * (1 + slots.length / 16.0)) {
        return true;
      }
      Vectors.add(-1, solveSystem(columns.gradient(image)), e, e.length);
    }
    return false;
  }

  private double[] rescaled(double[] x) {
    double[] scaled = new double[x.length];
    Arrays.setAll(scaled, k -> x[k] * scales[k]);
    return scaled;
  }
}
