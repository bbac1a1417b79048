package io.sparsolve.checks.internal;

import static io.sparsolve.internal.kernel.PriorKernels.FIGURES;
import static io.sparsolve.internal.kernel.PriorKernels.PARTS;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.kernel.PriorKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

final class PriorChecks implements CheckSuite {
  @Override
  public List<CrossCheck> checks() {
    return List.of(
        check("prior.denoise", false, false),
        check("prior.denoiseNonNegative", true, false),
        check("prior.denoiseGroups", false, true));
  }

  private static CrossCheck check(String name, boolean nonNegative, boolean grouped) {
    return EachShape.check(
        name,
        (trial, rows, columns) -> {
          SplittableRandom random = trial.random();
          Block r = trial.block(rows, columns, () -> random.nextDouble(-4, 4));
          Block tau = trial.block(nonNegative ? rows : 1, columns, () -> random.nextDouble(0.2, 2));
          Block widths = trial.block(rows, 1, () -> random.nextInt(4));
          Block prior = trial.block(2 * PARTS, columns, () -> random.nextDouble(0.01, 3));
          trial.kernels(VectorKernels.class).fill(0, prior.row(PARTS));
          Block mean = trial.output(rows, columns);
          Block variance = trial.output(rows, columns);
          Block figures = trial.output(FIGURES, columns);
          trial
              .kernels(PriorKernels.class)
              .denoise(
                  r,
                  tau,
                  widths,
                  prior,
                  grouped ? groups(trial, rows) : null,
                  nonNegative,
                  mean,
                  variance,
                  figures);
          trial.agree(mean);
          trial.agree(variance);
          trial.agree(figures);
        });
  }

  /** Groups of up to three entries from anywhere. */
  private static PriorKernels.Grouping groups(Trial trial, int rows) {
    int[] starts =
        IntStream.rangeClosed(0, rows).filter(i -> i % 3 == 0 || i % 7 == 0 || i == rows).toArray();
    Block rarity = trial.block(starts.length - 1, 1, () -> trial.random().nextDouble(0.01, 4));
    return new PriorKernels.Grouping(
        trial.workspace().indices(starts), trial.distinct(rows, rows), rarity);
  }
}
