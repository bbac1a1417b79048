package io.sparsolve.workload.internal;

import io.sparsolve.HostMatrix;
import io.sparsolve.MatrixData;
import io.sparsolve.fit.FitOptions;
import io.sparsolve.fit.PathOptions;
import io.sparsolve.image.Image;
import io.sparsolve.internal.engine.Workload;
import io.sparsolve.recovery.RecoveryMethod;
import io.sparsolve.recovery.RecoveryOptions;
import io.sparsolve.recovery.Sensor;
import org.jspecify.annotations.Nullable;

/**
 * The work that each solver usually does on its backend, to within a small factor. What it does on
 * the host costs the same on every backend, and is left out.
 */
public final class Workloads {
  /** The passes of a method that has its answer after a few rounds. */
  private static final double FEW = 10;

  /** The passes of a first-order method. */
  private static final double MANY = 500;

  private static final double LEARNING_STEPS = 50;

  /** Coding a patch of 8×8 pixels in 256 atoms, with its share of the learning. */
  private static final double FLOPS_PER_SAMPLE = 2e5;

  private Workloads() {}

  /** The default method is taken to be easy. It tells the backend when it is not. */
  public static Workload recovery(MatrixData a, int rightHandSides, RecoveryOptions options) {
    boolean easy =
        options.method() == RecoveryMethod.AUTO || options.method() == RecoveryMethod.F_LADMP;
    return Workload.passesOver(a, (easy ? FEW : MANY) * rightHandSides);
  }

  /** A transform or a blur makes some thousands of passes over arrays of the size of c. */
  public static Workload recovery(Sensor sensor, HostMatrix c, RecoveryOptions options) {
    return sensor instanceof Sensor.Stored stored
        ? recovery(stored.real(), c.columns() * (stored.imaginary() == null ? 1 : 4), options)
        : Workload.passesOver(c, 3000);
  }

  public static Workload fit(MatrixData x, FitOptions options, @Nullable PathOptions path) {
    double passes =
        switch (options.method()) {
          case WORKING_SET, SAA -> FEW;
          case GRADIENT -> MANY;
          // The steps of the others are too small to repay their launches.
          default -> 0;
        };
    // A warm start needs only a pass or two to confirm its working set.
    double fits = path == null ? 1 : 1 + 0.2 * path.length() * (1 + path.folds());
    return Workload.passesOver(x, passes * fits);
  }

  public static Workload learning(HostMatrix signals, int atoms) {
    double product = 2.0 * signals.rows() * signals.columns() * atoms;
    // A step writes and reads the correlations of every signal with every atom.
    double passes = 4 + 2.0 * atoms / Math.max(signals.rows(), 1);
    return new Workload(
        Workload.bytesOf(signals), LEARNING_STEPS * passes, LEARNING_STEPS * 2 * product);
  }

  /** The backend holds the image, the sums of its patches, and their counts. */
  public static Workload restoration(Image image) {
    HostMatrix samples = image.samples();
    double flops = FLOPS_PER_SAMPLE * samples.rows() * samples.columns() * image.channels();
    return new Workload(3 * Workload.bytesOf(samples), MANY, flops);
  }

  /** Gossip holds its features dense, and a few blocks with a column for each agent. */
  public static Workload gossip(MatrixData features, int agents) {
    long entries = features.columns() * (features.rows() + 8L * agents);
    return new Workload(Double.BYTES * entries, 4 * MANY, 0);
  }

  /** The driver of a cluster works on the columns that it has gathered. */
  public static Workload clusterDriver(long bytes) {
    return new Workload(bytes, MANY / 5, 0);
  }

  /** For the exact methods. The sampled ones run on the host. */
  public static Workload decisions(long transitions) {
    return new Workload((Double.BYTES + Integer.BYTES) * transitions, MANY / 5, 0);
  }
}
