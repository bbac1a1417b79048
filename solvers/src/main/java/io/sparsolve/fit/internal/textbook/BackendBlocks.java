package io.sparsolve.fit.internal.textbook;

import io.sparsolve.coordinate.internal.Partition;
import io.sparsolve.fit.internal.objective.Design;
import io.sparsolve.fit.internal.objective.Vectors;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.FitKernels;
import io.sparsolve.internal.kernel.ReductionKernels;
import io.sparsolve.internal.kernel.SelectionKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import java.util.Arrays;

/** Steps on blocks of features, on the backend. A sparse block costs only its non-zeros. */
final class BackendBlocks implements FeatureBlocks {
  private static final int POWER_STEPS = 12;

  private final SteppedModel model;
  private final FitKernels kernels;
  private final VectorKernels vectors;
  private final ReductionKernels reductions;
  private final SelectionKernels selection;
  private final Slabs slabs;
  private final Partition partition;
  private final ProximalStep proximal;
  private final double[] rates;
  private final double[] steps;
  private final Indices features;
  private final Block targets;
  private final Block products;
  private final Block intercept;
  private final Block rowBuffers;
  private final Block blockBuffers;
  private final Block lengths;
  private int last;

  BackendBlocks(SteppedModel model, int size) {
    this.model = model;
    Design design = model.design();
    Workspace workspace = design.workspace();
    int n = design.rows();
    kernels = workspace.kernels(FitKernels.class);
    vectors = workspace.kernels(VectorKernels.class);
    reductions = workspace.kernels(ReductionKernels.class);
    selection = workspace.kernels(SelectionKernels.class);
    slabs =
        design.isSparse()
            ? new SparseSlabs(workspace, model.hostColumns(), size)
            : DenseSlabs.ofFeatures(model, size);
    partition = slabs.partition();
    double[] metric = model.metric();
    rates =
        Arrays.stream(slabs.squaredNorms(workspace, metric, Vectors.filled(n, 1), POWER_STEPS))
            .map(norm -> norm > 0 ? n / (model.curvature() * norm) : 0)
            .toArray();
    steps = new double[metric.length];
    Arrays.setAll(steps, j -> metric[j] * rates[j / partition.size()]);
    proximal = new ProximalStep(model, metric, Vectors.filled(metric.length, 1), partition.size());
    features = workspace.indices(Vectors.range(metric.length));
    targets = workspace.vector(model.targets());
    products = workspace.zeros(n, 1);
    intercept = workspace.filled(1, 1, model.firstIntercept());
    rowBuffers = workspace.block(n, 3);
    blockBuffers = workspace.block(partition.size(), 2);
    lengths = workspace.block(partition.count() + (design.isCentred() ? 1 : 0), 1);
  }

  @Override
  public int blocks() {
    return lengths.rows();
  }

  @Override
  public void step(int block) {
    last = block;
    Block move = propose(block);
    if (block == partition.count()) {
      vectors.combine(1, intercept, 1, move, intercept);
      return;
    }
    // Xw += (this block of X)·move, in the rows that it touches
    Indices rows = slabs.select(block);
    Block change = rowBuffer(2, rows);
    proximal.accept(features.range(partition.first(block), move.rows()));
    slabs.applyAdjoint(move, change);
    vectors.combine(1, rowBuffer(0, rows), 1, change, change);
    selection.scatterRows(change, rows, products);
  }

  @Override
  public double lastLength() {
    return lengths.row(last).scalar();
  }

  @Override
  public void lengths(double[] out) {
    for (int block = 0; block < out.length; block++) {
      var _ = propose(block);
    }
    System.arraycopy(lengths.toArray(), 0, out, 0, out.length);
  }

  @Override
  public void refresh(double[] exact) {
    products.write(exact);
  }

  @Override
  public double[] coefficients() {
    return proximal.coefficients();
  }

  @Override
  public double[] steps() {
    return steps;
  }

  /** Returns the move of u⁺ = prox(u − ∇f/β) in one block, and writes its length. */
  private Block propose(int block) {
    if (block == partition.count()) {
      return proposeIntercept();
    }
    Indices rows = slabs.select(block);
    Indices own = features.range(partition.first(block), partition.size(block));
    Block gradient = blockBuffers.view(0, own.length(), 0, 1);
    Block move = blockBuffers.view(0, own.length(), 1, 1);
    selection.gatherRows(products, rows, rowBuffer(0, rows));
    selection.gatherRows(targets, rows, rowBuffer(1, rows));
    derivatives(rowBuffer(0, rows), rowBuffer(1, rows), rowBuffer(2, rows));
    slabs.apply(rowBuffer(2, rows), gradient);
    Block current = proximal.gather(own);
    vectors.combine(1, proximal.propose(own, gradient, rates[block]), -1, current, move);
    vectors.zip(VectorKernels.Binary.DIVIDE, move, proximal.steps(own), gradient);
    reductions.dots(move, gradient, lengths.row(block));
    return move;
  }

  private Block proposeIntercept() {
    Block slope = blockBuffers.view(0, 1, 0, 1);
    Block move = blockBuffers.view(0, 1, 1, 1);
    Block length = lengths.row(partition.count());
    derivatives(products, targets, rowBuffers.column(2));
    reductions.reduce(ReductionKernels.Reduction.SUM, rowBuffers.column(2), slope);
    vectors.scale(-1 / model.curvature(), slope, move);
    reductions.dots(move, slope, length);
    vectors.scale(-1, length, length);
    return move;
  }

  private void derivatives(Block scores, Block y, Block out) {
    kernels.derivatives(model.loss(), scores, intercept, y, null, 1.0 / products.rows(), out);
  }

  private Block rowBuffer(int column, Indices rows) {
    return rowBuffers.view(0, rows.length(), column, 1);
  }
}
