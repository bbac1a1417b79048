package io.sparsolve.fit.internal.textbook;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.coordinate.internal.Partition;
import io.sparsolve.coordinate.internal.Shuffle;
import io.sparsolve.fit.internal.objective.Design;
import io.sparsolve.fit.internal.objective.Vectors;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.FitKernels;
import io.sparsolve.internal.kernel.ReductionKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.internal.operator.SparseRows;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Steps on mini-batches, on the backend. Nothing is downloaded within an epoch. */
final class BackendBatches implements Terms {
  private final SteppedModel model;
  private final FitKernels kernels;
  private final VectorKernels vectors;
  private final ReductionKernels reductions;
  private final Slabs slabs;
  private final Partition partition;
  private final ProximalStep proximal;
  private final int[] order;
  private final double[] unitSteps;

  /** What a row counts for in its batch, so that the batches' mean is the rows' mean. */
  private final double share;

  private final double lipschitz;
  private final Block targets;
  private final Block anchors;
  private final Block intercept;
  private final Block interceptSlope;
  private final Block scores;
  private final Block gradients;

  /** {@code order} lists the rows as the slabs have them. */
  BackendBatches(SteppedModel model, Slabs slabs, int[] order, double[] metric) {
    this(model, slabs, order, metric, Vectors.filled(metric.length, 1));
  }

  private BackendBatches(
      SteppedModel model, Slabs slabs, int[] order, double[] metric, double[] spreads) {
    this.model = model;
    this.slabs = slabs;
    this.order = order;
    Workspace workspace = model.design().workspace();
    kernels = workspace.kernels(FitKernels.class);
    vectors = workspace.kernels(VectorKernels.class);
    reductions = workspace.kernels(ReductionKernels.class);
    partition = slabs.partition();
    proximal = new ProximalStep(model, metric, spreads, slabs.widest());
    unitSteps =
        IntStream.range(0, metric.length).mapToDouble(j -> metric[j] * spreads[j]).toArray();
    share = (double) partition.count() / order.length;
    int powerSteps = partition.count() == 1 ? 20 : 6;
    double[] norms =
        slabs.squaredNorms(workspace, Vectors.filled(order.length, 1), metric, powerSteps);
    double ones = model.design().isCentred() ? partition.size() : 0;
    lipschitz = model.curvature() * share * (Arrays.stream(norms).max().orElse(0) + ones);
    targets = workspace.vector(Vectors.pick(model.targets(), order));
    anchors = workspace.zeros(order.length, 1);
    intercept = workspace.filled(1, 1, model.firstIntercept());
    interceptSlope = workspace.block(1, 1);
    scores = workspace.block(partition.size(), 1);
    gradients = workspace.block(slabs.widest(), 1);
  }

  /** Deals the rows into batches at random, once. */
  static Terms dealt(SteppedModel model, int size, SplittableRandom random) {
    Design design = model.design();
    int[] order = Shuffle.of(design.rows(), random);
    if (!design.isSparse()) {
      return new BackendBatches(
          model, DenseSlabs.ofSamples(model, order, size), order, model.metric());
    }
    HostSparseMatrix rows = SparseRows.pick(model.hostColumns().transpose(), order);
    SparseSlabs slabs = new SparseSlabs(design.workspace(), rows, size);
    double[] spreads = Terms.spreads(slabs.partition().count(), slabs.coverage(design.columns()));
    return new BackendBatches(model, slabs, order, model.rowMetric(rows), spreads);
  }

  @Override
  public int count() {
    return partition.count();
  }

  @Override
  public double lipschitz() {
    return lipschitz;
  }

  @Override
  public double[] unitSteps() {
    return unitSteps;
  }

  @Override
  public void anchor(double[] derivatives, double[] gradient) {
    anchors.write(
        Arrays.stream(order).mapToDouble(row -> order.length * derivatives[row]).toArray());
    proximal.setMean(gradient);
  }

  @Override
  public void step(int batch, double rate) {
    Indices features = slabs.select(batch);
    int first = partition.first(batch);
    Block slopes = scores.rowRange(0, partition.size(batch));
    Block gradient = gradients.rowRange(0, features.length());
    // ∇fᵢ(u) − ∇fᵢ(ũ) = Xᵢᵀ(loss′(Xᵢu + b) − anchors)
    slabs.apply(proximal.gather(features), slopes);
    kernels.derivatives(
        model.loss(),
        slopes,
        intercept,
        targets.rowRange(first, slopes.rows()),
        anchors.rowRange(first, slopes.rows()),
        share,
        slopes);
    slabs.applyAdjoint(slopes, gradient);
    // u⁺ = prox(u − α(∇fᵢ(u) − ∇fᵢ(ũ) + ∇F(ũ)))
    var _ = proximal.propose(features, gradient, rate);
    proximal.accept(features);
    if (model.design().isCentred()) {
      reductions.reduce(ReductionKernels.Reduction.SUM, slopes, interceptSlope);
      vectors.combine(1, intercept, -rate, interceptSlope, intercept);
    }
  }

  @Override
  public double[] coefficients() {
    return proximal.coefficients();
  }
}
