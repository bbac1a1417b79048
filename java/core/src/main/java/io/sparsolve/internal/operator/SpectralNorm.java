package io.sparsolve.internal.operator;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Replay;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.numerics.PowerIteration;
import java.util.SplittableRandom;

/** Estimates ‖A‖ by power iteration. The estimate is never too high, so callers add a margin. */
public final class SpectralNorm {
  private static final int STEPS_PER_CHECK = 5;
  private static final int MOST_CHECKS = 40;

  private SpectralNorm() {}

  /** Iterates until a few more steps gain less than {@code slack}, relative. */
  public static double estimate(Workspace parent, Operator a, double slack) {
    try (Workspace workspace = parent.scope()) {
      Block x = workspace.block(a.columns(), 1);
      Block y = workspace.block(a.rows(), 1);
      Block image = workspace.block(a.columns(), 1);
      Block square = workspace.block(1, 1);
      image.write(new SplittableRandom(a.columns()).doubles(a.columns(), -1, 1).toArray());
      Runnable product =
          () -> {
            a.apply(x, y);
            a.applyAdjoint(y, image);
          };
      Runnable calls =
          () -> PowerIteration.run(workspace, STEPS_PER_CHECK, product, x, image, square);
      Replay steps = a.isRecordable() ? workspace.record(calls) : calls::run;
      double estimate = 0;
      for (int check = 0; check < MOST_CHECKS; check++) {
        steps.run();
        double previous = estimate;
        estimate = Math.sqrt(Math.max(0, square.scalar()));
        if (!(estimate > previous * (1 + slack))) {
          break;
        }
      }
      return estimate;
    }
  }
}
