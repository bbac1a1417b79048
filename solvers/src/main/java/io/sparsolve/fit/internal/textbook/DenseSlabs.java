package io.sparsolve.fit.internal.textbook;

import io.sparsolve.coordinate.internal.Partition;
import io.sparsolve.fit.internal.objective.Design;
import io.sparsolve.fit.internal.objective.StoredRows;
import io.sparsolve.fit.internal.objective.Vectors;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.DenseKernels;
import io.sparsolve.internal.kernel.SelectionKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import java.util.function.BiConsumer;

/** Slabs of dense features. The selected one is gathered, centred and scaled in a small buffer. */
final class DenseSlabs implements Slabs {
  private final Partition partition;
  private final DenseKernels dense;
  private final VectorKernels vectors;
  private final BiConsumer<Indices, Block> gather;
  private final boolean ofFeatures;
  private final Indices order;
  private final Indices everything;
  private final Block offsets;
  private final Block factors;
  private final Block buffer;

  /** The transpose of the selected slab. */
  private Block selected;

  private int selectedSlab = -1;

  private DenseSlabs(
      SteppedModel model,
      int[] order,
      int size,
      boolean ofFeatures,
      BiConsumer<Indices, Block> gather) {
    Design design = model.design();
    Workspace workspace = design.workspace();
    int width = ofFeatures ? design.rows() : design.columns();
    this.gather = gather;
    this.ofFeatures = ofFeatures;
    this.order = workspace.indices(order);
    partition = new Partition(order.length, size);
    dense = workspace.kernels(DenseKernels.class);
    vectors = workspace.kernels(VectorKernels.class);
    everything = workspace.indices(Vectors.range(width));
    offsets = workspace.vector(model.offsets());
    factors = workspace.vector(design.inverseScales());
    buffer = workspace.block(width, partition.size());
    selected = buffer;
  }

  static Slabs ofFeatures(SteppedModel model, int size) {
    Design design = model.design();
    return new DenseSlabs(
        model, Vectors.range(design.columns()), size, true, design.operator()::gatherColumns);
  }

  static Slabs ofSamples(SteppedModel model, int[] order, int size) {
    Block transpose = StoredRows.dense(model.design()).transpose();
    SelectionKernels selection = model.design().workspace().kernels(SelectionKernels.class);
    return new DenseSlabs(
        model, order, size, false, (rows, out) -> selection.gatherColumns(transpose, rows, out));
  }

  @Override
  public Partition partition() {
    return partition;
  }

  @Override
  public int widest() {
    return everything.length();
  }

  @Override
  public Indices select(int slab) {
    if (slab != selectedSlab) {
      selectedSlab = slab;
      selected = buffer.columnRange(0, partition.size(slab));
      gather.accept(order.range(partition.first(slab), selected.columns()), selected);
      vectors.zip(VectorKernels.Binary.SUBTRACT, selected, alongFeatures(offsets), selected);
      vectors.zip(VectorKernels.Binary.MULTIPLY, selected, alongFeatures(factors), selected);
    }
    return everything;
  }

  @Override
  public void apply(Block x, Block out) {
    dense.multiply(1, selected.transpose(), x, 0, out);
  }

  @Override
  public void applyAdjoint(Block y, Block out) {
    dense.multiply(1, selected, y, 0, out);
  }

  private Block alongFeatures(Block figures) {
    return ofFeatures
        ? figures.rowRange(partition.first(selectedSlab), selected.columns()).transpose()
        : figures;
  }
}
