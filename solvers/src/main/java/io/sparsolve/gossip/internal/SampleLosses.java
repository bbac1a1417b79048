package io.sparsolve.gossip.internal;

import io.sparsolve.HostMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.AgentKernels;
import io.sparsolve.internal.loss.RowLoss;
import io.sparsolve.internal.loss.SquaredLoss;
import io.sparsolve.internal.numerics.PowerIteration;
import java.util.Arrays;
import java.util.SplittableRandom;

/** The losses of a linear model on private rows: fᵢ = (n/N)·Σ loss over agent i's share of N. */
final class SampleLosses implements LocalLosses {
  /**
   * From a random start, these bring the estimate within about a fifth of the largest eigenvalue.
   */
  private static final int POWER_STEPS = 20;

  /** Power iteration errs low. The methods tolerate a third; this covers the usual error. */
  private static final double MARGIN = 1.05;

  private static final int UPLOADED_ENTRIES = 1 << 16;

  private final Workspace workspace;
  private final AgentKernels kernels;
  private final RowLoss loss;
  private final AgentKernels.LocalData samples;
  private final int agents;
  private final double weight;
  private final long seed;
  private double localCurvature = Double.NaN;
  private double meanCurvature = Double.NaN;
  private long setupProducts;

  SampleLosses(
      Workspace workspace,
      Rows rows,
      HostMatrix features,
      AgentUnits coordinates,
      int agents,
      long seed) {
    this.workspace = workspace;
    this.agents = agents;
    this.seed = seed;
    kernels = workspace.kernels(AgentKernels.class);
    loss = rows.loss;
    int count = rows.targets.length;
    weight = (double) agents / count;

    int[] owners = rows.owners(agents);
    int[] starts = new int[agents + 1];
    for (int owner : owners) {
      starts[owner + 1]++;
    }
    for (int agent = 0; agent < agents; agent++) {
      starts[agent + 1] += starts[agent];
    }
    int[] next = starts.clone();
    int[] sortedOwners = new int[count];
    double[] targets = new double[count];
    int[] sortedRows = new int[count];
    for (int row = 0; row < count; row++) {
      int place = next[owners[row]]++;
      sortedOwners[place] = owners[row];
      targets[place] = coordinates.target(rows.targets[row]);
      sortedRows[place] = row;
    }
    samples =
        new AgentKernels.LocalData(
            upload(workspace, features, coordinates, sortedRows),
            workspace.vector(targets),
            workspace.indices(starts),
            workspace.indices(sortedOwners),
            workspace.block(count, 1));
  }

  @Override
  public void gradients(Block x, Block out) {
    kernels.gradients(loss, weight, samples, x, out);
  }

  @Override
  public void values(Block x, Block out) {
    kernels.losses(loss, weight, samples, x, out);
  }

  @Override
  public double localCurvature() {
    if (Double.isNaN(localCurvature)) {
      localCurvature = largestCurvature(/* ofMean= */ false);
    }
    return localCurvature;
  }

  @Override
  public double meanCurvature() {
    if (Double.isNaN(meanCurvature)) {
      meanCurvature = agents == 1 ? localCurvature() : largestCurvature(/* ofMean= */ true);
    }
    return meanCurvature;
  }

  @Override
  public long setupProducts() {
    return setupProducts;
  }

  @Override
  public boolean startAtZero() {
    return true;
  }

  /** A row on the wrong side would cost by itself at least what a score of 0 does. */
  @Override
  public boolean separates(double meanLoss) {
    return loss.margin(0, 1) == 0 && meanLoss * samples.targets().rows() < 0.99 * loss.value(0, 1);
  }

  /** Makes a column of each listed row, a few at a time, so that the host needs no second copy. */
  private static Block upload(
      Workspace workspace, HostMatrix features, AgentUnits coordinates, int[] rows) {
    int dimension = coordinates.dimension();
    Block samples = workspace.block(dimension, rows.length);
    int batch = Math.ceilDiv(UPLOADED_ENTRIES, dimension);
    for (int first = 0; first < rows.length; first += batch) {
      int count = Math.min(batch, rows.length - first);
      double[] entries = new double[count * dimension];
      for (int j = 0; j < dimension; j++) {
        for (int k = 0; k < count; k++) {
          entries[k * dimension + j] = coordinates.feature(features, rows[first + k], j);
        }
      }
      samples.columnRange(first, count).write(entries);
    }
    return samples;
  }

  /** Runs power iteration on each agent's Gram matrix at once, or on the mean of them. */
  private double largestCurvature(boolean ofMean) {
    try (Workspace scratch = workspace.scope()) {
      Census census = new Census(scratch, agents);
      int dimension = samples.features().rows();
      AgentKernels.LocalData noTargets =
          new AgentKernels.LocalData(
              samples.features(),
              scratch.zeros(samples.targets().rows(), 1),
              samples.starts(),
              samples.owners(),
              samples.scratch());
      Block direction = scratch.block(dimension, 1);
      direction.write(new SplittableRandom(seed).doubles(dimension, -1, 1).toArray());
      Block x = scratch.block(dimension, agents);
      Block image = scratch.block(dimension, agents);
      Block lengths = scratch.block(1, agents);
      census.broadcast(direction, image);
      Runnable product =
          () -> {
            kernels.gradients(new SquaredLoss(), weight, noTargets, x, image);
            if (ofMean) {
              census.mean(image, direction);
              census.broadcast(direction, image);
            }
          };
      PowerIteration.run(scratch, POWER_STEPS, product, x, image, lengths);
      setupProducts += POWER_STEPS;
      double largest = Arrays.stream(lengths.toArray()).max().orElseThrow();
      if (!Double.isFinite(largest)) {
        throw new InvalidInputException("the features are too large to square; rescale them");
      }
      return largest > 0 ? MARGIN * loss.curvatureBound() * largest : 1;
    }
  }
}
