package io.sparsolve.image.internal;

import io.sparsolve.HostMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.dictionary.LearningMethod;
import io.sparsolve.dictionary.internal.CodeCost;
import io.sparsolve.dictionary.internal.Factorisation;
import io.sparsolve.dictionary.internal.MoreSteps;
import io.sparsolve.dictionary.internal.OmpStep;
import io.sparsolve.image.DenoiseMethod;
import io.sparsolve.image.Image;
import io.sparsolve.image.RestorationResult;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.driver.Outcome;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.PatchKernels.Lattice;
import io.sparsolve.internal.kernel.PatchKernels.Layout;
import io.sparsolve.internal.operator.SpectralNorm;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** Denoising: find σ, learn a dictionary from a sample of patches, filter them all, and average. */
public record Denoiser(
    PatchPlan plan, DenoiseMethod method, OptionalDouble sigma, OptionalDouble lambda) {
  private static final int TRAINING_PATCHES = 40_000;

  /** Learning codes loosely, so that atoms do not take in noise; see {@link #residual}. */
  private static final double TRAINING_DEVIATIONS = 2.2;

  /** The last codes can fit more closely, since averaging removes most noise that they let in. */
  private static final double FINAL_DEVIATIONS = 1.25;

  /** λ/σ² on an orthonormal basis, where it makes a threshold of about 2.65σ. */
  private static final double LAMBDA = 3.5;

  /** What an atom costs in the objective that OMP's rounds are measured by, in units of σ². */
  private static final double GREEDY_LAMBDA = 9;

  /** LADMP and IHTA take tens of steps on each patch, so by default they skip some patches. */
  private static final int ITERATIVE_STRIDE = 2;

  public Denoiser {
    if (lambda.isPresent() && !thresholds(method)) {
      throw new InvalidInputException(
          "lambda has no effect on " + method + ", which codes down to the noise; set sigma");
    }
  }

  public RestorationResult denoise(Engine engine, Image noisy, Settings settings) {
    Driver driver = new Driver(engine, settings);
    Images.requireFinite(noisy, engine.precision());
    // Three equal channels have one channel's noise, which is not white across them.
    Optional<Image> grey = Images.asGrey(noisy);
    double level =
        sigma.orElseGet(() -> NoiseLevel.of(engine, grey.orElse(noisy), settings.seed()));
    if (grey.isEmpty() || plan.given() != null) {
      return denoise(engine, noisy, level, driver);
    }
    PatchPlan greyPlan =
        new PatchPlan(new Layout(plan.layout().size(), 1), plan.stride(), plan.atoms(), null);
    Restored one =
        new Denoiser(greyPlan, method, sigma, lambda).denoise(engine, grey.get(), level, driver);
    HostMatrix atoms = one.dictionary();
    return new Restored(
        Samples.joined(Collections.nCopies(3, one.image())),
        Samples.of(
            3 * atoms.rows(),
            atoms.columns(),
            atoms.precision(),
            (i, j) -> atoms.get(i / 3, j) / Math.sqrt(3)),
        level,
        one.outcome());
  }

  private Restored denoise(Engine engine, Image noisy, double level, Driver driver) {
    try (Workspace workspace = engine.call()) {
      // Thresholding does best on a basis, where an atom enters and leaves at the same size.
      Block dictionary = plan.firstDictionary(workspace, /* basis= */ iterates());
      if (level == 0) {
        Image same =
            Image.of(Samples.like(noisy.samples(), noisy.samples()::get), noisy.channels());
        return new Restored(
            same, dictionary.toHost(), 0, driver.finish(method.toString(), Status.CONVERGED));
      }
      Block image = Images.upload(workspace, noisy.samples());
      Status learning =
          method.learning().isPresent()
              ? learn(workspace, image, dictionary, level, driver)
              : Status.CONVERGED;
      PatchAverage average = new PatchAverage(workspace, image, plan.layout());
      OmpFilter omp =
          new OmpFilter(workspace, dictionary, plan.slots(dictionary), average.tileSize())
              .downTo(residual(level, FINAL_DEVIATIONS));
      PatchFilter filter =
          iterates() ? iterative(workspace, dictionary, level, average.tileSize(), driver) : omp;
      List<Lattice> tiles = average.tiles(plan.strideOr(iterates() ? ITERATIVE_STRIDE : 1), 0, 0);
      Status filtering =
          new TileQueue(tiles, tile -> average.add(tile, filter)).run(engine, driver);
      if (filtering == Status.CANCELLED || filtering == Status.TIME_LIMIT) {
        average.tiles(plan.layout().size(), 0, 0).forEach(tile -> average.add(tile, omp));
      }
      Image restored = Images.download(average.finish(), noisy);
      HostMatrix atoms = dictionary.toHost();
      Outcome outcome =
          driver.finish(method.toString(), filtering == Status.CONVERGED ? learning : filtering);
      return new Restored(restored, atoms, level, MoreSteps.add(outcome, filter.steps()));
    }
  }

  private Status learn(
      Workspace parent, Block image, Block dictionary, double level, Driver driver) {
    try (Workspace workspace = parent.scope()) {
      double residual = residual(level, TRAINING_DEVIATIONS);
      long seed = driver.settings().seed();
      PatchSample sample =
          PatchSample.draw(workspace, image, plan.layout(), TRAINING_PATCHES, residual, seed);
      if (sample.count() == 0) {
        return Status.CONVERGED;
      }
      LearningMethod learning = method.learning().orElseThrow();
      int slots = plan.slots(dictionary);
      if (thresholds(method)) {
        CodeCost goal =
            new CodeCost(
                lambda(level, norm(workspace, dictionary)), slots, sample.largestNorm(workspace));
        return Training.proximal(
            new Factorisation(workspace, sample.patches(), dictionary, goal), learning, driver);
      }
      CodeCost goal = new CodeCost(GREEDY_LAMBDA * level * level, slots, Double.POSITIVE_INFINITY);
      Factorisation model = new Factorisation(workspace, sample.patches(), dictionary, goal);
      return Training.greedy(model, learning, OmpStep.downTo(residual, dictionary.rows()), driver);
    }
  }

  private PatchFilter iterative(
      Workspace workspace, Block dictionary, double level, int tile, Driver driver) {
    Settings settings = TileQueue.settingsWithin(driver);
    double norm = norm(workspace, dictionary);
    CodeCost goal =
        new CodeCost(lambda(level, norm), plan.slots(dictionary), Double.POSITIVE_INFINITY);
    return method == DenoiseMethod.LADMP
        ? new LadmpFilter(workspace, dictionary, norm, goal.lambda(), settings)
        : new IhtaFilter(workspace, dictionary, goal, tile, settings);
  }

  /** The root mean square of a patch of noise, this many standard deviations above the usual. */
  private double residual(double level, double deviations) {
    return level * (1 + deviations / Math.sqrt(2.0 * plan.layout().samples()));
  }

  /** A larger ‖D‖ shortens the thresholding step, and so takes a lower λ to admit an atom. */
  private double lambda(double level, double norm) {
    return lambda.orElse(LAMBDA * level * level / norm);
  }

  private boolean iterates() {
    return method == DenoiseMethod.LADMP || method == DenoiseMethod.IHTA;
  }

  private static double norm(Workspace workspace, Block dictionary) {
    return SpectralNorm.estimate(workspace, dictionary.bind(workspace, 1), 1e-2);
  }

  private static boolean thresholds(DenoiseMethod method) {
    return method != DenoiseMethod.OMP_SWEEP
        && method != DenoiseMethod.KSVD
        && method != DenoiseMethod.OMP;
  }
}
