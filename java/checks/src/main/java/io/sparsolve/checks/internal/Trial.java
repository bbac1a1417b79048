package io.sparsolve.checks.internal;

import io.sparsolve.HostSparseMatrix;
import io.sparsolve.Precision;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One run of a cross-check: seeded inputs, and a record of the outputs. Every block that it makes
 * lies inside a frame of guard entries, which gives it a padded stride and shows stray writes.
 */
public final class Trial {
  /** Rows and columns that fit no vector, warp or tile, and the empty and one-entry cases. */
  public static final List<Shape> SHAPES =
      List.of(
          new Shape(597, 43),
          new Shape(1, 1),
          new Shape(3, 261),
          new Shape(33, 2),
          new Shape(4099, 1),
          new Shape(1, 70),
          new Shape(0, 3),
          new Shape(5, 0));

  private static final List<Shape> LARGE_SHAPES =
      List.of(new Shape(400_009, 3), new Shape(1031, 1033), new Shape(5, 100_003));

  /** A number of rows and of columns. */
  public record Shape(int rows, int columns) {}

  /** Values that must agree within {@code tolerance}, relative to the largest of them. */
  static final class Observation {
    private final String label;
    private final double[] values;
    private final double tolerance;

    Observation(String label, double[] values, double tolerance) {
      this.label = label;
      this.values = values;
      this.tolerance = tolerance;
    }

    Optional<String> differenceOf(Observation actual) {
      if (actual.values.length != values.length) {
        return Optional.of(label + ": " + actual.values.length + " entries, not " + values.length);
      }
      double scale = Arrays.stream(values).filter(Double::isFinite).map(Math::abs).max().orElse(0);
      for (int i = 0; i < values.length; i++) {
        double found = actual.values[i];
        boolean identical = Double.compare(found, values[i]) == 0;
        if (!identical && !(Math.abs(found - values[i]) <= tolerance * scale)) {
          return Optional.of(label + ": entry " + i + " is " + found + ", not " + values[i]);
        }
      }
      return Optional.empty();
    }

    boolean sameBits(Observation other) {
      return Arrays.equals(values, other.values);
    }
  }

  private record Frame(Block whole, int columns) {}

  private static final double GUARD = -77;

  /** Roundoffs allowed to a kernel, whose sums may run in any order over thousands of terms. */
  private static final double KERNEL_ROUNDOFFS = 100;

  private final Workspace workspace;
  private final boolean large;
  private final @Nullable FarMemory far;
  private final SplittableRandom random;
  private final List<Frame> frames = new ArrayList<>();
  private final List<Observation> observations = new ArrayList<>();

  private boolean scalable;

  Trial(Workspace workspace, long seed, boolean large, @Nullable FarMemory far) {
    this.large = large;
    this.far = far;
    this.workspace = workspace;
    random = new SplittableRandom(seed);
  }

  /** Says whether to use sizes that fill a large GPU, which are too slow for a routine check. */
  public boolean isLarge() {
    scalable = true;
    return large;
  }

  /** Returns {@link #SHAPES}, or a few large ones. */
  public List<Shape> shapes() {
    return isLarge() ? LARGE_SHAPES : SHAPES;
  }

  public Workspace workspace() {
    return workspace;
  }

  public Precision precision() {
    return workspace.precision();
  }

  public <K extends Kernels> K kernels(Class<K> family) {
    return workspace.kernels(family);
  }

  public SplittableRandom random() {
    return random;
  }

  /** Returns a block of the given entries, listed column after column. */
  public Block block(int rows, int columns, double... entries) {
    int height = rows + 3;
    double[] framed = new double[height * (columns + 1)];
    Arrays.fill(framed, GUARD);
    for (int j = 0; j < columns; j++) {
      System.arraycopy(entries, j * rows, framed, j * height + 1, rows);
    }
    // Far apart, the columns need no guard column after them.
    Block frame = far == null ? null : far.block(height, columns);
    if (frame == null) {
      frame = workspace.block(height, columns + 1);
      frame.write(framed);
    } else {
      for (int j = 0; j < columns; j++) {
        frame.column(j).write(Arrays.copyOfRange(framed, j * height, (j + 1) * height));
      }
    }
    frames.add(new Frame(frame, columns));
    return frame.view(1, rows, 0, columns);
  }

  /** Returns a block of entries drawn from {@code source}. */
  public Block block(int rows, int columns, DoubleSupplier source) {
    double[] entries = new double[rows * columns];
    Arrays.setAll(entries, _ -> source.getAsDouble());
    return block(rows, columns, entries);
  }

  public Block gaussian(int rows, int columns) {
    return block(rows, columns, random::nextGaussian);
  }

  /** Returns a Gaussian block in either order. */
  public Block gaussian(int rows, int columns, boolean transposed) {
    return transposed
        ? gaussian(/* rows= */ columns, /* columns= */ rows).transpose()
        : gaussian(rows, columns);
  }

  /** Returns a block in which each entry is Gaussian with the given probability, and else zero. */
  public Block sparse(int rows, int columns, double density) {
    return block(rows, columns, () -> random.nextDouble() < density ? random.nextGaussian() : 0);
  }

  /** Returns a block of NaN, so that reading an output, or leaving part of it, shows. */
  public Block output(int rows, int columns) {
    return block(rows, columns, () -> Double.NaN);
  }

  /** Returns a sparse matrix of about the given density, with some rows empty and one full. */
  public HostSparseMatrix sparseMatrix(int rows, int columns, double density) {
    int[] starts = new int[rows + 1];
    IntStream.Builder positions = IntStream.builder();
    for (int i = 0; i < rows; i++) {
      starts[i + 1] = starts[i];
      for (int j = 0; j < columns; j++) {
        if (i == rows / 2 || (i % 7 != 3 && random.nextDouble() < density)) {
          positions.add(j);
          starts[i + 1]++;
        }
      }
    }
    double[] values = random.doubles(starts[rows], -1, 1).toArray();
    return HostSparseMatrix.ofCompressedRows(
        rows, columns, starts, positions.build().toArray(), values);
  }

  /** Returns {@code count} distinct indices below {@code bound}, in random order. */
  public Indices distinct(int count, int bound) {
    return workspace.indices(
        count == 0 ? new int[0] : random.ints(0, bound).distinct().limit(count).toArray());
  }

  /** Records a kernel's output, which must agree to rounding error. */
  public void agree(Block block) {
    // Large sizes have a hundred times the terms, and rounding grows with the root of their number.
    double roundoffs = large ? 10 * KERNEL_ROUNDOFFS : KERNEL_ROUNDOFFS;
    agree(block.toString(), block.toArray(), roundoffs * precision().epsilon());
  }

  /** Records values that must agree within {@code tolerance}, relative to the largest of them. */
  public void agree(String label, double[] values, double tolerance) {
    observations.add(
        new Observation("result " + observations.size() + " (" + label + ")", values, tolerance));
  }

  /** Records an output that involves no arithmetic. */
  public void identical(Block block) {
    agree(block.toString(), block.toArray(), 0);
  }

  public void identical(String label, int... values) {
    agree(label, Arrays.stream(values).asDoubleStream().toArray(), 0);
  }

  /** Says whether the check has asked which sizes to use. */
  boolean isScalable() {
    return scalable;
  }

  List<Observation> finish() {
    for (Frame frame : frames) {
      double[] entries = frame.whole().toArray();
      int height = frame.whole().rows();
      int stray = 0;
      for (int k = 0; k < entries.length; k++) {
        boolean guard =
            k % height == 0 || k % height >= height - 2 || k / height >= frame.columns();
        stray += guard && entries[k] != GUARD ? 1 : 0;
      }
      if (!observations.isEmpty()) {
        identical("writes outside a block", stray);
      }
    }
    return observations;
  }
}
