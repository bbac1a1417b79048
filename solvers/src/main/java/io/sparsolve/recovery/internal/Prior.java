package io.sparsolve.recovery.internal;

import static io.sparsolve.internal.kernel.PriorKernels.FIGURES;
import static io.sparsolve.internal.kernel.PriorKernels.PARTS;

import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.PriorKernels;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What message passing learns of the entries of x: a spike at zero and a few Gaussians, refitted by
 * one step of expectation maximisation whenever it is used. Each column of x has its own.
 */
final class Prior {
  /** Twice the number of parameters that this has beyond a spike and one Gaussian. */
  static final double PENALTY = 4 * (PARTS - 2);

  /**
   * At the start, each Gaussian has this many times the variance of the last, and half the weight.
   */
  private static final double SPACING = 6;

  /** No part dies out, so that an entry which turns up late still has one to join. */
  private static final double LEAST_COUNT = 1e-3;

  private final PriorKernels kernels;
  private final boolean nonNegative;
  private final PriorKernels.@Nullable Grouping grouping;
  private final Block widths;
  private final Block parameters;
  private final Block sums;
  private final int dead;
  private final double[] mixture;
  private double[] figures = {};

  /**
   * Starts from a guess for a unit c.
   *
   * @param widths see {@link Widths}; entries whose width is 0 stay 0
   */
  Prior(Workspace workspace, Goal goal, double[] widths, int columns) {
    this(workspace, goal, widths, columns, goal.sensing().groups());
  }

  /** As above, for unknowns that are grouped in a way of their own. */
  Prior(Workspace workspace, Goal goal, double[] widths, int columns, Groups groups) {
    int rows = goal.sensing().rows();
    grouping =
        groups.isNone()
            ? null
            : new PriorKernels.Grouping(
                workspace.indices(groups.starts),
                workspace.indices(groups.members),
                workspace.vector(
                    Arrays.stream(groups.rarities())
                        .map(v -> Math.max(v, Groups.CERTAIN))
                        .toArray()));
    kernels = workspace.kernels(PriorKernels.class);
    nonNegative = goal.nonNegative();
    this.widths = workspace.vector(widths);
    parameters = workspace.block(2 * PARTS, columns);
    sums = workspace.block(FIGURES, columns);
    int live = SparseFit.nonzeros(widths).length;
    dead = widths.length - live;
    mixture = new double[2 * PARTS * columns];
    mixture[0] = 1;
    double share = Math.min(1, (double) rows / live) / 4;
    for (int k = 1; k < PARTS; k++) {
      mixture[k] = share / (1 << k);
      mixture[PARTS + k] = Math.pow(SPACING, k);
      mixture[0] -= mixture[k];
    }
    double power = variance() * Arrays.stream(widths).sum();
    for (int k = 1; k < PARTS; k++) {
      mixture[PARTS + k] /= power;
    }
    for (int j = 1; j < columns; j++) {
      System.arraycopy(mixture, 0, mixture, 2 * PARTS * j, 2 * PARTS);
    }
  }

  /** Writes the mean and variance of x given r = x + noise of variance τ, and learns from them. */
  void denoise(Block r, Block tau, Block mean, Block variance) {
    parameters.write(mixture);
    kernels.denoise(r, tau, widths, parameters, grouping, nonNegative, mean, variance, sums);
    figures = sums.toArray();
    for (int j = 0; j < r.columns(); j++) {
      learn(2 * PARTS * j, FIGURES * j, r.rows() - dead);
    }
  }

  private void learn(int at, int from, int live) {
    for (int k = 0; k < PARTS; k++) {
      double count = figures[from + k] - dead * mixture[at + k];
      if (count > LEAST_COUNT) {
        mixture[at + PARTS + k] = figures[from + PARTS + k] / count;
      }
      mixture[at + k] = Math.max(count, LEAST_COUNT) / live;
    }
  }

  /** Returns the sum of a column's last posterior variances. */
  double uncertainty(int column) {
    return figures[FIGURES * column + PriorKernels.VARIANCE];
  }

  /** Returns Σ ln(√(2πτ)·p(r)) over a column's last observations. */
  double logEvidence(int column) {
    return figures[FIGURES * column + PriorKernels.EVIDENCE];
  }

  /** Returns E[x²] for an entry of width 1 in the first column. */
  double variance() {
    return IntStream.range(0, PARTS).mapToDouble(k -> mixture[k] * mixture[PARTS + k]).sum();
  }

  /** Returns the variance of the first column's widest part. */
  double widest() {
    return Arrays.stream(mixture, PARTS, 2 * PARTS).max().orElseThrow();
  }
}
