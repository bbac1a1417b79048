package io.sparsolve.bench.internal.phase;

import io.sparsolve.Backend;
import io.sparsolve.HostMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.Scope;
import io.sparsolve.Settings;
import io.sparsolve.bench.internal.Bench;
import io.sparsolve.bench.internal.ResultTable;
import io.sparsolve.bench.internal.Suite;
import io.sparsolve.cli.internal.Accuracy;
import io.sparsolve.plot.internal.Figure;
import io.sparsolve.plot.internal.HeatMap;
import io.sparsolve.recovery.Recovery;
import io.sparsolve.recovery.RecoveryMethod;
import io.sparsolve.recovery.RecoveryOptions;
import io.sparsolve.recovery.RecoveryResult;
import io.sparsolve.recovery.internal.DemoProblem;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Draws the phase diagram of the default beside those of OMP and ℓ1. It times nothing. */
@Command(
    description = {
      "Count exact recoveries on Gaussian matrices, against undersampling and sparsity.",
      "No method is told the sparsity. OMP may take 3/4 of the rows; l1 is basis pursuit.",
      ""
    })
public final class PhaseSuite extends Suite {
  private enum Amplitudes {
    GAUSSIAN("Gaussian amplitudes"),
    SIGNS("amplitudes of ±1");

    final String label;

    Amplitudes(String label) {
      this.label = label;
    }

    double draw(SplittableRandom random) {
      return this == GAUSSIAN ? random.nextGaussian() : random.nextBoolean() ? 1 : -1;
    }
  }

  private static final List<RecoveryMethod> METHODS =
      List.of(RecoveryMethod.AUTO, RecoveryMethod.OMP, RecoveryMethod.BASIS_PURSUIT);

  private static final List<String> TITLES = List.of("Default", "OMP", "l1");

  /** Basis pursuit converges slowly only where it fails. */
  private static final int PURSUIT_STEPS = 3000;

  @Option(
      names = "--size",
      paramLabel = "S",
      description = "Width of A (default: 256, or 48 with --quick).")
  private @Nullable Integer size;

  @Option(
      names = "--trials",
      paramLabel = "N",
      description = "Problems at each point (default: 6, or 1 with --quick).")
  private @Nullable Integer trials;

  @Option(
      names = "--rows",
      paramLabel = "T/S",
      split = ",",
      description = "Evenly spaced shares of rows (default: 0.2 to 0.8).")
  private List<Double> rowShares = List.of(0.2, 0.35, 0.5, 0.65, 0.8);

  @Option(
      names = "--nonzeros",
      paramLabel = "K/T",
      split = ",",
      description = "Evenly spaced shares of non-zeros (default: 0.16 to 0.72).")
  private List<Double> nonzeroShares = List.of(0.16, 0.24, 0.32, 0.4, 0.48, 0.56, 0.64, 0.72);

  @Override
  protected void measure(Bench bench) {
    int width = Objects.requireNonNullElse(size, bench.quick() ? 48 : 256);
    int count = Objects.requireNonNullElse(trials, bench.quick() ? 1 : 6);
    if (width < 2
        || count < 1
        || Stream.concat(rowShares.stream(), nonzeroShares.stream())
            .anyMatch(share -> !(share > 0 && share <= 1))) {
      throw new InvalidInputException(
          "--size must be at least 2, --trials at least 1, and each share above 0 and at most 1");
    }
    double[] x = axis("--rows", rowShares);
    double[] y = axis("--nonzeros", nonzeroShares);
    List<HeatMap> panels = new ArrayList<>();
    for (Amplitudes amplitudes : Amplitudes.values()) {
      ResultTable table =
          bench.table(
              "Exact recoveries out of " + count + ", " + width + " columns, " + amplitudes.label);
      double[][][] shares = new double[METHODS.size()][y.length][x.length];
      for (int j = 0; j < x.length; j++) {
        int rows = (int) Math.max(1, Math.round(x[j] * width));
        for (int i = 0; i < y.length; i++) {
          int nonzeros = (int) Math.max(1, Math.round(y[i] * rows));
          String name = rows + " rows, " + nonzeros + " non-zeros";
          bench.announce(name);
          int[] recovered = recoveries(bench, rows, width, nonzeros, amplitudes, count);
          ResultTable.Row row = table.row(name);
          for (int m = 0; m < recovered.length; m++) {
            row.put(METHODS.get(m).toString().replace('-', '_'), recovered[m]);
            shares[m][i][j] = (double) recovered[m] / count;
          }
        }
      }
      for (int m = 0; m < shares.length; m++) {
        String title = TITLES.get(m) + ", " + amplitudes.label;
        panels.add(
            new HeatMap(title, "rows / columns", "non-zeros / rows", x, y, shares[m]).range(0, 1));
      }
    }
    bench.figure(
        "diagram",
        Figure.of(panels.toArray(HeatMap[]::new)).columns(METHODS.size()).panelSize(420, 340));
  }

  /** The diagram's cells are of one size, so uneven shares would be drawn in the wrong places. */
  private static double[] axis(String option, List<Double> shares) {
    double[] sorted =
        shares.stream().mapToDouble(Double::doubleValue).distinct().sorted().toArray();
    for (int i = 2; i < sorted.length; i++) {
      if (Math.abs((sorted[i] - sorted[i - 1]) / (sorted[1] - sorted[0]) - 1) > 0.1) {
        throw new InvalidInputException(option + " must be evenly spaced, not " + shares);
      }
    }
    return sorted;
  }

  private static int[] recoveries(
      Bench bench, int rows, int width, int nonzeros, Amplitudes amplitudes, int count) {
    Backend backend = bench.backends().getFirst();
    int[] recovered = new int[METHODS.size()];
    for (int trial = 0; trial < count; trial++) {
      SplittableRandom random = new SplittableRandom(bench.seed() + trial);
      HostMatrix a = DemoProblem.gaussianMatrix(rows, width, random, backend.precision());
      double[] values =
          IntStream.range(0, nonzeros).mapToDouble(_ -> amplitudes.draw(random)).toArray();
      DemoProblem problem = DemoProblem.of(a, values, random);
      for (int m = 0; m < recovered.length; m++) {
        RecoveryMethod method = METHODS.get(m);
        // OMP does far better by running on and shedding its mistakes than by stopping at K.
        RecoveryOptions options = RecoveryOptions.defaults().withMethod(method);
        Settings settings = Settings.defaults();
        try (Scope scope = backend.scope()) {
          RecoveryResult result =
              Recovery.solve(
                  scope.matrix(a),
                  scope.matrix(problem.c()),
                  options,
                  method == RecoveryMethod.BASIS_PURSUIT
                      ? settings.withMaxIterations(PURSUIT_STEPS)
                      : settings);
          // The others count once they are close, but the default must also have verified its fit.
          boolean close = Accuracy.relativeError(result.solution(), problem.signal()) < 1e-3;
          recovered[m] += close && (result.exact() || method != RecoveryMethod.AUTO) ? 1 : 0;
        }
      }
    }
    return recovered;
  }
}
