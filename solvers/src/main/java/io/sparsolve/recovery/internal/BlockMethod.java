package io.sparsolve.recovery.internal;

import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.recovery.RecoveryMethod;
import io.sparsolve.recovery.RecoveryOptions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A method that takes many right-hand sides at once, as matrix-matrix work. */
interface BlockMethod {
  /** Right-hand sides in one call: enough for matrix products, and bounded in memory. */
  static int width(int atoms, int problems) {
    return Math.clamp((1 << 23) / atoms, 1, Math.min(problems, 2048));
  }

  /** Returns the block form of the chosen method, or null where going one by one is faster. */
  static @Nullable BlockMethod of(Task first, int problems) {
    Workspace workspace = first.workspace;
    Sensing sensing = first.sensing;
    RecoveryOptions options = first.goal.options();
    Driver driver = first.driver;
    if (width(sensing.columns(), problems) == 1
        || !sensing.groups().isNone()
        || sensing.liveColumns().length == 0) {
      return null;
    }
    if ((options.method() == RecoveryMethod.AUTO || options.method() == RecoveryMethod.AMP)
        && sensing.isLarge()
        && problems >= BlockAmp.LEAST_PROBLEMS
        && options.sparsity().isEmpty()
        && sensing.isStoredDensely()
        && Amp.looksSuited(first)
        && !sensing.looksCoherent()) {
      return new BlockAmp(first, new Budget(sensing, problems));
    }
    boolean noiseless = options.noise().orElse(0) == 0 && options.sparsity().isEmpty();
    return switch (options.method()) {
      case AUTO, OMP ->
          BlockOmp.pays(sensing, problems)
              ? new BlockOmp(workspace, sensing, options, driver, problems)
              : null;
      case F_LADMP ->
          noiseless && !FastLadmp.screens(sensing)
              ? new BlockLadmp(workspace, sensing, options, driver)
              : null;
      case LADMP, LADM -> noiseless ? new BlockLadmp(workspace, sensing, options, driver) : null;
      default -> null;
    };
  }

  /**
   * Returns an estimate for each unit column of {@code c}; {@code norms} are their true lengths.
   */
  List<Estimate> solve(Block c, double[] norms);

  /**
   * Turns one of those estimates into the column's answer, or null if it should be solved alone.
   */
  @Nullable Estimate accept(Task task, Estimate estimate);
}
