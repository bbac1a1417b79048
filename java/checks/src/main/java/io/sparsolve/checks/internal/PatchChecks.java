package io.sparsolve.checks.internal;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.kernel.PatchKernels;
import io.sparsolve.internal.kernel.PatchKernels.Lattice;
import io.sparsolve.internal.kernel.PatchKernels.Layout;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;

final class PatchChecks implements CheckSuite {
  private record Case(int width, int height, Layout layout, Lattice lattice) {
    Block image(Trial trial) {
      return trial.gaussian(width * layout.channels(), height);
    }
  }

  /** Inside the image, over each of its edges, filling it, with gaps, empty, and many. */
  private static final List<Case> CASES =
      List.of(
          new Case(23, 17, new Layout(8, 1), new Lattice(3, 2, 1, 9, 5)),
          new Case(19, 14, new Layout(5, 3), new Lattice(-2, -1, 3, 7, 5)),
          new Case(4, 4, new Layout(4, 2), new Lattice(0, 0, 1, 2, 1)),
          new Case(11, 9, new Layout(2, 1), new Lattice(1, 0, 3, 4, 3)),
          new Case(6, 6, new Layout(3, 1), new Lattice(0, 0, 1, 0, 2)),
          new Case(21, 20, new Layout(2, 1), new Lattice(0, 0, 1, 20, 19)));

  private static final List<Case> LARGE =
      List.of(new Case(521, 509, new Layout(5, 1), new Lattice(0, 0, 2, 259, 253)));

  @Override
  public List<CrossCheck> checks() {
    return List.of(
        eachCase("patch.extract", PatchChecks::extract),
        eachCase("patch.sample", PatchChecks::sample),
        eachCase("patch.accumulate and divide", PatchChecks::accumulate));
  }

  private static CrossCheck eachCase(String name, BiConsumer<Trial, Case> body) {
    return new CrossCheck(
        name, trial -> (trial.isLarge() ? LARGE : CASES).forEach(one -> body.accept(trial, one)));
  }

  private static void extract(Trial trial, Case one) {
    Block patches = trial.output(one.layout().samples(), one.lattice().count());
    Block means = trial.output(one.layout().channels(), patches.columns());
    trial
        .kernels(PatchKernels.class)
        .extract(one.image(trial), one.layout(), one.lattice(), patches, means);
    trial.agree(patches);
    trial.agree(means);
  }

  private static void sample(Trial trial, Case one) {
    Layout layout = one.layout();
    int[] corners = new int[2 * one.lattice().count()];
    Arrays.setAll(
        corners,
        k -> trial.random().nextInt((k % 2 == 0 ? one.width() : one.height()) - layout.size() + 1));
    Block patches = trial.output(layout.samples(), one.lattice().count());
    Block means = trial.output(layout.channels(), patches.columns());
    trial
        .kernels(PatchKernels.class)
        .sample(one.image(trial), layout, trial.workspace().indices(corners), patches, means);
    trial.agree(patches);
    trial.agree(means);
  }

  private static void accumulate(Trial trial, Case one) {
    PatchKernels kernels = trial.kernels(PatchKernels.class);
    Layout layout = one.layout();
    Block patches = trial.gaussian(layout.samples(), one.lattice().count());
    Block means = trial.gaussian(layout.channels(), patches.columns());
    Block sums = one.image(trial);
    Block counts = trial.block(one.width(), one.height(), () -> 1);
    kernels.accumulate(patches, means, layout, one.lattice(), sums, counts);
    trial.agree(sums);
    trial.identical(counts);
    kernels.divide(layout, counts, sums);
    trial.agree(sums);
  }
}
