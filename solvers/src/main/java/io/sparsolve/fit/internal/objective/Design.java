package io.sparsolve.fit.internal.objective;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.LinearOperator;
import io.sparsolve.fit.FitOptions;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.DenseKernels;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.internal.operator.Operator;
import io.sparsolve.internal.operator.OperatorSource;
import io.sparsolve.internal.operator.RowwiseOperator;
import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The features as the solvers see them: each column divided by its scale, which is 1 unless they
 * are standardised. Solvers work on u = scale·w, on which the penalties act. Everything here goes
 * through {@link Operator}, and the data is neither copied nor changed. With several scores in a
 * row, u holds the coefficients of one class after another.
 */
public final class Design {
  /** What is to be done with the features, which decides how much preparation pays. */
  public enum Use {
    /** A few passes, and no need of the means, which then count as 0 unless they set the scale. */
    LASSO,
    FEW_PASSES,
    MANY_PASSES
  }

  /** Below this share of its mean square, a variance taken as a difference has too few digits. */
  private static final double CANCELLATION = 1e-2;

  private static final int MOST_FETCHED_ENTRIES = 1 << 22;

  private final Workspace workspace;
  private final @Nullable OperatorSource source;
  private final Operator operator;
  private final boolean centred;
  private final Block scoreBlock;
  private final Block gradientBlock;
  private final Block rowVector;
  private final Block columnVector;
  private final double[] means;
  private final double[] inverseScales;
  private final double[] variances;
  private double[] firstGradient;

  /** Makes one pass for the gradient at w = 0 and the norms, and perhaps one for the means. */
  public Design(Workspace workspace, LinearOperator x, FitOptions options, MeanLoss loss, Use use) {
    this(
        workspace,
        OperatorSource.of(x),
        use == Use.MANY_PASSES || loss.width() > 1
            ? OperatorSource.of(x).bind(workspace, loss.width())
            : RowwiseOperator.bindBriefly(OperatorSource.of(x), workspace),
        options,
        loss,
        use);
  }

  /** Without the operator's source, no method can sample rows. */
  public Design(
      Workspace workspace,
      @Nullable OperatorSource source,
      Operator operator,
      FitOptions options,
      MeanLoss loss,
      Use use) {
    this.workspace = workspace;
    this.source = source;
    this.operator = operator;
    centred = options.intercept();
    scoreBlock = workspace.block(rows(), loss.width());
    gradientBlock = workspace.block(columns(), loss.width());
    rowVector = scoreBlock.column(0);
    columnVector = gradientBlock.column(0);
    Block squares = workspace.block(columns(), 1);
    rowVector.write(Vectors.part(loss.derivatives(), 0, rows()));
    operator.applyAdjointWithSquares(rowVector, columnVector, squares);
    firstGradient = columnVector.toArray();
    variances = squares.toArray();
    means = new double[columns()];
    inverseScales = new double[columns()];
    averageSquares();
    if (options.rowWeights().length > 0) {
      visitMoments(loss.shares(), this::adopt);
    } else if (centred && (use != Use.LASSO || options.standardising())) {
      centre();
    }
    int[] unpenalised = options.unpenalised();
    if (unpenalised.length > 0) {
      visit(unpenalised, (column, j) -> loss.free().add(column, j, roundoff()));
      Arrays.stream(unpenalised).forEach(j -> variances[j] = 0);
      loss.start();
      if (loss.separatesAll()) {
        throw new InvalidInputException(
            "the unpenalised columns separate the classes, so no coefficients are best");
      }
    }
    scale(options.standardising());
    if (unpenalised.length > 0 || loss.width() > 1) {
      firstGradient = gradient(loss);
    }
  }

  /** Returns the relative rounding in the features. */
  public double roundoff() {
    return source == null ? workspace.precision().epsilon() : source.roundoff();
  }

  /** Returns the length of u. */
  public int unknowns() {
    return columns() * gradientBlock.columns();
  }

  /**
   * Returns for each entry of u a bound on the loss's curvature, which is 0 if it cannot matter.
   */
  public double[] bounds(MeanLoss loss) {
    double[] bounds = new double[unknowns()];
    Arrays.setAll(bounds, j -> loss.unitCurvature() * variances[j % variances.length]);
    return bounds;
  }

  /** Returns the entries of u that can matter. */
  public int[] usable() {
    return IntStream.range(0, unknowns()).filter(j -> inverseScales[j % columns()] > 0).toArray();
  }

  public Workspace workspace() {
    return workspace;
  }

  public @Nullable OperatorSource source() {
    return source;
  }

  public Operator operator() {
    return operator;
  }

  public int rows() {
    return operator.rows();
  }

  public int columns() {
    return operator.columns();
  }

  /** Says whether an intercept absorbs the features' means. */
  public boolean isCentred() {
    return centred;
  }

  /** Returns each feature's mean, in its own units. */
  public double[] means() {
    return means;
  }

  /** Returns the factors from u to w. That of a feature which cannot matter is 0. */
  public double[] inverseScales() {
    return inverseScales;
  }

  /** Returns each scaled feature's mean square about {@link #means()}. */
  public double[] variances() {
    return variances;
  }

  /** Returns the gradient by u at 0, for the loss that this was made with. */
  public double[] firstGradient() {
    return firstGradient.clone();
  }

  /** Returns the gradient by u, in one pass. */
  public double[] gradient(MeanLoss loss) {
    return adjoint(loss.derivatives());
  }

  /** Returns the scaled features' products with a vector over the scores, in one pass. */
  public double[] adjoint(double[] derivatives) {
    scoreBlock.write(derivatives);
    operator.applyAdjoint(scoreBlock, gradientBlock);
    return rescale(gradientBlock.toArray());
  }

  /** Returns w. */
  public double[] unscaled(double[] u) {
    return rescale(u.clone());
  }

  /** Returns the u of a w with one score. */
  public double[] scaled(double[] w) {
    double[] u = new double[w.length];
    Arrays.setAll(u, j -> inverseScales[j] == 0 ? 0 : w[j] / inverseScales[j]);
    return u;
  }

  /** Returns Xw. */
  public double[] products(double[] u) {
    columnVector.write(unscaled(u));
    operator.applySparse(columnVector, rowVector);
    return rowVector.toArray();
  }

  /** Returns the listed columns, unscaled, as the rows of a matrix; or null if X is not sparse. */
  public @Nullable HostSparseMatrix sparseColumns(int[] columns) {
    return operator.sparseColumns(columns);
  }

  /**
   * Hands each listed column, unscaled, and its number to the host. A few are fetched at a time.
   */
  public void visit(int[] columns, ObjIntConsumer<double[]> visitor) {
    int batch = Math.min(columns.length, Math.max(1, MOST_FETCHED_ENTRIES / rows()));
    try (Workspace scratch = workspace.scope()) {
      Indices all = scratch.indices(columns);
      Block buffer = scratch.block(rows(), batch);
      for (int first = 0; first < columns.length; first += batch) {
        Block part = buffer.columnRange(0, Math.min(batch, columns.length - first));
        operator.gatherColumns(all.range(first, part.columns()), part);
        double[] entries = part.toArray();
        for (int k = 0; k < part.columns(); k++) {
          visitor.accept(
              Arrays.copyOfRange(entries, k * rows(), (k + 1) * rows()), columns[first + k]);
        }
      }
    }
  }

  /** Says whether this many columns may be copied at once, which only a cluster limits. */
  public boolean mayCopy(int count) {
    return count <= operator.mostGathered();
  }

  public boolean isSparse() {
    return sparseColumns(new int[0]) != null;
  }

  /** Takes each column's mean off a block, and writes the means to a vector. */
  public void removeMeans(Block columns, Block ones, Block removed, Block scratch) {
    DenseKernels dense = workspace.kernels(DenseKernels.class);
    VectorKernels vectors = workspace.kernels(VectorKernels.class);
    vectors.fill(0, removed);
    // The second round removes the rounding of the first, so that a constant column vanishes.
    for (int round = 0; round < 2; round++) {
      dense.multiply(1.0 / rows(), columns.transpose(), ones, 0, scratch);
      vectors.zip(VectorKernels.Binary.SUBTRACT, columns, scratch.transpose(), columns);
      vectors.combine(1, removed, 1, scratch, removed);
    }
  }

  private double[] rescale(double[] vector) {
    for (int first = 0; first < vector.length; first += inverseScales.length) {
      for (int j = 0; j < inverseScales.length; j++) {
        vector[first + j] = vector[first + j] * inverseScales[j] + 0.0;
      }
    }
    return vector;
  }

  /** Hands over each unscaled column's moments under shares of the rows. This runs on the host. */
  public void visitMoments(double[] shares, ObjIntConsumer<Moments> visitor) {
    int[] all = Vectors.range(columns());
    HostSparseMatrix sparse = sparseColumns(all);
    if (sparse == null) {
      visit(all, (column, j) -> visitor.accept(Moments.of(column, shares, centred), j));
      return;
    }
    int weighted = Vectors.nonzeros(shares);
    for (int j = 0; j < all.length; j++) {
      int from = sparse.rowStarts()[j];
      int end = sparse.rowStarts()[j + 1];
      double[] own = Vectors.pick(shares, Arrays.copyOfRange(sparse.columnIndices(), from, end));
      // One more entry stands for all the zeros.
      double rest =
          Vectors.nonzeros(own) == weighted ? 0 : Math.max(0, 1 - Vectors.sum(own, own.length));
      own = Arrays.copyOf(own, end - from + 1);
      own[end - from] = rest;
      double[] values = Arrays.copyOf(Arrays.copyOfRange(sparse.values(), from, end), own.length);
      visitor.accept(Moments.of(values, own, centred), j);
    }
  }

  private void adopt(Moments moments, int j) {
    boolean varies =
        moments.spread() > workspace.precision().epsilon() * Math.abs(moments.centre());
    means[j] = moments.centre();
    variances[j] = varies ? moments.spread() * moments.spread() : 0;
  }

  private void averageSquares() {
    double share = 1.0 / rows();
    for (int j = 0; j < variances.length; j++) {
      if (!Double.isFinite(variances[j])) {
        throw new InvalidInputException(
            "feature "
                + (j + 1)
                + " (counting from 1) holds a value that is not finite, or too large to be squared");
      }
      variances[j] *= share;
    }
  }

  private void scale(boolean standardising) {
    for (int j = 0; j < variances.length; j++) {
      boolean varies = variances[j] >= Double.MIN_NORMAL;
      inverseScales[j] = !varies ? 0 : standardising ? 1 / Math.sqrt(variances[j]) : 1;
      variances[j] *= inverseScales[j] * inverseScales[j];
      firstGradient[j] *= inverseScales[j];
    }
  }

  private void centre() {
    Block ones = workspace.filled(rows(), 1, 1);
    operator.applyAdjoint(ones, columnVector);
    double[] sums = columnVector.toArray();
    IntStream.Builder doubtful = IntStream.builder();
    for (int j = 0; j < means.length; j++) {
      means[j] = sums[j] / rows();
      double variance = variances[j] - means[j] * means[j];
      if (variance < CANCELLATION * variances[j]) {
        doubtful.add(j);
      }
      variances[j] = variance;
    }
    visit(
        doubtful.build().toArray(),
        (column, j) -> adopt(Moments.of(column, /* centred= */ true), j));
  }
}
