package io.sparsolve.checks.internal;

import io.sparsolve.HostMatrix;
import io.sparsolve.Settings;
import io.sparsolve.dictionary.DictionaryLearning;
import io.sparsolve.dictionary.LearningMethod;
import io.sparsolve.dictionary.LearningOptions;
import io.sparsolve.dictionary.LearningResult;
import io.sparsolve.image.DenoiseMethod;
import io.sparsolve.image.DenoiseOptions;
import io.sparsolve.image.Image;
import io.sparsolve.image.PatchOptions;
import io.sparsolve.image.Restoration;
import io.sparsolve.image.RestorationResult;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.ipad.Ipad;
import java.util.ArrayList;
import java.util.List;

/** A few steps of each kind of learning, on problems too small for rounding to change a choice. */
final class DictionaryChecks implements CheckSuite {
  private static final Settings TWO_STEPS = Settings.defaults().withMaxIterations(2);

  @Override
  public List<CrossCheck> checks() {
    List<CrossCheck> checks = new ArrayList<>();
    for (LearningMethod method : LearningMethod.values()) {
      checks.add(new CrossCheck("dictionary." + method, trial -> learn(trial, method)));
    }
    checks.add(new CrossCheck("dictionary.non-negative factors", DictionaryChecks::factorise));
    // The other ways to denoise begin by learning as above.
    for (DenoiseMethod method :
        List.of(DenoiseMethod.OMP, DenoiseMethod.LADMP, DenoiseMethod.IHTA)) {
      checks.add(
          new CrossCheck("dictionary.denoise by " + method, trial -> denoise(trial, method)));
    }
    checks.add(new CrossCheck("dictionary.inpaint", DictionaryChecks::inpaint));
    return checks;
  }

  private static void learn(Trial trial, LearningMethod method) {
    LearningOptions options =
        LearningOptions.ofAtoms(5)
            .withLambda(0.3)
            .withMethod(method)
            .withStart(trial.gaussian(7, 5).toHost());
    LearningResult result = DictionaryLearning.learn(trial.gaussian(7, 30), options, TWO_STEPS);
    agree(trial, "dictionary", result.dictionary());
    agree(trial, "codes", result.codes().toDense());
  }

  private static void factorise(Trial trial) {
    Block a = trial.block(9, 6, trial.random()::nextDouble);
    Ipad.factoriseNonNegative(a, 2, TWO_STEPS.withMaxIterations(1))
        .blocks()
        .forEach(x -> agree(trial, "factor", x));
  }

  private static void denoise(Trial trial, DenoiseMethod method) {
    DenoiseOptions options = DenoiseOptions.defaults().withMethod(method).withPatches(patches());
    Image noisy = Image.of(trial.gaussian(7, 8).toHost(), 1);
    RestorationResult result =
        Restoration.denoise(trial.workspace().engine(), noisy, options, TWO_STEPS);
    agree(trial, "image", result.image().samples());
    agree(trial, "sigma", HostMatrix.ofVector(result.sigma()));
  }

  private static void inpaint(Trial trial) {
    Image damaged = Image.of(trial.gaussian(8, 9).toHost(), 1);
    HostMatrix mask = trial.sparse(8, 9, 0.2).toHost();
    Settings oneStep = TWO_STEPS.withMaxIterations(1);
    agree(
        trial,
        "image",
        Restoration.inpaint(trial.workspace().engine(), damaged, mask, patches(), oneStep)
            .image()
            .samples());
  }

  private static PatchOptions patches() {
    return PatchOptions.defaults().withSize(3).withAtoms(5);
  }

  private static void agree(Trial trial, String label, HostMatrix values) {
    trial.agree(label, values.toArray(), Math.sqrt(trial.precision().epsilon()));
  }
}
