package io.sparsolve.recovery.internal;

import io.sparsolve.Status;
import io.sparsolve.internal.driver.Driver;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.ReductionKernels;
import io.sparsolve.internal.kernel.SelectionKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One right-hand side, with the few vectors and operations that every method needs. */
final class Task {
  final Workspace workspace;
  final Sensing sensing;
  final Goal goal;
  final Driver driver;
  final Block c;
  final VectorKernels vectors;
  final SelectionKernels selection;

  private final Block figures;
  private final Block figure;
  private final Indices positions;
  private final Block picked;
  private @Nullable Block correlation;
  private @Nullable Block lastResidual;
  private double @Nullable [] lastValues;

  /** {@code correlation} is Aᵀc, where the pass that measured the columns has already given it. */
  Task(Workspace workspace, Goal goal, Driver driver, Block c, @Nullable Block correlation) {
    this.workspace = workspace;
    this.goal = goal;
    this.driver = driver;
    this.c = c;
    this.correlation = correlation;
    sensing = goal.sensing();
    vectors = workspace.kernels(VectorKernels.class);
    selection = workspace.kernels(SelectionKernels.class);
    figures = workspace.block(3, 1);
    figure = figures.rowRange(0, 1);
    positions = workspace.indices(sensing.columns());
    picked = workspace.block(sensing.columns(), 1);
  }

  /** Returns Aᵀc, which must not be changed. */
  Block targetCorrelation() {
    if (correlation == null) {
      correlation = workspace.block(sensing.columns(), 1);
      sensing.operator().applyAdjoint(c, correlation);
    }
    return correlation;
  }

  boolean knowsCorrelation() {
    return correlation != null;
  }

  /** Writes Aᵀc as {@link #correlate} would. */
  void correlateTarget(Block g) {
    vectors.copy(targetCorrelation(), g);
    clipSigns(g);
  }

  /** g = Aᵀr, less the entries whose sign x may not take. */
  void correlate(Block r, Block g) {
    sensing.operator().applyAdjoint(r, g);
    clipSigns(g);
  }

  void clipSigns(Block x) {
    if (goal.nonNegative()) {
      vectors.map(VectorKernels.Unary.POSITIVE_PART, x, x);
    }
  }

  double norm(Block v) {
    return Math.sqrt(reduce(ReductionKernels.Reduction.SUM_SQUARES, v));
  }

  double squaredDistance(Block x, Block y) {
    workspace.kernels(ReductionKernels.class).change(x, y, figures);
    return figures.toArray()[0];
  }

  /** Says whether the caller ended a stage. A stage's own limit on its steps is no such end. */
  boolean wasStopped(Status status) {
    return status == Status.CANCELLED
        || status == Status.TIME_LIMIT
        || (status == Status.ITERATION_LIMIT && driver.settings().maxIterations().isPresent());
  }

  /** Returns the fit with its residual. */
  SparseFit measured(SparseFit fit) {
    return fit.withResidual(norm(residualOf(fit)));
  }

  /** Returns c − Ax, which holds until the next call. Asking again for the same x is free. */
  @SuppressWarnings("ReferenceEquality") // A fit's values are never changed.
  Block residualOf(SparseFit fit) {
    Block r = lastResidual == null ? workspace.block(sensing.rows(), 1) : lastResidual;
    lastResidual = r;
    if (fit.values() != lastValues) {
      try (Workspace scratch = workspace.scope()) {
        residual(fit, scratch.block(sensing.columns(), 1), r);
      }
      lastValues = fit.values();
    }
    return r;
  }

  double largestMagnitude(Block v) {
    return reduce(ReductionKernels.Reduction.MAX_ABS, v);
  }

  /** Downloads the non-zeros of a vector. */
  SparseFit download(Block x, double residual) {
    int count = selection.support(x, positions.range(0, x.rows()));
    return entriesAt(x, positions.range(0, count), residual);
  }

  /**
   * Downloads the {@code count} largest magnitudes of a vector, by whole groups, less any zeros.
   */
  SparseFit largest(Block x, int count) {
    if (!sensing.groups().isNone()) {
      double[] all = x.toArray();
      int[] strongest = sensing.groups().strongest(SparseFit.ofDense(all), count);
      return new SparseFit(
          strongest, Arrays.stream(strongest).mapToDouble(j -> all[j]).toArray(), Double.NaN);
    }
    Indices chosen = positions.range(0, Math.min(count, x.rows()));
    selection.largest(x, chosen);
    return entriesAt(x, chosen, Double.NaN);
  }

  /** Sets the listed entries of a vector. */
  void put(int[] entries, double[] values, Block x) {
    Indices at = positions.range(0, entries.length);
    Block staged = picked.rowRange(0, entries.length);
    at.write(entries);
    staged.write(values);
    selection.scatterRows(staged, at, x);
  }

  /** Writes c − Ax and returns its norm. {@code x} is scratch. */
  double residual(SparseFit fit, Block x, Block r) {
    vectors.fill(0, x);
    put(fit.support(), fit.values(), x);
    sensing.operator().applySparse(x, r);
    vectors.combine(1, c, -1, r, r);
    return norm(r);
  }

  private SparseFit entriesAt(Block x, Indices at, double residual) {
    Block values = picked.rowRange(0, at.length());
    selection.gatherRows(x, at, values);
    return SparseFit.of(at.toArray(), values.toArray(), residual);
  }

  private double reduce(ReductionKernels.Reduction reduction, Block v) {
    workspace.kernels(ReductionKernels.class).reduce(reduction, v, figure);
    return figure.scalar();
  }
}
