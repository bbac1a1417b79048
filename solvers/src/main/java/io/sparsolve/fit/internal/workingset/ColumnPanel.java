package io.sparsolve.fit.internal.workingset;

import io.sparsolve.fit.internal.objective.Design;
import io.sparsolve.fit.internal.objective.Vectors;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.DenseKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Centred, scaled columns on the backend, and the products that their Hessians are made of. */
public final class ColumnPanel implements AutoCloseable {
  /** Columns that one matrix product handles. */
  static final int STRIP = 128;

  private final Design design;
  private final Workspace workspace;
  private final DenseKernels dense;
  private final VectorKernels vectors;
  private final Block ones;
  private final Block rowVector;
  private final Block weights;
  private Workspace sized;
  private Block columns;
  private Block slotVectors;
  private Block weighted;
  private Block corner;
  private double[] offsets = new double[0];
  private double totalWeight;
  private boolean uniform;
  private int size;

  public ColumnPanel(Design design) {
    this.design = design;
    workspace = design.workspace().scope();
    dense = workspace.kernels(DenseKernels.class);
    vectors = workspace.kernels(VectorKernels.class);
    ones = workspace.filled(design.rows(), 1, 1);
    rowVector = workspace.block(design.rows(), 1);
    weights = workspace.block(design.rows(), 1);
    sized = workspace.scope();
    columns = sized.block(design.rows(), 0);
    slotVectors = columns;
    weighted = columns;
    corner = columns;
  }

  int size() {
    return size;
  }

  public double offset(int slot) {
    return offsets[slot];
  }

  void keep(int[] kept) {
    for (int k = 0; k < kept.length; k++) {
      if (kept[k] != k) {
        vectors.copy(columns.column(kept[k]), columns.column(k));
      }
    }
    offsets = Vectors.pick(offsets, kept);
    size = kept.length;
  }

  public void add(int[] features) {
    int count = features.length;
    reserve(size + count);
    Block added = columns.columnRange(size, count);
    Block figures = slotVectors.view(0, count, 0, 1);
    try (Workspace scratch = workspace.scope()) {
      design.operator().gatherColumns(scratch.indices(features), added);
    }
    double[] factors = Vectors.pick(design.inverseScales(), features);
    offsets = Arrays.copyOf(offsets, size + count);
    if (design.isCentred()) {
      design.removeMeans(added, ones, figures, slotVectors.view(0, count, 1, 1));
      double[] means = figures.toArray();
      for (int k = 0; k < count; k++) {
        offsets[size + k] = means[k] * factors[k];
      }
    }
    if (Arrays.stream(factors).anyMatch(factor -> factor != 1)) {
      figures.write(factors);
      vectors.zip(VectorKernels.Binary.MULTIPLY, added, figures.transpose(), added);
    }
    size += count;
  }

  void weigh(double[] curvatures) {
    weights.write(curvatures);
    totalWeight = Vectors.sum(curvatures, curvatures.length);
    uniform = true;
    for (int i = 1; uniform && i < curvatures.length; i++) {
      uniform = curvatures[i] == curvatures[0];
    }
  }

  /** Returns Su. */
  public double[] products(double[] u) {
    rowVector(0, u, 0, rowVector);
    return rowVector.toArray();
  }

  /** Returns Sᵀr. */
  public double[] gradient(double[] r) {
    rowVector.write(r);
    return adjoint(0, size, rowVector);
  }

  /** out = beta·out + the columns from {@code first} on, times u. */
  void rowVector(int first, double[] u, double beta, Block out) {
    Block entries = slotVectors.view(0, u.length, 0, 1);
    entries.write(u);
    dense.multiply(1, columns.columnRange(first, u.length), entries, beta, out);
  }

  /** Returns a range of Sᵀ(h⊙z). */
  double[] weightedAdjoint(int first, int count, Block z) {
    vectors.zip(VectorKernels.Binary.MULTIPLY, z, weights, rowVector);
    return adjoint(first, count, rowVector);
  }

  /**
   * Returns the Hessian's entries in a strip of columns, from row {@code top} down to the last of
   * the strip, column after column.
   */
  double[] hessian(int top, int first, int count) {
    int height = first + count - top;
    Block strip = columns.columnRange(first, count);
    if (!uniform) {
      Block scaled = weighted.columnRange(0, count);
      vectors.zip(VectorKernels.Binary.MULTIPLY, strip, weights, scaled);
      strip = scaled;
    }
    Block product = corner.reshape(height, count);
    double factor = uniform ? totalWeight / design.rows() : 1;
    dense.multiply(factor, columns.columnRange(top, height).transpose(), strip, 0, product);
    return product.toArray();
  }

  /** Returns S, or Sᵀ, times each of several vectors, in one pass over S. */
  public List<double[]> times(List<double[]> inputs, boolean transposed) {
    Block s = transposed ? columns.columnRange(0, size).transpose() : columns.columnRange(0, size);
    try (Workspace scratch = workspace.scope()) {
      Block in = scratch.block(s.columns(), inputs.size());
      Block out = scratch.block(s.rows(), inputs.size());
      for (int k = 0; k < inputs.size(); k++) {
        in.column(k).write(inputs.get(k));
      }
      dense.multiply(1, s, in, 0, out);
      return IntStream.range(0, inputs.size()).mapToObj(k -> out.column(k).toArray()).toList();
    }
  }

  /** Returns the upper triangle of SSᵀ, column after column. */
  public double[] rowGram() {
    try (Workspace scratch = workspace.scope()) {
      Block gram = scratch.zeros(design.rows(), design.rows());
      dense.gram(1, columns.columnRange(0, size).transpose(), 0, gram);
      return gram.toArray();
    }
  }

  Block newRowVector() {
    return workspace.block(design.rows(), 1);
  }

  void clear(Block vector) {
    vectors.fill(0, vector);
  }

  @Override
  public void close() {
    workspace.close();
  }

  private double[] adjoint(int first, int count, Block r) {
    Block out = slotVectors.view(0, count, 0, 1);
    dense.multiply(1, columns.columnRange(first, count).transpose(), r, 0, out);
    return out.toArray();
  }

  private void reserve(int slots) {
    if (slots <= columns.columns()) {
      return;
    }
    // Doubling keeps allocations few, but tall columns are too dear to hold many spare ones.
    int spare = Math.min(Math.max(slots, 4 * STRIP), (1 << 24) / design.rows() + slots / 4);
    int capacity = Math.min(design.columns(), slots + spare);
    Workspace larger = workspace.scope();
    Block moved = larger.block(design.rows(), capacity);
    vectors.copy(columns.columnRange(0, size), moved.columnRange(0, size));
    sized.close();
    sized = larger;
    columns = moved;
    slotVectors = larger.block(capacity, 2);
    weighted = larger.block(design.rows(), Math.min(capacity, STRIP));
    corner = larger.block(capacity, Math.min(capacity, STRIP));
  }
}
