package io.sparsolve.checks.internal;

import io.sparsolve.checks.internal.CodeChecks.Sizes;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.kernel.AtomKernels;
import io.sparsolve.internal.kernel.SparseCodes;
import java.util.List;

final class AtomChecks implements CheckSuite {
  /** Each atom inherits the rounding errors of those before it. */
  private static final double ROUNDOFFS = 1000;

  @Override
  public List<CrossCheck> checks() {
    return List.of(
        Sizes.check("atom.moments and sweep", AtomChecks::sweep),
        Sizes.check("atom.refit", AtomChecks::refit));
  }

  private static void sweep(Trial trial, Sizes sizes) {
    AtomKernels kernels = trial.kernels(AtomKernels.class);
    Block gram = trial.output(sizes.atoms(), sizes.atoms());
    Block cross = trial.output(sizes.rows(), sizes.atoms());
    kernels.moments(trial.gaussian(sizes.rows(), sizes.signals()), sizes.codes(trial), gram, cross);
    trial.agree(gram);
    trial.agree(cross);
    for (double damping : new double[] {1, 1.5}) {
      Block dictionary = trial.gaussian(sizes.rows(), sizes.atoms());
      kernels.sweep(gram, cross, damping, dictionary);
      agree(trial, dictionary);
    }
  }

  private static void refit(Trial trial, Sizes awkward) {
    // Atoms are refitted one by one, so more of them would only repeat the same launches.
    Sizes sizes =
        new Sizes(awkward.rows(), Math.min(awkward.atoms(), 7), awkward.slots(), awkward.signals());
    Block dictionary = trial.gaussian(sizes.rows(), sizes.atoms());
    Block residuals = trial.gaussian(sizes.rows(), sizes.signals());
    SparseCodes codes = sizes.codes(trial);
    trial.kernels(AtomKernels.class).refit(2, dictionary, codes, residuals);
    List.of(dictionary, codes.values(), residuals).forEach(block -> agree(trial, block));
  }

  private static void agree(Trial trial, Block block) {
    trial.agree(block.toString(), block.toArray(), ROUNDOFFS * trial.precision().epsilon());
  }
}
