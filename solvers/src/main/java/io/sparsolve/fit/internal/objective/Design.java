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
 * through {@link Operator}, and the data is neither copied nor changed.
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
  private final Block rowVector;
  private final Block columnVector;
  private final double[] means;
  private final double[] inverseScales;
  private final double[] variances;
  private final double[] firstGradient;

  /** Makes one pass for the gradient at w = 0 and the norms, and perhaps one for the means. */
  public Design(Workspace workspace, LinearOperator x, FitOptions options, MeanLoss loss, Use use) {
    this(
        workspace,
        OperatorSource.of(x),
        use == Use.MANY_PASSES
            ? OperatorSource.of(x).bind(workspace, 1)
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
    rowVector = workspace.block(rows(), 1);
    columnVector = workspace.block(columns(), 1);
    Block squares = workspace.block(columns(), 1);
    rowVector.write(loss.derivatives());
    operator.applyAdjointWithSquares(rowVector, columnVector, squares);
    firstGradient = columnVector.toArray();
    variances = squares.toArray();
    means = new double[columns()];
    inverseScales = new double[columns()];
    averageSquares();
    if (centred && (use != Use.LASSO || options.standardising())) {
      centre();
    }
    scale(options.standardising());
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
    rowVector.write(loss.derivatives());
    operator.applyAdjoint(rowVector, columnVector);
    double[] gradient = columnVector.toArray();
    for (int j = 0; j < gradient.length; j++) {
      gradient[j] *= inverseScales[j];
    }
    return gradient;
  }

  /** Returns w. */
  public double[] unscaled(double[] u) {
    double[] w = new double[u.length];
    for (int j = 0; j < w.length; j++) {
      w[j] = u[j] * inverseScales[j] + 0.0;
    }
    return w;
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
        (column, j) -> {
          Moments moments = Moments.of(column, /* centred= */ true);
          boolean varies =
              moments.spread() > workspace.precision().epsilon() * Math.abs(moments.centre());
          means[j] = moments.centre();
          variances[j] = varies ? moments.spread() * moments.spread() : 0;
        });
  }
}
