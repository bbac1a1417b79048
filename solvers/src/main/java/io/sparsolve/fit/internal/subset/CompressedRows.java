package io.sparsolve.fit.internal.subset;

import io.sparsolve.fit.internal.newton.ExactColumns;
import io.sparsolve.fit.internal.objective.Curvature;
import io.sparsolve.fit.internal.objective.Design;
import io.sparsolve.fit.internal.objective.GramSchmidt;
import io.sparsolve.fit.internal.objective.MeanLoss;
import io.sparsolve.fit.internal.objective.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A least-squares problem rotated into as many rows as it has features, so that fitting a subset
 * does not depend on the number of rows in the data.
 */
final class CompressedRows {
  private final Map<Integer, double[]> coordinates = new HashMap<>();
  private final double[] roundings;
  private final double[] target;
  private final double unexplained;

  /** The loss must be quadratic, and at w = 0. */
  CompressedRows(Design design, ExactColumns columns, MeanLoss loss, double ridge) {
    Curvature curvature = loss.curvature(0);
    GramSchmidt basis = new GramSchmidt();
    for (double[] direction : loss.freeDirections()) {
      double[] column = curvature.root(direction);
      var _ = basis.add(column, 4 * Math.ulp(Vectors.norm(column)), /* always= */ false);
    }
    int free = basis.size();
    int[] features = design.usable();
    columns.fetch(features);
    roundings = new double[design.columns()];
    int rows = design.rows();
    for (int k = 0; k < features.length; k++) {
      int j = features[k];
      double[] column =
          Arrays.copyOf(
              curvature.root(columns.column(j, /* centred= */ true)), rows + features.length);
      column[rows + k] = Math.sqrt(ridge);
      coordinates.put(j, column);
      roundings[j] = columns.rounding(j, curvature);
      var _ = basis.add(column.clone(), roundings[j], /* always= */ false);
    }
    UnaryOperator<double[]> rotation =
        column ->
            IntStream.range(free, basis.size())
                .mapToDouble(k -> Vectors.dot(basis.q(k), column))
                .toArray();
    coordinates.replaceAll((_, column) -> rotation.apply(column));
    double[] residuals = new double[rows + features.length];
    for (int i = 0; i < rows; i++) {
      residuals[i] = loss.shares()[i] > 0 ? loss.derivatives()[i] / Math.sqrt(loss.shares()[i]) : 0;
    }
    target = rotation.apply(residuals);
    unexplained = loss.value() - Vectors.dot(target, target) / 2;
  }

  BranchAndBound.Bound fit(int[] features) {
    GramSchmidt qr = new GramSchmidt();
    int[] positions = new int[features.length];
    for (int k = 0; k < features.length; k++) {
      double[] column = Objects.requireNonNull(coordinates.get(features[k])).clone();
      positions[k] =
          qr.add(column, 2 * roundings[features[k]], /* always= */ false) ? qr.size() - 1 : -1;
    }
    double[] residual = target.clone();
    double[] solution = new double[qr.size()];
    for (int k = 0; k < solution.length; k++) {
      solution[k] = Vectors.dot(qr.q(k), residual);
      Vectors.add(-solution[k], qr.q(k), residual, residual.length);
    }
    qr.solve(solution);
    double[] variances = qr.inverseDiagonal();
    double[] costs =
        Arrays.stream(positions)
            .mapToDouble(k -> k < 0 ? 0 : solution[k] * solution[k] / (2 * variances[k]))
            .toArray();
    double work = (2.0 * target.length + 40) * features.length * features.length;
    return new BranchAndBound.Bound(
        unexplained + Vectors.dot(residual, residual) / 2,
        costs,
        qr.size() == features.length,
        work);
  }
}
