package io.sparsolve.recovery.internal;

import io.sparsolve.Settings;
import io.sparsolve.recovery.RecoveryOptions;
import java.util.Arrays;
import java.util.OptionalDouble;

/**
 * What counts as a good answer for one right-hand side.
 *
 * @param noise the caller's standard deviation over ‖c‖, if they gave one
 * @param mayTie whether an exact fit must be searched for {@link Ties}
 */
record Goal(
    Sensing sensing,
    RecoveryOptions options,
    Settings settings,
    OptionalDouble noise,
    boolean mayTie) {
  /** A goal for a search whose fits are judged again afterwards. */
  Goal(Sensing sensing, RecoveryOptions options, Settings settings, OptionalDouble noise) {
    this(sensing, options, settings, noise, /* mayTie= */ false);
  }

  /** Returns the goal for a right-hand side whose norm was this before it was scaled to 1. */
  Goal forNorm(double norm) {
    OptionalDouble stated = options.noise();
    OptionalDouble relative =
        stated.isPresent() ? OptionalDouble.of(stated.getAsDouble() / norm) : stated;
    return new Goal(sensing, options, settings, relative, mayTie);
  }

  boolean nonNegative() {
    return options.nonNegative();
  }

  boolean isNoisy() {
    return noise.orElse(0) > 0;
  }

  /** Says whether the caller expects a residual, so that an inexact fit can be an answer. */
  boolean acceptsResidual() {
    return isNoisy() || options.sparsity().isPresent();
  }

  int mostNonzeros() {
    return Math.min(
        sensing.liveColumns().length, options.sparsity().orElse(sensing.mostNonzeros()));
  }

  /** Returns the residual at which a method that ends with least squares stops. */
  double tolerance() {
    return Math.max(settings.tolerance().orElse(0), sensing.rounding());
  }

  /** Returns the residual at which a method that converges linearly stops; 1e-7 is the paper's. */
  double looseTolerance() {
    return settings.tolerance().orElse(Math.max(1e-7, 2 * sensing.rounding()));
  }

  /**
   * Returns the error at which message passing has found any support that least squares can fit.
   */
  double supportTolerance() {
    return Math.max(tolerance(), 0.1 * Math.sqrt(sensing.rounding()));
  }

  /** Returns the least variance that the noise can have: the stated one, or that of rounding. */
  double leastNoise() {
    double rounding = sensing.rounding() / 16;
    return Math.max(Math.pow(noise.orElse(0), 2), rounding * rounding / sensing.rows());
  }

  /** Returns the expected norm of the noise, or 0. */
  double noiseNorm() {
    return noise.orElse(0) * Math.sqrt(sensing.rows());
  }

  /** Says whether the given noise could have left this residual, within three deviations. */
  boolean isWithinNoise(double residual) {
    return residual <= noiseNorm() * (1 + 3 / Math.sqrt(2.0 * sensing.rows()));
  }

  /**
   * Ranks least-squares fits; lower is better. Without a sparsity it is twice the description
   * length of c in nats: the residual, the amplitudes (as in Hansen and Yu's gMDL) and which of the
   * supports of that size was meant. The last term is what keeps noise from being fitted.
   */
  double score(int size, double places, double residual) {
    if (size > mostNonzeros()) {
      return Double.POSITIVE_INFINITY;
    }
    double squares = Math.pow(Math.max(residual, sensing.rounding()), 2);
    if (options.sparsity().isPresent() && !isNoisy()) {
      return sensing.rows() * Math.log(squares);
    }
    if (isNoisy()) {
      double variance =
          Math.pow(Math.max(noise.orElseThrow(), sensing.rounding() / sensing.rows()), 2);
      return squares / variance + size * Math.log1p(signal(size, squares) / variance) + places;
    }
    return descriptionLength(size, squares) + places;
  }

  double score(SparseFit fit) {
    return score(fit.size(), places(fit.support()), fit.residual());
  }

  /** Enough chosen columns bring any c within a given noise, and then describe it no shorter. */
  boolean couldBeChance(SparseFit fit) {
    return 3L * fit.size() > sensing.rows() && descriptionLength(fit) >= descriptionLength(0, 1);
  }

  double descriptionLength(SparseFit fit) {
    return descriptionLength(fit.size(), Math.pow(Math.max(fit.residual(), sensing.rounding()), 2))
        + places(fit.support());
  }

  private double descriptionLength(int size, double squares) {
    int freedom = Math.max(1, sensing.rows() - size);
    double variance = squares / freedom;
    return freedom * Math.log(variance)
        + size * Math.log(Math.max(signal(size, squares), variance));
  }

  private static double signal(int size, double squares) {
    return size == 0 ? 0 : Math.max(0, 1 - squares) / size;
  }

  /** Returns twice the nats that say which support is meant. Known groups cost nothing. */
  double places(int[] support) {
    Groups groups = sensing.groups();
    if (groups.isNone()) {
      return places(support.length, 0);
    }
    double[] rarities =
        Arrays.stream(groups.partition(support))
            .mapToDouble(group -> groups.rarity(support[group[0]]))
            .filter(v -> v > 0)
            .toArray();
    return places(rarities.length, Arrays.stream(rarities).map(Math::log).sum());
  }

  /** As above, from the number of groups and the sum of the logarithms of their rarities. */
  double places(int count, double logRarity) {
    return 2
        * (logChoices(sensing.groups().choices(sensing.liveColumns().length), count) + logRarity);
  }

  /** The entropy bound on the logarithm of n choose k. */
  private static double logChoices(double n, double k) {
    return k == 0 || k >= n ? 0 : k * Math.log(n / k) - (n - k) * Math.log1p(-k / n);
  }
}
