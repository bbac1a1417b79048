package io.sparsolve.io.internal.input;

import io.sparsolve.HostMatrix;
import io.sparsolve.Precision;
import java.util.ArrayList;
import java.util.List;

/** The shape that a file claims for a dense array, seen as a matrix. */
public record Shape(long rows, long columns, boolean isVector) {
  /** Takes a scalar or a vector as one column, and drops sides of 1 beyond two dimensions. */
  public static Shape of(Object source, List<Long> sides) {
    List<Long> kept = new ArrayList<>(sides);
    for (int k = kept.size() - 1; k >= 0 && kept.size() > 2; k--) {
      if (kept.get(k) == 1) {
        kept.remove(k);
      }
    }
    if (kept.size() > 2) {
      throw Inputs.invalid(
          source,
          "the array has "
              + sides.size()
              + " dimensions "
              + sides.subList(0, Math.min(8, sides.size()))
              + "; a matrix or a vector is needed");
    }
    return new Shape(
        kept.isEmpty() ? 1 : kept.get(0), kept.size() < 2 ? 1 : kept.get(1), kept.size() < 2);
  }

  /** Takes an array of any number of dimensions, with all but the first run together. */
  public static Shape folded(List<Long> sides) {
    if (sides.stream().filter(side -> side != 1).count() <= 2) {
      return of("", sides);
    }
    long rest =
        sides.stream().anyMatch(side -> side < 0) ? -1 : entries(sides.subList(1, sides.size()));
    return new Shape(sides.getFirst(), rest, false);
  }

  /** Returns the product of some sides, or 0 if one is negative, without overflowing. */
  public static long entries(List<Long> sides) {
    return (long) sides.stream().mapToDouble(side -> Math.max(0, side)).reduce(1, (a, b) -> a * b);
  }

  /** Returns the bytes stored for this shape, if the {@code held} bytes of the file cover them. */
  public long bytesWithin(Object source, NumberType type, long held) {
    long bytes = Limits.denseBytes(source, rows, columns, type.bytes());
    Limits.requireHeld(source, bytes, held);
    return bytes;
  }

  /** Returns zeros for each of so many parts, if the machine has room for them all. */
  public List<HostMatrix> allocate(
      Object source, Precision precision, HostMatrix.Order order, int parts) {
    Limits.requireMemory(
        source, Limits.denseBytes(source, rows, columns, parts * precision.bytes()));
    List<HostMatrix> all = new ArrayList<>();
    while (all.size() < parts) {
      all.add(HostMatrix.zeros((int) rows, (int) columns, precision, order));
    }
    return all;
  }

  /** Returns a matrix of zeros, if the machine has room for it. */
  public HostMatrix allocate(Object source, Precision precision, HostMatrix.Order order) {
    return allocate(source, precision, order, 1).getFirst();
  }
}
