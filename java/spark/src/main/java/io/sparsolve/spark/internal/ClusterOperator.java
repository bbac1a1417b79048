package io.sparsolve.spark.internal;

import io.sparsolve.Backend;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.operator.Operator;
import io.sparsolve.internal.operator.OperatorSource;
import io.sparsolve.spark.internal.executor.Placement;
import io.sparsolve.spark.internal.executor.Product;
import io.sparsolve.spark.internal.executor.Tile;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A matrix on a cluster as the driver's solvers see it. Each product is one Spark job. */
final class ClusterOperator implements OperatorSource, Operator {
  private final ClusterMatrix matrix;
  private final Engine backend;
  private final Placement placement;
  private final ColumnFetcher fetcher;

  ClusterOperator(ClusterMatrix matrix, Engine backend) {
    this.matrix = matrix;
    this.backend = backend;
    placement = Placement.like(backend);
    fetcher = new ColumnFetcher(matrix, placement, matrix.jobs().mostEntries());
  }

  @Override
  public int rows() {
    return matrix.rows();
  }

  @Override
  public int columns() {
    return matrix.columns();
  }

  @Override
  public Backend backend() {
    return backend;
  }

  @Override
  public Operator bind(Workspace workspace, int width) {
    return this;
  }

  @Override
  public double roundoff() {
    return Math.max(matrix.plan().precision().epsilon(), backend.precision().epsilon());
  }

  @Override
  public void apply(Block x, Block y) {
    write(pass(Product.Kind.FORWARD, x, rows()), y);
  }

  @Override
  public void applySparse(Block x, Block y) {
    write(pass(Product.Kind.FORWARD_SPARSE, x, rows()), y);
  }

  @Override
  public void applyAdjoint(Block y, Block x) {
    write(pass(Product.Kind.ADJOINT, y, columns()), x);
  }

  @Override
  public void columnSquares(Block squares) {
    try (Workspace scratch = backend.call()) {
      applyAdjointWithSquares(scratch.zeros(rows(), 1), scratch.block(columns(), 1), squares);
    }
  }

  @Override
  public void applyAdjointWithSquares(Block y, Block x, Block squares) {
    double[][] sums = pass(Product.Kind.ADJOINT_WITH_SQUARES, y, columns());
    x.write(sums[0]);
    squares.write(sums[1]);
  }

  @Override
  public void gatherColumns(Indices columns, Block out) {
    if (matrix.plan().sparse()) {
      fetcher.expand(columns.toArray(), out);
    } else {
      fetcher.dense(columns.toArray(), out);
    }
  }

  @Override
  public @Nullable HostSparseMatrix sparseColumns(int[] columns) {
    return matrix.plan().sparse() ? fetcher.sparse(columns) : null;
  }

  /** Leaves room for a working set, and none for a copy of the matrix. */
  @Override
  public int mostGathered() {
    return matrix.isSmall()
        ? Integer.MAX_VALUE
        : Math.max(columns() / 4, ClusterMatrix.FEW_ENTRIES / rows());
  }

  /** The same as on one machine, so that solvers take the same steps. */
  @Override
  public long cost() {
    long entries = matrix.layout().entries();
    return matrix.plan().sparse() ? 3 * entries + rows() + columns() : entries;
  }

  @Override
  public boolean isRecordable() {
    return false;
  }

  /** Adds up the blocks' results in the order of the blocks, and in double precision. */
  private double[][] pass(Product.Kind kind, Block vectors, int length) {
    List<Tile> tiles = matrix.layout().tiles();
    Product product = new Product(kind, tiles, vectors.toArray(), vectors.columns());
    List<Product.Share> parts =
        product.overlaps()
            ? matrix.jobs().reduce(product, placement)
            : matrix.jobs().run(product, placement);
    long numbers = vectors.size() + parts.stream().mapToLong(part -> part.values().length).sum();
    matrix.traffic().addPass(numbers * Double.BYTES);
    Product.Share total = product.add(parts);
    double[][] sums = new double[product.resultWidth()][length];
    for (int k = 0; k < sums.length; k++) {
      System.arraycopy(
          total.values(), k * total.range().count(), sums[k], 0, total.range().count());
    }
    return sums;
  }

  private static void write(double[][] columns, Block out) {
    for (int k = 0; k < columns.length; k++) {
      out.column(k).write(columns[k]);
    }
  }
}
