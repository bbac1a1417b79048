package io.sparsolve.recovery.internal;

import io.sparsolve.Precision;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.DenseKernels;
import io.sparsolve.internal.kernel.FactorKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.internal.operator.Operator;
import io.sparsolve.recovery.internal.LeastSquares.InversePart;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Least squares by a Cholesky factor of the Gram matrix, updated as columns are appended. */
final class NormalEquations implements LeastSquares {
  /** Refinement wins back the digits that squaring the condition number loses. */
  private static final int MOST_REFINEMENTS = 6;

  private final Task task;
  private final Operator source;
  private final DenseKernels dense;
  private final FactorKernels factors;
  private final VectorKernels vectors;
  private final double pivotFloor;
  private Room room;
  private int size;

  /** Storage for up to {@code capacity} columns. */
  private final class Room {
    final Workspace workspace = task.workspace.scope();
    final Indices fetched;
    final Block panel;
    final Block gram;
    final Block factor;
    final Block kept;
    final Block x;
    final Block correction;
    final Block residual;

    Room(int capacity) {
      fetched = workspace.indices(capacity);
      panel = workspace.padded(source.rows(), capacity);
      gram = workspace.zeros(capacity, capacity);
      factor = workspace.zeros(capacity, capacity);
      kept = workspace.block(capacity, 1);
      x = workspace.zeros(capacity, 1);
      correction = workspace.block(capacity, 1);
      residual = workspace.copyOf(task.c);
    }
  }

  NormalEquations(Task task, Operator source, int capacity) {
    this.task = task;
    this.source = source;
    dense = task.workspace.kernels(DenseKernels.class);
    factors = task.workspace.kernels(FactorKernels.class);
    vectors = task.vectors;
    pivotFloor = task.workspace.precision() == Precision.F64 ? 1e-12 : 1e-5;
    room = new Room(capacity);
  }

  /** Adds columns of the source, with value 0. */
  void append(int... columns) {
    append(source, columns);
  }

  /** Adds columns of another operator, such as one that holds a copy of them. */
  void append(Operator from, int[] columns) {
    int old = size;
    int added = columns.length;
    extendGram(from, columns);
    vectors.copy(room.gram.view(0, size, old, added), room.factor.view(0, size, old, added));
    // R₁₂ = R₁₁⁻ᵀG₁₂,   R₂₂ = chol(G₂₂ − R₁₂ᵀR₁₂)
    Block r12 = room.factor.view(0, old, old, added);
    Block r22 = room.factor.view(old, added, old, added);
    factors.solveTransposed(room.factor.view(0, old, 0, old), r12);
    vectors.zip(VectorKernels.Binary.MULTIPLY, r12, room.kept.rowRange(0, old), r12);
    dense.gram(-1, r12, 1, r22);
    factors.cholesky(r22, pivotFloor, room.kept.rowRange(old, added));
    vectors.zip(
        VectorKernels.Binary.MULTIPLY, r12, room.kept.rowRange(old, added).transpose(), r12);
  }

  /** Adds columns without factorising, which {@link #keepOnly} must do before the next solve. */
  void extendGram(Operator from, int[] columns) {
    int added = columns.length;
    if (size + added > room.panel.columns()) {
      grow(Math.max(size + added, Math.min(2 * size, source.columns())));
    }
    Block old = room.panel.columnRange(0, size);
    Block fresh = room.panel.columnRange(size, added);
    room.fetched.range(0, added).write(columns);
    from.gatherColumns(room.fetched.range(0, added), fresh);
    dense.multiply(1, old.transpose(), fresh, 0, room.gram.view(0, size, size, added));
    dense.gram(1, fresh, 0, room.gram.view(size, added, size, added));
    size += added;
  }

  /** x += G⁻¹Pᵀr, which solves from any x, and r = c − Px. Returns the new ‖r‖. */
  double refine() {
    Block panel = room.panel.columnRange(0, size);
    Block correction = head(room.correction);
    dense.multiply(1, panel.transpose(), room.residual, 0, correction);
    vectors.zip(VectorKernels.Binary.MULTIPLY, correction, head(room.kept), correction);
    factors.solveTransposed(square(room.factor), correction);
    factors.solve(square(room.factor), correction);
    vectors.combine(1, head(room.x), 1, correction, head(room.x));
    vectors.copy(task.c, room.residual);
    dense.multiply(-1, panel, head(room.x), 1, room.residual);
    return task.norm(room.residual);
  }

  @Override
  public double[] solve() {
    double settled = Math.sqrt(task.workspace.precision().epsilon());
    for (int i = 0; i < MOST_REFINEMENTS; i++) {
      refine();
      // The next correction would be about this one's square.
      if (task.norm(head(room.correction)) <= settled * task.norm(head(room.x))) {
        break;
      }
    }
    return head(room.x).toArray();
  }

  double logDeterminant() {
    return 2 * Arrays.stream(square(room.factor).diagonal().toArray()).map(Math::log).sum();
  }

  /** Returns x, in the order in which the columns were added. */
  Block values() {
    return head(room.x);
  }

  @Override
  public Block residual() {
    return room.residual;
  }

  @Override
  public void keepOnly(boolean[] kept) {
    Block mask = head(room.kept);
    mask.write(IntStream.range(0, size).mapToDouble(i -> kept[i] ? 1 : 0).toArray());
    // A zeroed row and column has a zero pivot, so the factorisation drops it.
    vectors.zip(VectorKernels.Binary.MULTIPLY, square(room.gram), mask, square(room.factor));
    vectors.zip(
        VectorKernels.Binary.MULTIPLY, square(room.factor), mask.transpose(), square(room.factor));
    factors.cholesky(square(room.factor), pivotFloor, mask);
    vectors.fill(0, room.x);
    vectors.copy(task.c, room.residual);
  }

  @Override
  public List<InversePart> inverseGram() {
    try (Workspace scratch = room.workspace.scope()) {
      double[] identity = new double[Math.multiplyExact(size, size)];
      for (int i = 0; i < size; i++) {
        identity[i * size + i] = 1;
      }
      Block inverse = scratch.block(size, size);
      inverse.write(identity);
      factors.solveTransposed(square(room.factor), inverse);
      factors.solve(square(room.factor), inverse);
      return List.of(new InversePart(IntStream.range(0, size).toArray(), inverse.toArray()));
    }
  }

  @Override
  public void close() {
    room.workspace.close();
  }

  private void grow(int capacity) {
    Room larger = new Room(capacity);
    vectors.copy(room.panel.columnRange(0, size), larger.panel.columnRange(0, size));
    vectors.copy(square(room.gram), square(larger.gram));
    vectors.copy(square(room.factor), square(larger.factor));
    vectors.copy(head(room.kept), head(larger.kept));
    vectors.copy(head(room.x), head(larger.x));
    vectors.copy(room.residual, larger.residual);
    room.workspace.close();
    room = larger;
  }

  private Block head(Block vector) {
    return vector.rowRange(0, size);
  }

  private Block square(Block matrix) {
    return matrix.view(0, size, 0, size);
  }
}
