package io.sparsolve.data.internal.mdp;

import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.MatrixData;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.input.Shape;
import io.sparsolve.io.internal.input.Variable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An array of up to three dimensions, or a cell array of matrices whose third index is the cell.
 */
final class Array3 {
  private final List<MatrixData> parts;
  private final int[] sides;
  private final boolean cells;

  private Array3(List<MatrixData> parts, int[] sides, boolean cells) {
    this.parts = parts;
    this.sides = sides;
    this.cells = cells;
  }

  static Array3 load(Path path, Variable variable, List<Variable> all) throws IOException {
    String source = path + ":" + variable.name();
    List<MatrixData> parts = new ArrayList<>();
    for (Variable cell : all) {
      if (cell.name().startsWith(variable.name() + "{")) {
        var _ = Shape.of(source, cell.sides());
        parts.add(cell.loader().load(path + ":" + cell.name()).data());
      }
    }
    boolean cells = !parts.isEmpty();
    MatrixData first = cells ? parts.getFirst() : variable.loader().load(source).data();
    if (variable.sides().size() > 3
        || parts.stream()
            .anyMatch(part -> part.rows() != first.rows() || part.columns() != first.columns())) {
      throw Inputs.invalid(source, "it has over three dimensions, or its cells differ in size");
    } else if (cells) {
      return new Array3(parts, new int[] {first.rows(), first.columns(), parts.size()}, true);
    }
    int[] sides =
        variable.sides().size() == 3
            ? variable.sides().stream().mapToInt(Math::toIntExact).toArray()
            : new int[] {first.rows(), first.columns(), 1};
    return new Array3(List.of(first), sides, false);
  }

  int side(int axis) {
    return sides[axis];
  }

  boolean isCells() {
    return cells;
  }

  boolean hasSides(int... wanted) {
    return Arrays.equals(sides, wanted);
  }

  double get(int i, int j, int k) {
    MatrixData part = parts.get(cells ? k : 0);
    if (cells || sides[2] == 1 || !(part instanceof HostMatrix dense)) {
      return part.get(i, j);
    } else if (dense.order() == HostMatrix.Order.ROW_MAJOR) {
      long at = ((long) i * sides[1] + j) * sides[2] + k;
      return dense.get((int) (at / dense.columns()), (int) (at % dense.columns()));
    }
    long at = ((long) k * sides[1] + j) * sides[0] + i;
    return dense.get((int) (at % dense.rows()), (int) (at / dense.rows()));
  }

  /** Returns the second indices at which an entry may be other than zero. */
  IntStream stored(int i, int k) {
    return parts.get(cells ? k : 0) instanceof HostSparseMatrix sparse
        ? Arrays.stream(sparse.columnIndices(), sparse.rowStarts()[i], sparse.rowStarts()[i + 1])
        : IntStream.range(0, sides[1]);
  }

  @Override
  public String toString() {
    return sides[0] + "x" + sides[1] + (sides[2] == 1 ? "" : "x" + sides[2]);
  }
}
