package io.sparsolve.recovery.internal;

import io.sparsolve.InvalidInputException;
import io.sparsolve.Precision;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.VectorKernels;
import io.sparsolve.internal.operator.DenseOperator;
import io.sparsolve.internal.operator.Operator;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The matrix with unit columns, and what has been learned of it. All right-hand sides share it. */
final class Sensing {
  /** Columns of a sparse or matrix-free operator are made dense up to this many entries. */
  private static final long MOST_EXPANDED = 1 << 24;

  private static final int MOST_EXPANDED_COLUMNS = 4096;
  private static final double MOST_EXPANDING_WORK = 1e9;

  /** The most entries of sparse columns that are copied to the host for one fit. */
  private static final double MOST_FETCHED = 8e6;

  /** From this many entries on, a dense A is read from memory and not from a cache. */
  private static final long LARGE = 1 << 23;

  private static final int SAMPLED_ROWS = 512;
  private static final double COHERENT = 0.3;

  private final Workspace workspace;
  private final Operator unscaled;
  private final Groups groups;
  private final Block factors;
  private final Operator operator;
  private final double[] scales;
  private final int[] liveColumns;
  private final int measuredRows;
  private final double rounding;
  private final RankBound rank;
  private @Nullable Whitening whitening;
  private @Nullable BitSet twins;
  private @Nullable RoughCopy rough;
  private boolean roughIsSettled;
  private double zeroShare = Double.NaN;
  private double coherence = Double.NaN;
  private double @Nullable [][] wholeGram;

  /**
   * Measures the columns. The same pass over A writes Aᵀ·{@code first} to {@code correlation}.
   *
   * @param roundoff the relative rounding in the entries of A and c
   */
  Sensing(
      Workspace workspace,
      Operator a,
      Groups groups,
      int width,
      double roundoff,
      Block first,
      Block correlation) {
    this.workspace = workspace;
    VectorKernels vectors = workspace.kernels(VectorKernels.class);
    unscaled = a;
    this.groups = groups;
    measuredRows = a.rows();
    factors = workspace.block(a.columns(), 1);
    a.applyAdjointWithSquares(first, correlation, factors);
    requireRepresentable(factors.toArray(), correlation.toArray(), first);
    vectors.map(VectorKernels.Unary.INVERSE_SQRT, factors, factors);
    vectors.zip(VectorKernels.Binary.MULTIPLY, correlation, factors, correlation);
    scales = factors.toArray();
    liveColumns = SparseFit.nonzeros(scales);
    operator = new ScaledColumns(workspace, a, factors, width);
    // f64 has digits to spare for data that passed through text; f32 has none.
    rounding = roundoff * (roundoff > Precision.F64.epsilon() ? 16 : 4096);
    rank = new RankBound(this, workspace);
  }

  private Sensing(Workspace workspace, Sensing whole, Operator head) {
    this.workspace = workspace;
    unscaled = head;
    groups = whole.groups;
    measuredRows = whole.measuredRows;
    factors = workspace.block(head.columns(), 1);
    workspace
        .kernels(VectorKernels.class)
        .scale(whole.gainOver(head.rows()), whole.factors, factors);
    operator = new ScaledColumns(workspace, head, factors, 1);
    scales = whole.scales;
    liveColumns = whole.liveColumns;
    rounding = whole.rounding;
    rank = whole.rank;
    // All the rows judge whatever a part of them finds.
    twins = new BitSet();
  }

  /**
   * Returns the first rows, multiplied by {@link #gainOver} so that the columns are again about
   * unit; or null if they are no cheaper than the whole.
   */
  @Nullable Sensing firstRows(Workspace owner, int count) {
    Operator head = unscaled.firstRows(count);
    return head == null ? null : new Sensing(owner, this, head);
  }

  /** Returns the rows of the caller's matrix, of which these may be only the first. */
  int measuredRows() {
    return measuredRows;
  }

  double gainOver(int firstRows) {
    return Math.sqrt((double) rows() / firstRows);
  }

  Operator operator() {
    return operator;
  }

  Groups groups() {
    return groups;
  }

  int rows() {
    return operator.rows();
  }

  int columns() {
    return operator.columns();
  }

  /** Returns the inverse norm of one of the caller's columns, or 0 for a zero column. */
  double scale(int column) {
    return scales[column];
  }

  /** Returns the weight of an unknown in the caller's error: its scale, over a typical one. */
  double unit(int column) {
    return scales[column] == 0 || !groups.isWanted(column)
        ? 0
        : scales[column] / scales[liveColumns[0]];
  }

  /** Returns the Gram matrix of some columns. That of them all is kept, and must not be changed. */
  double[][] gram(int[] columns) {
    if (columns.length < liveColumns.length) {
      return Candidates.gram(this, workspace, columns);
    }
    if (wholeGram == null) {
      wholeGram = Candidates.gram(this, workspace, columns);
    }
    return wholeGram;
  }

  /** Returns the columns that are not zero. */
  int[] liveColumns() {
    return liveColumns;
  }

  /** Returns the residual up to which a fit is exact. */
  double rounding() {
    return rounding;
  }

  /** Returns the largest support that could still count as sparse. */
  int mostNonzeros() {
    return Math.min(liveColumns.length, Math.max(1, (int) (3L * rows() / 4)));
  }

  /** Says whether any of these columns is a multiple of another column. */
  boolean hasTwin(int[] columns) {
    if (twins == null) {
      twins = Twins.among(workspace, this);
    }
    return !twins.isEmpty() && Arrays.stream(columns).filter(groups::isWanted).anyMatch(twins::get);
  }

  /** Says whether passes over A take the time, and the Gram matrix of all columns is too large. */
  boolean isLarge() {
    return (long) rows() * columns() >= LARGE * groups.copies() * groups.copies()
        && columns() > Candidates.MOST * groups.copies();
  }

  /** Says whether a sampled column resembles another. */
  boolean looksCoherent() {
    return coherence() > COHERENT;
  }

  /** Returns a sampled column's largest correlation with another, or a bound if that is small. */
  double coherence() {
    if (Double.isNaN(coherence)) {
      try (Workspace scratch = workspace.scope()) {
        Sensing head = rows() > 2 * SAMPLED_ROWS ? firstRows(scratch, SAMPLED_ROWS) : null;
        coherence = head == null ? 1 : head.sampleCoherence(scratch);
        coherence = coherence > COHERENT ? sampleCoherence(scratch) : coherence;
      }
    }
    return coherence;
  }

  private double sampleCoherence(Workspace scratch) {
    int sampled = liveColumns[liveColumns.length / 3];
    Block column = scratch.block(rows(), 1);
    Block products = scratch.block(columns(), 1);
    operator.gatherColumns(scratch.indices(new int[] {sampled}), column);
    operator.applyAdjoint(column, products);
    double[] all = products.toArray();
    double largest = 0;
    for (int j = 0; j < all.length; j++) {
      largest = j == sampled ? largest : Math.max(largest, Math.abs(all[j]));
    }
    return Math.min(1, largest);
  }

  /** Makes the copy on first use, and returns null if it does not serve. */
  @Nullable RoughCopy roughCopy(Task task) {
    if (!roughIsSettled && unscaled instanceof DenseOperator dense) {
      roughIsSettled = true;
      rough = RoughCopy.of(workspace, dense.matrix(), factors, task);
    }
    return rough;
  }

  /** Returns the copy if there is one, and iterating on it beats factorising this many columns. */
  @Nullable RoughCopy roughCopyFor(int count) {
    return (long) count * count > 64L * columns() ? rough : null;
  }

  /** A matrix on which message passing diverges would make conjugate gradients slow too. */
  void dropRoughCopy() {
    if (rough != null) {
      rough.close();
    }
    rough = null;
    roughIsSettled = true;
  }

  RankBound rank() {
    return rank;
  }

  /** Says whether a product reads about every entry, so that fewer columns are cheaper. */
  boolean isDense() {
    return 2 * operator.cost() >= (long) rows() * columns();
  }

  /** Says whether A is a dense matrix on this backend, which multiplies blocks of any width. */
  boolean isStoredDensely() {
    return unscaled instanceof DenseOperator;
  }

  /** Says whether this many columns may be copied into a dense block and factorised. */
  boolean canGather(int count) {
    if (count > operator.mostGathered()) {
      return false;
    }
    // Without a matrix, each column takes a product.
    double work = count * (Budget.ofProducts((double) rows() * count) + operator.cost() / 2.0);
    return isDense()
        || (count <= MOST_EXPANDED_COLUMNS
            && (long) rows() * count <= MOST_EXPANDED
            && (!isLarge() || work <= MOST_EXPANDING_WORK));
  }

  /** Returns the share of entries that are negligible, in a few sampled columns. */
  double zeroShare() {
    if (Double.isNaN(zeroShare)) {
      zeroShare = Ties.zeroShare(workspace, this);
    }
    return zeroShare;
  }

  /** Returns how many columns a fit may keep sparse, which is 0 unless A is large and sparse. */
  int mostSparseColumns() {
    boolean pays =
        isLarge()
            && groups.isNone()
            && zeroShare() > 0.9
            && operator.sparseColumns(new int[0]) != null;
    return pays
        ? (int)
            Math.min(
                operator.mostGathered(), MOST_FETCHED / Math.max(4, (1 - zeroShare()) * rows()))
        : 0;
  }

  boolean prefersSparse(int count) {
    return count > 0 && count <= mostSparseColumns();
  }

  /** Returns a dense copy of the whole matrix, which {@link #canGather} must allow. */
  Block gatherAll(Workspace owner) {
    Block a = owner.block(rows(), columns());
    operator.gatherColumns(owner.indices(IntStream.range(0, columns()).toArray()), a);
    return a;
  }

  Whitening whitening() {
    if (whitening == null) {
      whitening = new Whitening(workspace, this);
    }
    return whitening;
  }

  private static void requireRepresentable(double[] squares, double[] correlation, Block first) {
    double least = first.precision() == Precision.F64 ? Double.MIN_NORMAL : Float.MIN_NORMAL;
    double reach = Double.NaN;
    for (int j = 0; j < squares.length; j++) {
      if (!Double.isFinite(squares[j])) {
        throw new InvalidInputException(
            "column "
                + (j + 1)
                + " of A has an entry that is NaN, infinite or too large to square; rescale a finite one");
      }
      if (squares[j] >= least || correlation[j] == 0) {
        continue;
      }
      if (Double.isNaN(reach)) {
        reach = Math.sqrt(least) * Arrays.stream(first.toArray()).map(Math::abs).sum();
      }
      // More than so small a column could give is an operator's rounding, on a column of zeros.
      if (Math.abs(correlation[j]) <= reach) {
        throw new InvalidInputException(
            "the entries in column "
                + (j + 1)
                + " of A are too small to square; rescale the column or set it to 0");
      }
    }
  }
}
