package io.sparsolve.checks.internal;

import static io.sparsolve.internal.kernel.PriorKernels.FIGURES;
import static io.sparsolve.internal.kernel.PriorKernels.PARTS;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.kernel.PriorKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import java.util.List;
import java.util.SplittableRandom;

final class PriorChecks implements CheckSuite {
  @Override
  public List<CrossCheck> checks() {
    return List.of(check("prior.denoise", false), check("prior.denoiseNonNegative", true));
  }

  private static CrossCheck check(String name, boolean nonNegative) {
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
              .denoise(r, tau, widths, prior, nonNegative, mean, variance, figures);
          trial.agree(mean);
          trial.agree(variance);
          trial.agree(figures);
        });
  }
}
