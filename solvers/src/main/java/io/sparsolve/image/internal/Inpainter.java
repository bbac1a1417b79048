package io.sparsolve.image.internal;

import io.sparsolve.HostMatrix;
import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.dictionary.LearningMethod;
import io.sparsolve.dictionary.internal.CodeCost;
import io.sparsolve.dictionary.internal.Factorisation;
import io.sparsolve.dictionary.internal.OmpStep;
import io.sparsolve.image.Image;
import io.sparsolve.image.RestorationResult;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.driver.Iteration;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.PatchKernels.Lattice;
import io.sparsolve.internal.kernel.PatchKernels.Layout;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.ipad.internal.Totals;
import java.util.List;

/**
 * Inpainting by repeated denoising. Whatever the present guess has wrong is treated as noise: each
 * step learns from the guess, filters its patches, and takes the missing pixels from their average.
 * The residual level falls from step to step, so structure comes first and fine texture last.
 */
public final class Inpainter implements Iteration {
  private static final String METHOD = LearningMethod.OMP_SWEEP.toString();
  private static final double TOLERANCE = 0.1;
  private static final double FIRST_LEVEL = 1.2;
  private static final double DECAY = 0.93;
  private static final long STEP_LIMIT = 300;
  private static final int TRAINING_PATCHES = 20_000;
  private static final int USUAL_STRIDE = 3;

  private final VectorKernels vectors;
  private final PatchPlan plan;
  private final Holes holes;
  private final Block guess;
  private final Block missing;
  private final PatchSample sample;
  private final PursuitRounds training;
  private final PatchAverage average;
  private final OmpFilter filter;
  private final Driver driver;
  private final double contrast;
  private int steps;

  private Inpainter(
      Workspace workspace,
      PatchPlan plan,
      Holes holes,
      Block guess,
      Block dictionary,
      PatchSample sample,
      Driver driver) {
    this.plan = plan;
    this.holes = holes;
    this.guess = guess;
    this.sample = sample;
    this.driver = driver;
    vectors = workspace.kernels(VectorKernels.class);
    missing = Images.upload(workspace, holes.indicator());
    Block patches = sample.patches();
    contrast = Math.sqrt(new Totals(workspace, sample.count()).squares(patches) / patches.size());
    // The cost of an atom only ranks the patches from which unused atoms are reseeded.
    CodeCost goal =
        new CodeCost(contrast * contrast, plan.slots(dictionary), Double.POSITIVE_INFINITY);
    Factorisation model = new Factorisation(workspace, patches, dictionary, goal);
    training = new PursuitRounds(model, LearningMethod.OMP_SWEEP);
    average = new PatchAverage(workspace, guess, plan.layout());
    filter = new OmpFilter(workspace, dictionary, goal.slots(), average.tileSize());
  }

  public static RestorationResult inpaint(
      Engine engine, Image damaged, HostMatrix mask, PatchPlan plan, Settings settings) {
    Driver driver = new Driver(engine, settings);
    Holes holes = new Holes(damaged, mask);
    Images.requireFinite(Image.of(holes.filledWith(0), damaged.channels()), engine.precision());
    HostMatrix smooth = holes.filledWith(Double.NaN);
    SmoothFill.fill(smooth, damaged.channels());
    try (Workspace workspace = engine.call()) {
      Block dictionary = plan.firstDictionary(workspace, /* basis= */ false);
      Block guess = workspace.copyOf(Images.upload(workspace, smooth));
      Layout layout = plan.layout();
      // Atoms that were learned from a scratch would keep it in the picture.
      int[] places =
          holes.betterHalf(
              PatchSample.places(guess, layout, TRAINING_PATCHES, settings.seed()), layout.size());
      PatchSample sample =
          PatchSample.among(
              workspace, guess, layout, places, TRAINING_PATCHES, 0, Double.POSITIVE_INFINITY);
      Status status = Status.CONVERGED;
      if (!holes.isEmpty() && sample.count() > 0) {
        Inpainter inpainter =
            new Inpainter(workspace, plan, holes, guess, dictionary, sample, driver);
        status = driver.run(METHOD, inpainter, settings.tolerance().orElse(TOLERANCE), STEP_LIMIT);
      }
      Image restored = holes.filledFrom(guess.toHost().transpose());
      HostMatrix atoms = dictionary.toHost();
      return new Restored(restored, atoms, 0, driver.finish(METHOD, status));
    }
  }

  @Override
  public List<String> measures() {
    return List.of("level");
  }

  @Override
  public void step(double[] measures) {
    double level = FIRST_LEVEL * Math.pow(DECAY, steps);
    sample.refresh();
    training.take(OmpStep.downTo(level * contrast, plan.layout().samples()));
    filter.downTo(level * contrast);
    // Shifting the patches at each step gains most of what full overlap would.
    int stride = plan.strideOr(USUAL_STRIDE);
    average.restart();
    boolean whole = true;
    for (Lattice tile : average.tiles(stride, steps % stride, steps / stride % stride)) {
      whole &= driver.interruption() == null;
      if (whole && holes.near(tile, plan.layout().size())) {
        average.add(tile, filter);
      }
    }
    // guess ← guess + missing·(average − guess)
    Block change = average.finish();
    vectors.combine(1, change, -1, guess, change);
    vectors.zip(VectorKernels.Binary.MULTIPLY, change, missing, change);
    vectors.combine(1, guess, 1, change, guess);
    steps++;
    measures[0] = whole ? level : level / DECAY;
  }
}
