package io.sparsolve.image.internal;

import io.sparsolve.image.Image;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.DenseKernels;
import io.sparsolve.internal.kernel.PatchKernels.Layout;
import java.util.Arrays;

/**
 * Estimates σ from the eigenvalues of the patches' covariance, as Chen, Zhu and Heng (ICCV 2015)
 * propose. The picture lifts only the largest. The rest scatter evenly about σ², so they are the
 * longest run of smallest eigenvalues whose mean is also its median.
 */
final class NoiseLevel {
  private static final int LARGEST_PATCH = 8;
  private static final int PATCHES = 40_000;

  /** With fewer patches for each of their samples, the eigenvalues scatter too unevenly. */
  private static final int PATCHES_PER_SAMPLE = 60;

  /** How far above the usual, in standard deviations, the norm of a patch of noise never is. */
  private static final double DEVIATIONS = 5;

  /** An estimate that keeps this share of the one before is no longer ruled by outliers. */
  private static final double SETTLED = 0.5;

  /** A level of noise, or only a bound on it if the rounding of the largest eigenvalue hides it. */
  private record Plateau(double level, boolean resolved) {
    double sigma() {
      return resolved ? level : 0;
    }
  }

  private NoiseLevel() {}

  /** Returns 0 for an image with no measurable noise. Exactly flat regions are ignored. */
  static double of(Engine engine, Image noisy, long seed) {
    try (Workspace workspace = engine.call()) {
      Block image = Images.upload(workspace, noisy.samples());
      Layout layout = layout(image, noisy);
      int[] places = PatchSample.places(image, layout, PATCHES, seed);
      double estimate = Double.POSITIVE_INFINITY;
      Plateau latest = new Plateau(0, false);
      // Sharp edges and stars lift every eigenvalue, so look again without what is clearly more
      // than noise, for as long as that makes a large difference.
      while (true) {
        double ceiling = estimate * (1 + DEVIATIONS / Math.sqrt(2.0 * layout.samples()));
        try (Workspace scratch = workspace.scope()) {
          PatchSample quiet =
              PatchSample.among(scratch, image, layout, places, PATCHES, 0, ceiling);
          int least = Double.isInfinite(ceiling) ? 1 : PATCHES_PER_SAMPLE * layout.samples();
          if (quiet.count() < least) {
            return latest.sigma();
          }
          latest = plateau(scratch, quiet, layout);
        }
        if (latest.level() == 0 || latest.level() > SETTLED * estimate) {
          return latest.sigma();
        }
        estimate = latest.level();
      }
    }
  }

  private static Plateau plateau(Workspace workspace, PatchSample sample, Layout layout) {
    int order = layout.samples();
    Block patches = sample.patches();
    Block covariance = workspace.block(order, order);
    workspace
        .kernels(DenseKernels.class)
        .multiply(1.0 / sample.count(), patches, patches.transpose(), 0, covariance);
    double[] eigenvalues = SymmetricEigenvalues.ascending(covariance.toArray(), order);
    // Removing the means leaves one zero for each channel.
    double variance = evenRun(Arrays.copyOfRange(eigenvalues, layout.channels(), order));
    double rounding = workspace.precision().epsilon() * eigenvalues[order - 1];
    return new Plateau(Math.sqrt(Math.max(variance, rounding)), variance > rounding);
  }

  private static Layout layout(Block image, Image noisy) {
    int size = Math.min(LARGEST_PATCH, Math.min(noisy.width(), noisy.height()));
    Layout layout = new Layout(size, noisy.channels());
    while (layout.size() > 2
        && PatchSample.placeCount(image, layout) < (long) PATCHES_PER_SAMPLE * layout.samples()) {
      layout = new Layout(layout.size() - 1, layout.channels());
    }
    return layout;
  }

  private static double evenRun(double[] ascending) {
    for (int count = ascending.length; count > 2; count--) {
      double mean = Arrays.stream(ascending, 0, count).sum() / count;
      if (mean <= (ascending[(count - 1) / 2] + ascending[count / 2]) / 2) {
        return mean;
      }
    }
    return ascending[0];
  }
}
