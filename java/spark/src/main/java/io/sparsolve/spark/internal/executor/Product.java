package io.sparsolve.spark.internal.executor;

import io.sparsolve.HostMatrix;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.operator.Operator;
import java.io.Serializable;
import java.util.List;

/**
 * A full pass. Each block multiplies its part of the vectors, and returns its share of the results
 * column after column.
 *
 * @param vectors {@code width} whole vectors, one after another
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Product(Kind kind, List<Tile> tiles, double[] vectors, int width)
    implements Work.Additive<Product.Share> {
  /** What some blocks add to a range of each result, one result after another. */
  public record Share(Tile.Range range, double[] values) implements Serializable {}

  /** Which of {@link Operator}'s products. */
  public enum Kind {
    FORWARD,
    FORWARD_SPARSE,
    ADJOINT,
    /** Takes one vector and gives two: the product and the columns' squared norms. */
    ADJOINT_WITH_SQUARES
  }

  public int resultWidth() {
    return kind == Kind.ADJOINT_WITH_SQUARES ? 2 : width;
  }

  /** Returns the entries of each result to which a tile adds. */
  private Tile.Range results(Tile tile) {
    return isForward() ? tile.rows() : tile.columns();
  }

  @Override
  public Share on(Resident block, int index) {
    Tile tile = tiles.get(index);
    if (tile.isEmpty()) {
      return new Share(new Tile.Range(0, 0), new double[0]);
    }
    Operator a = block.operator();
    try (Workspace scratch = block.scratch()) {
      Block in = arguments(scratch, isForward() ? tile.columns() : tile.rows());
      Block out = scratch.block(results(tile).count(), resultWidth());
      switch (kind) {
        case FORWARD -> a.apply(in, out);
        case FORWARD_SPARSE -> a.applySparse(in, out);
        case ADJOINT -> a.applyAdjoint(in, out);
        case ADJOINT_WITH_SQUARES -> a.applyAdjointWithSquares(in, out.column(0), out.column(1));
      }
      return new Share(results(tile), out.toArray());
    }
  }

  /** Says whether blocks add to the same entries, so that their shares outgrow the results. */
  public boolean overlaps() {
    long shared = tiles.stream().mapToLong(tile -> results(tile).count()).sum();
    return shared
        > tiles.stream()
            .map(this::results)
            .mapToInt(range -> range.first() + range.count())
            .max()
            .orElse(0);
  }

  @Override
  public Share add(List<Share> parts) {
    int end =
        parts.stream().mapToInt(part -> part.range.first() + part.range.count()).max().orElse(0);
    double[] sums = new double[Math.multiplyExact(end, resultWidth())];
    for (Share part : parts) {
      for (int k = 0, at = 0; at < part.values.length; k++) {
        for (int i = 0; i < part.range.count(); i++) {
          sums[k * end + part.range.first() + i] += part.values[at++];
        }
      }
    }
    return new Share(new Tile.Range(0, end), sums);
  }

  private boolean isForward() {
    return kind == Kind.FORWARD || kind == Kind.FORWARD_SPARSE;
  }

  private Block arguments(Workspace scratch, Tile.Range range) {
    double[] part = new double[range.count() * width];
    for (int k = 0; k < width; k++) {
      int from = vectors.length / width * k + range.first();
      System.arraycopy(vectors, from, part, k * range.count(), range.count());
    }
    return scratch.matrix(HostMatrix.ofColumns(part, range.count(), width));
  }
}
