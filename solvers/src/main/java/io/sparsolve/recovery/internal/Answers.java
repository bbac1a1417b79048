package io.sparsolve.recovery.internal;

import io.sparsolve.HostMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.Precision;
import io.sparsolve.Status;
import io.sparsolve.internal.driver.DrivenResult;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.driver.Outcome;
import io.sparsolve.recovery.RecoveryResult;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Collects each column's estimate, in the caller's units, into a result. */
final class Answers {
  record Entry(
      Status status,
      String method,
      double residual,
      int nonzeros,
      boolean exact,
      double noise,
      double estimatedError,
      boolean posteriorMean,
      Optional<String> doubt,
      List<Integer> outliers)
      implements RecoveryResult.Column {
    Entry withNoise(double deviation) {
      return new Entry(
          status,
          method,
          residual,
          nonzeros,
          exact,
          deviation,
          estimatedError,
          posteriorMean,
          doubt,
          outliers);
    }
  }

  private record Whole(
      Outcome outcome,
      HostMatrix solution,
      Optional<HostMatrix> imaginary,
      double residual,
      int nonzeros,
      boolean exact,
      double noise,
      double estimatedError,
      boolean posteriorMean,
      Optional<String> doubt,
      List<RecoveryResult.Column> columns)
      implements RecoveryResult, DrivenResult {}

  private final Sensing sensing;
  private final double[] targetNorms;
  private final HostMatrix solution;
  private final RecoveryResult.Column[] columns;

  Answers(Sensing sensing, double[] targetNorms, Precision precision) {
    this.sensing = sensing;
    this.targetNorms = targetNorms;
    solution =
        HostMatrix.zeros(
            sensing.columns(), targetNorms.length, precision, HostMatrix.Order.COLUMN_MAJOR);
    columns = new RecoveryResult.Column[targetNorms.length];
  }

  void put(int column, Estimate estimate) {
    SparseFit fit = estimate.fit();
    double norm = targetNorms[column];
    for (int k = 0; k < fit.size(); k++) {
      int row = fit.support()[k];
      solution.set(row, column, fit.values()[k] * sensing.scale(row) * norm);
      // The tail of a posterior mean may underflow with no loss.
      boolean lost =
          solution.get(row, column) == 0 && Math.abs(fit.values()[k]) > sensing.rounding();
      if (!Double.isFinite(solution.get(row, column)) || lost) {
        throw new InvalidInputException(
            "entry "
                + (row + 1)
                + " of x is beyond the range of "
                + solution.precision().name().toLowerCase(Locale.ROOT)
                + "; rescale A or c");
      }
    }
    Trust trust =
        estimate.trust() == null
            ? Trust.byResidual(sensing, fit, estimate.exact())
            : estimate.trust();
    columns[column] =
        new Entry(
            estimate.status(),
            estimate.method(),
            fit.residual(),
            fit.size(),
            estimate.exact(),
            trust.noise() * norm,
            trust.error(),
            trust.isMean(),
            Optional.ofNullable(trust.doubt()),
            List.of());
  }

  RecoveryResult finish(Driver driver) {
    return finish(driver, solution, null, List.of(columns));
  }

  static RecoveryResult finish(
      Driver driver,
      HostMatrix solution,
      @Nullable HostMatrix imaginary,
      List<RecoveryResult.Column> columns) {
    RecoveryResult.Column worst = columns.getFirst();
    int nonzeros = 0;
    double residual = 0;
    double noise = 0;
    double error = 0;
    boolean anyMean = false;
    boolean exact = true;
    Set<String> methods = new LinkedHashSet<>();
    for (RecoveryResult.Column column : columns) {
      worst = worst.status() == Status.CONVERGED || isCallersStop(column.status()) ? column : worst;
      nonzeros = Math.max(nonzeros, column.nonzeros());
      residual = Math.max(residual, column.residual());
      noise = Math.max(noise, column.noise());
      error = Math.max(error, column.estimatedError());
      anyMean |= column.posteriorMean();
      exact &= column.exact();
      methods.add(column.method());
    }
    Outcome outcome = driver.finish(String.join(", ", methods), worst.status());
    return new Whole(
        outcome,
        solution,
        Optional.ofNullable(imaginary),
        residual,
        nonzeros,
        exact,
        noise,
        error,
        anyMean,
        worst.doubt(),
        columns);
  }

  private static boolean isCallersStop(Status status) {
    return status == Status.CANCELLED || status == Status.TIME_LIMIT;
  }
}
