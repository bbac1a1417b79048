package io.sparsolve.recovery.internal;

import io.sparsolve.InvalidInputException;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.ReductionKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.internal.operator.Operator;
import io.sparsolve.internal.operator.Repeated;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * The linear step of {@link Analysis}: (κAᵀMA + DᵀD)u = κAᵀM·target + pull, where M leaves out the
 * held-out measurements. κ is 1/ρ while that keeps the system well conditioned. Beyond it, the
 * misfit is added back to the target, which has the same fixed point.
 */
final class DataStep {
  /** Root mean squares of Au − c. */
  record Misfit(double used, double heldOut) {}

  private static final int LEAST_HELD = 30;

  private final Workspace workspace;
  private final VectorKernels vectors;
  private final Instrument instrument;
  private final Operator a;
  private final @Nullable Operator gradient;
  private final double shift;
  private final Circulant circulant;
  private final Block c;
  private final Block mask;
  private final Block target;
  private final Block image;
  private final Block back;
  private final Block r;
  private final Block z;
  private final Block p;
  private final Block bent;
  private final Block differences;
  private final Block cell;
  private final SplittableRandom random;
  private final int held;
  private final double mostWeight;
  private double kappa;
  private double addedBack;

  /** {@code gradient} is D, or null where DᵀD is the identity. Bounds add one more identity. */
  DataStep(
      Workspace workspace,
      Instrument instrument,
      Block sides,
      @Nullable Operator gradient,
      boolean bounded,
      long seed) {
    this.workspace = workspace;
    this.instrument = instrument;
    this.gradient = gradient;
    vectors = workspace.kernels(VectorKernels.class);
    random = new SplittableRandom(seed);
    a = Repeated.of(instrument.a(), sides.columns()).bind(workspace, 1);
    shift = (gradient == null ? 1 : 0) + (bounded ? 1 : 0);
    circulant = new Circulant(workspace, instrument, gradient != null, bounded ? 1 : 0);
    c = sides.reshape(a.rows(), 1);
    target = workspace.copyOf(c);
    mask = workspace.block(a.rows(), 1);
    image = workspace.block(a.rows(), 1);
    back = workspace.block(a.columns(), 1);
    r = workspace.block(a.columns(), 1);
    z = workspace.block(a.columns(), 1);
    int length = isDiagonal() ? 0 : a.columns();
    p = workspace.block(length, 1);
    bent = workspace.block(length, 1);
    differences = workspace.block(gradient == null || isDiagonal() ? 0 : gradient.rows(), 1);
    cell = workspace.block(1, 1);
    double[] used = holdOut();
    held = a.rows() - (int) Arrays.stream(used).sum();
    if (instrument.isBlur()) {
      circulant.setBlur(a);
    } else if (!isDiagonal()) {
      measureFlat();
    }
    if (!(circulant.largest() > 0) || Double.isInfinite(circulant.largest())) {
      throw new InvalidInputException(
          "A is zero, or has an entry that is NaN, infinite or too large");
    }
    mostWeight = isDiagonal() || instrument.isBlur() ? 1e3 : 10;
    use(used);
  }

  private boolean isDiagonal() {
    return instrument.frequencies() != null;
  }

  /** Returns 0 for the rows that are held out, and 1 for the others. */
  private double[] holdOut() {
    int t = instrument.measurements();
    int[] frequencies = instrument.frequencies();
    double[] values = c.toArray();
    double[] sizes = new double[t];
    for (int i = 0; i < values.length; i++) {
      sizes[i % t] += values[i] * values[i];
    }
    // The few large entries of a transform cannot be told from the rest, and would decide all.
    double[] sample = random.ints(1000, 0, t).mapToDouble(i -> sizes[i]).sorted().toArray();
    double most = instrument.places() == null ? Double.POSITIVE_INFINITY : sample[900];
    double share = Math.clamp((double) LEAST_HELD / t, 0.04, 0.15);
    long salt = random.nextLong();
    double[] used = new double[values.length];
    for (int i = 0; i < t; i++) {
      // A frequency would give its opposite away.
      int key =
          frequencies == null ? i : Math.min(frequencies[i], instrument.opposite(frequencies[i]));
      used[i] = sizes[i] <= most && new SplittableRandom(salt + key).nextDouble() < share ? 0 : 1;
    }
    Arrays.setAll(used, i -> used[i % t]);
    return used;
  }

  private void measureFlat() {
    vectors.fill(1, z);
    a.apply(z, image);
    double ofMean = dot(image, image) / a.columns();
    double[] signs = random.doubles(a.columns()).map(v -> v < 0.5 ? -1 : 1).toArray();
    double mean = Arrays.stream(signs).average().orElseThrow();
    z.write(Arrays.stream(signs).map(v -> v - mean).toArray());
    a.apply(z, image);
    double total = dot(image, image);
    circulant.setFlat(total / a.columns(), ofMean, total / Math.min(a.rows(), a.columns()));
  }

  void useAll() {
    double[] used = new double[a.rows()];
    Arrays.fill(used, 1);
    use(used);
    circulant.setWeight(kappa);
  }

  private void use(double[] used) {
    mask.write(used);
    int[] frequencies = instrument.frequencies();
    if (frequencies != null) {
      circulant.setSamples(frequencies, used);
      pullBack();
    }
  }

  private void pullBack() {
    vectors.zip(VectorKernels.Binary.MULTIPLY, target, mask, image);
    a.applyAdjoint(image, back);
  }

  /** Sets ρ, in units of the largest eigenvalue of AᵀA. */
  void setPenalty(double rho) {
    double weight = Math.min(1 / rho, mostWeight);
    if (addedBack > 0 && weight < mostWeight) {
      vectors.copy(c, target);
      pullBack();
    }
    kappa = weight / circulant.largest();
    addedBack = weight < mostWeight ? 0 : 1 - rho * weight;
    circulant.setWeight(kappa);
  }

  /** Overwrites u, whose last value is the start where the step is not exact. */
  void solve(Block pull, Block u) {
    if (isDiagonal()) {
      vectors.combine(kappa, back, 1, pull, r);
      circulant.solve(r, u);
    } else {
      descend(pull, u);
    }
    if (addedBack > 0) {
      // target = c + (1 − ρκ)·M(target − Au)
      a.apply(u, image);
      vectors.combine(1, target, -1, image, image);
      vectors.zip(VectorKernels.Binary.MULTIPLY, image, mask, image);
      vectors.combine(1, c, addedBack, image, target);
      if (isDiagonal()) {
        pullBack();
      }
    }
  }

  /** A few steps of conjugate gradients, preconditioned by the circulant. */
  private void descend(Block pull, Block u) {
    bend(u, target, bent);
    vectors.combine(1, pull, -1, bent, r);
    double last = 0;
    for (int i = 0; i < (instrument.isBlur() ? 2 : 4); i++) {
      circulant.solve(r, z);
      double gamma = dot(r, z);
      if (!(gamma > 1e-12 * last)) {
        return;
      }
      vectors.combine(1, z, i == 0 ? 0 : gamma / last, i == 0 ? z : p, p);
      bend(p, null, bent);
      double length = gamma / dot(p, bent);
      vectors.combine(1, u, length, p, u);
      vectors.combine(1, r, -length, bent, r);
      last = gamma;
    }
  }

  /** out = κAᵀM(Ax − offset) + DᵀDx. */
  private void bend(Block x, @Nullable Block offset, Block out) {
    a.apply(x, image);
    if (offset != null) {
      vectors.combine(1, image, -1, offset, image);
    }
    vectors.zip(VectorKernels.Binary.MULTIPLY, image, mask, image);
    a.applyAdjoint(image, out);
    vectors.combine(kappa, out, shift, x, out);
    if (gradient != null) {
      gradient.apply(x, differences);
      gradient.applyAdjoint(differences, back);
      vectors.combine(1, out, 1, back, out);
    }
  }

  Misfit misfit(Block u) {
    a.apply(u, image);
    vectors.combine(1, image, -1, c, image);
    return split();
  }

  private Misfit split() {
    double all = dot(image, image);
    vectors.zip(VectorKernels.Binary.MULTIPLY, image, mask, image);
    double used = dot(image, image);
    // Too few rows to spare one leave nothing to check the fit against.
    return new Misfit(
        Math.sqrt(used / Math.max(1, a.rows() - held)),
        held == 0 ? typicalEntry() : Math.sqrt(Math.max(0, all - used) / held));
  }

  double residual(Block u) {
    a.apply(u, image);
    vectors.combine(1, image, -1, c, image);
    return Math.sqrt(dot(image, image) / dot(c, c));
  }

  double typicalEntry() {
    return Math.sqrt(dot(c, c) / a.rows());
  }

  boolean seesMean() {
    return circulant.seesMean();
  }

  /**
   * Returns the length of an error in u that would show so in the held-out rows. It is taken to lie
   * where the linear step is least certain, as a random vector under the circulant's inverse does.
   */
  double errorBehind(double heldOut) {
    double[] white = new double[a.columns()];
    for (int j = 0; j < white.length; j++) {
      white[j] = random.nextDouble(-1, 1);
    }
    r.write(white);
    circulant.takeRoot();
    circulant.solve(r, z);
    circulant.setWeight(kappa);
    a.apply(z, image);
    return heldOut * Math.sqrt(dot(z, z)) / split().heldOut();
  }

  private double dot(Block x, Block y) {
    workspace.kernels(ReductionKernels.class).dots(x, y, cell);
    return cell.scalar();
  }
}
