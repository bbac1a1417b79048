package io.sparsolve.bench.internal.problems;

import static io.sparsolve.bench.internal.problems.Designs.bell;
import static io.sparsolve.bench.internal.problems.Designs.correlated;
import static io.sparsolve.bench.internal.problems.Designs.gaussian;

import io.sparsolve.HostMatrix;
import io.sparsolve.MatrixData;
import io.sparsolve.recovery.internal.DemoProblem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * A kind of recovery problem.
 *
 * @param decibels the ratio of signal to noise, which is infinite where there is no noise
 */
public record Kind(
    String name,
    Function<SplittableRandom, HostMatrix> design,
    Signal signal,
    boolean nonNegative,
    double decibels) {
  /** Draws an x of the given length. */
  public interface Signal {
    double[] draw(SplittableRandom random, int length);
  }

  private static final double CLEAN = Double.POSITIVE_INFINITY;

  /** Returns every kind, most of them both with and without noise. */
  public static List<Kind> all() {
    List<Kind> kinds = new ArrayList<>();
    add(
        kinds,
        "seismic",
        _ -> Designs.of(360, 360, (i, j) -> Designs.ricker((i - j) / 4.0)),
        spikes(12, 10),
        CLEAN,
        30);
    add(
        kinds,
        "microscope+",
        _ -> Designs.of(150, 450, (i, j) -> bell((3 * i - j) / 7.0)),
        spikes(13, 12),
        CLEAN,
        40);
    add(kinds, "tomography+", _ -> Designs.rays(22, 7), spikes(40, 1), CLEAN, 30);
    add(kinds, "unmixing+", r -> Designs.spectra(r, 180, 280), spikes(5, 1), CLEAN, 40);
    add(
        kinds,
        "steps",
        _ -> Designs.of(240, 240, (i, j) -> i >= j ? 1 : 0),
        spikes(7, 12),
        CLEAN,
        20);
    add(kinds, "square", r -> gaussian(r, 240, 240), spikes(12, 1), 30);
    add(kinds, "low-rank", r -> Designs.product(r, 180, 110, 450, 1), spikes(22, 1), CLEAN, 30);
    add(kinds, "ill-conditioned", r -> Designs.product(r, 200, 200, 400, 0.97), spikes(24, 1), 40);
    add(kinds, "power-law", r -> gaussian(r, 260, 700), Kind::powerLaw, CLEAN);
    add(kinds, "chirp", r -> gaussian(r, 150, 480), Kind::chirp, CLEAN);
    add(
        kinds,
        "crowded",
        r -> gaussian(r, 512, 1024),
        planted(287, 1, SplittableRandom::nextGaussian),
        CLEAN);
    add(
        kinds,
        "signs",
        r -> gaussian(r, 512, 1024),
        planted(195, 1, r -> r.nextBoolean() ? 1 : -1),
        CLEAN);
    add(kinds, "gaussian", r -> gaussian(r, 280, 560), spikes(70, 1), 25);
    add(
        kinds,
        "correlated",
        r -> correlated(gaussian(r, 200, 800), 0.95),
        spikes(18, 1),
        CLEAN,
        30);
    add(kinds, "fine-cosines", r -> Designs.cosines(r, 100, 1000, 10), spikes(10, 20), CLEAN, 30);
    add(kinds, "eeg", r -> Designs.dipoles(r, 128, 500), spikes(6, 1), CLEAN, 30);
    add(
        kinds,
        "decays+",
        _ -> Designs.of(200, 60, (i, j) -> Math.exp(-i / 400.0 * Math.pow(1.1, j))),
        spikes(3, 10),
        CLEAN,
        60);
    add(
        kinds,
        "pooled-tests+",
        r -> Designs.of(120, 600, (_, _) -> r.nextInt(10) == 0 ? 1 : 0),
        spikes(20, 1),
        CLEAN,
        30);
    add(
        kinds,
        "stars+",
        _ ->
            Designs.of(
                484,
                484,
                (i, j) ->
                    bell(
                        Math.hypot(i % 22 - j % 22, Math.floorDiv(i, 22) - Math.floorDiv(j, 22))
                            / 1.5)),
        spikes(12, 1),
        30);
    add(
        kinds,
        "spikes-and-sines",
        _ ->
            Designs.of(
                200, 400, (i, j) -> j >= 200 ? Designs.cosine(200, i, j - 200) : i == j ? 1 : 0),
        spikes(50, 1),
        CLEAN,
        30);
    return kinds;
  }

  /** A name that ends in + is of a non-negative signal. */
  private static void add(
      List<Kind> kinds,
      String name,
      Function<SplittableRandom, HostMatrix> design,
      Signal signal,
      double... levels) {
    for (double level : levels) {
      String full = level == CLEAN ? name : name + " " + Math.round(level) + " dB";
      kinds.add(new Kind(full, design, signal, name.endsWith("+"), level));
    }
  }

  public DemoProblem draw(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    HostMatrix a = design.apply(random);
    double[] x = signal.draw(random, a.columns());
    return measure(
        a, nonNegative ? Arrays.stream(x).map(Math::abs).toArray() : x, decibels, random);
  }

  /** Returns the problem in which c is Ax plus Gaussian noise. */
  public static DemoProblem measure(
      HostMatrix a, double[] x, double decibels, SplittableRandom random) {
    return new DemoProblem(
        a, HostMatrix.ofVector(observe(a, x, decibels, random)), HostMatrix.ofVector(x));
  }

  public static double[] observe(
      MatrixData a, double[] x, double decibels, SplittableRandom random) {
    double[] c = new double[a.rows()];
    for (int j = 0; j < x.length; j++) {
      for (int i = 0; x[j] != 0 && i < c.length; i++) {
        c[i] += a.get(i, j) * x[j];
      }
    }
    double power = Arrays.stream(c).map(v -> v * v).average().orElse(0);
    double deviation = Math.sqrt(power) * Math.pow(10, -decibels / 20);
    Arrays.setAll(c, i -> c[i] + deviation * random.nextGaussian());
    return c;
  }

  /** Sizes from 0.5 to 1.5 of either sign, at least {@code gap} apart. */
  private static Signal spikes(int count, int gap) {
    return planted(count, gap, r -> (r.nextBoolean() ? 1 : -1) * r.nextDouble(0.5, 1.5));
  }

  public static Signal planted(int count, int gap, ToDoubleFunction<SplittableRandom> amplitude) {
    return (random, length) -> {
      int[] places =
          random
              .ints(0, length - (count + 1) * (gap - 1))
              .distinct()
              .limit(count)
              .sorted()
              .toArray();
      double[] x = new double[length];
      for (int k = 0; k < count; k++) {
        x[places[k] + (k + 1) * (gap - 1)] = amplitude.applyAsDouble(random);
      }
      return x;
    };
  }

  /** The sizes 1, 1/2, 1/3 and so on, with random signs and places. */
  public static double[] powerLaw(SplittableRandom random, int length) {
    double[] x = new double[length];
    for (int k = 0; k < length; k++) {
      int place = random.nextInt(k + 1);
      x[k] = x[place];
      x[place] = (random.nextBoolean() ? 1.0 : -1.0) / (k + 1);
    }
    return x;
  }

  /** The cosine coefficients of a tone whose pitch rises. */
  private static double[] chirp(SplittableRandom random, int length) {
    double rate = random.nextDouble(10, 20);
    double[] x = new double[length];
    for (int i = 0; i < length; i++) {
      double time = (double) i / length;
      double sample = Math.sqrt(time * (1 - time)) * Math.sin(2 * Math.PI * rate * time * time);
      for (int k = 0; k < length; k++) {
        x[k] += sample * Designs.cosine(length, i, k);
      }
    }
    return x;
  }
}
