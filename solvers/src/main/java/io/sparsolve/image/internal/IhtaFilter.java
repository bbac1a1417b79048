package io.sparsolve.image.internal;

import io.sparsolve.Settings;
import io.sparsolve.Status;
import io.sparsolve.dictionary.internal.CodeCost;
import io.sparsolve.dictionary.internal.Factorisation;
import io.sparsolve.dictionary.internal.Thresholding;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.driver.Iteration;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.VectorKernels;
import java.util.List;

/** Iterative hard thresholding on min λ‖x‖₀ + ½‖c − Dx‖², from x = 0, for a tile c. */
final class IhtaFilter implements PatchFilter, Iteration {
  private static final double TOLERANCE = 1e-2;
  private static final long STEP_LIMIT = 300;

  private final VectorKernels vectors;
  private final Block signals;
  private final Factorisation model;
  private final Thresholding thresholding;
  private final Settings settings;
  private long steps;

  IhtaFilter(Workspace workspace, Block dictionary, CodeCost goal, int tile, Settings settings) {
    this.settings = settings;
    vectors = workspace.kernels(VectorKernels.class);
    signals = workspace.block(dictionary.rows(), tile);
    model = new Factorisation(workspace, signals, dictionary, goal);
    thresholding = new Thresholding(model);
  }

  @Override
  public Status apply(Block patches) {
    Block used = signals.columnRange(0, patches.columns());
    vectors.fill(0, signals);
    vectors.copy(patches, used);
    model.clearCodes();
    Driver driver = new Driver(patches.backend(), settings);
    Status status = driver.run("ihta", this, settings.tolerance().orElse(TOLERANCE), STEP_LIMIT);
    model.synthesise(signals);
    vectors.copy(used, patches);
    steps = Math.max(steps, driver.iterations());
    return status;
  }

  @Override
  public long steps() {
    return steps;
  }

  @Override
  public List<String> measures() {
    return List.of("change");
  }

  @Override
  public void step(double[] measures) {
    measures[0] = thresholding.proxLinear().relative();
  }
}
