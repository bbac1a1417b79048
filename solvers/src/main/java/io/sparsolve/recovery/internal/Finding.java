package io.sparsolve.recovery.internal;

import io.sparsolve.Status;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What a stage hands to the {@link Judge}.
 *
 * @param support the columns from which to look for a sparse fit
 * @param posterior the stage's own model, if it has one
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed once made.
record Finding(String method, Status status, int[] support, @Nullable Posterior posterior) {
  /** Takes as the support the entries whose mean is above their deviation and the noise's. */
  static Finding of(
      Task task,
      String method,
      Status status,
      double[] mean,
      double[] variance,
      double surprise,
      double noise) {
    Posterior posterior =
        new Posterior(method, mean, Posterior.spreadOf(task.sensing, variance), surprise, noise);
    if (!posterior.isFinite()) {
      return new Finding(method, status, new int[0], null);
    }
    double[] clarity = new double[mean.length];
    Groups groups = task.sensing.groups();
    double[] squares = groups.averaged(Arrays.stream(mean).map(v -> v * v).toArray());
    double[] doubts = groups.averaged(variance);
    for (int j = 0; j < mean.length; j++) {
      double ratio = squares[j] / Math.max(doubts[j], Math.max(noise, Double.MIN_NORMAL));
      clarity[j] = ratio > 1 ? ratio : 0;
    }
    int[] support = groups.strongest(SparseFit.ofDense(clarity), task.sensing.mostNonzeros());
    return new Finding(method, status, support, posterior);
  }

  Finding withoutPosterior() {
    return new Finding(method, status, support, null);
  }

  /** Returns the mean without its doubtful entries. Its residual is not known yet. */
  SparseFit clearPart() {
    double[] mean = posterior == null ? new double[0] : posterior.mean();
    return posterior == null
        ? SparseFit.EMPTY
        : new SparseFit(
            support, Arrays.stream(support).mapToDouble(j -> mean[j]).toArray(), Double.NaN);
  }
}
