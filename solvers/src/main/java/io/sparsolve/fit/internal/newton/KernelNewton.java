package io.sparsolve.fit.internal.newton;

import io.sparsolve.fit.internal.objective.Curvature;
import io.sparsolve.fit.internal.objective.Design;
import io.sparsolve.fit.internal.objective.MeanLoss;
import io.sparsolve.fit.internal.objective.Regulariser;
import io.sparsolve.fit.internal.objective.Vectors;
import io.sparsolve.fit.internal.workingset.ColumnPanel;
import io.sparsolve.internal.driver.Driver;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Newton steps with a ridge B on more features than rows. With the Hessian MᵀM, Woodbury's identity
 *
 * <pre>(MᵀM + B)⁻¹g = (g − Mᵀ(MMᵀ + B)⁻¹Mg)/B</pre>
 *
 * <p>needs a factor only as large as the rows. M is the columns times the root of each row's
 * curvature, with the free directions projected out. Only the duality gap certifies these steps.
 */
public final class KernelNewton extends SmoothNewton {
  private final ColumnPanel columns;
  private final Cholesky cholesky;
  private final double[] kernel;
  private final int rows;
  private final double[] diagonal;
  private double[] roots = {};
  private List<double[]> free = List.of();

  public KernelNewton(Design design, MeanLoss loss, Driver driver) {
    super(design, loss, driver);
    rows = design.rows();
    columns = new ColumnPanel(design);
    columns.add(slots);
    kernel = columns.rowGram();
    cholesky = new Cholesky(design.workspace(), rows);
    diagonal = new double[rows];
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
    if (roots.length == 0 || !loss.isQuadratic()) {
      load(curvature);
    }
    cholesky.factor(Arrays.stream(diagonal).map(entry -> entry + penalty.ridge()).toArray(), 0);
  }

  @Override
  double[] solveSystem(double[] g) {
    double[] image = project(timesRoots(columns.products(g)));
    double[] rest = g.clone();
    Vectors.add(
        -1, columns.gradient(timesRoots(project(cholesky.solve(image)))), rest, rest.length);
    return Vectors.scaled(1 / penalty.ridge(), rest);
  }

  /** At w = 0 the gradient is Mᵀr, and the step is −Mᵀ(MMᵀ + B)⁻¹r. */
  @Override
  List<double[]> firstSteps(List<Regulariser> penalties) {
    double[] r = new double[rows];
    Arrays.setAll(
        r, i -> loss.shares()[i] > 0 ? -loss.derivatives()[i] / Math.sqrt(loss.shares()[i]) : 0);
    return times(
        eachFactor(penalties, () -> timesRoots(project(cholesky.solve(r)))),
        /* transposed= */ true);
  }

  @Override
  boolean confirms() {
    return false;
  }

  @Override
  int[] dependent() {
    return new int[0];
  }

  @Override
  public void close() {
    cholesky.close();
    columns.close();
  }

  private void load(Curvature curvature) {
    roots = Arrays.stream(curvature.diagonal(0)).map(Math::sqrt).toArray();
    free =
        curvature.absorbed().stream()
            .map(
                image ->
                    IntStream.range(0, rows)
                        .mapToDouble(i -> roots[i] > 0 ? image[i] / roots[i] : 0)
                        .toArray())
            .toList();
    double[] entries = new double[rows * rows];
    for (int k = 0; k < rows; k++) {
      for (int l = 0; l <= k; l++) {
        entries[k * rows + l] = kernel[k * rows + l] * roots[k] * roots[l];
        entries[l * rows + k] = entries[k * rows + l];
      }
    }
    // (I − qqᵀ)A(I − qqᵀ) = A − qvᵀ − vqᵀ, with v = Aq − (qᵀAq/2)·q
    for (double[] q : free) {
      double[] v = new double[rows];
      Arrays.setAll(v, k -> Vectors.dot(q, entries, k * rows, rows));
      Vectors.add(-Vectors.dot(q, v) / 2, q, v, rows);
      for (int k = 0; k < rows; k++) {
        for (int l = 0; l < rows; l++) {
          entries[k * rows + l] -= q[l] * v[k] + v[l] * q[k];
        }
      }
    }
    Arrays.setAll(diagonal, k -> entries[k * rows + k]);
    cholesky.load(entries);
  }

  private double[] timesRoots(double[] x) {
    Arrays.setAll(x, i -> x[i] * roots[i]);
    return x;
  }

  private double[] project(double[] x) {
    free.forEach(q -> Vectors.add(-Vectors.dot(q, x), q, x, rows));
    return x;
  }
}
