package io.sparsolve.internal.operator;

import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Indices;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.kernel.ImageKernels;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Convolution with a real kernel, with zeros outside, cropped to the size of the signal or image.
 * The kernel's centre is its entry ⌊(size − 1)/2⌋ along each axis, counted from 0.
 */
public final class Blur implements OperatorSource {
  /** Columns with more entries than this are not offered as sparse. */
  private static final int LONGEST_SPARSE_COLUMN = 4096;

  private final Engine engine;
  private final HostMatrix kernel;
  private final Plane plane;
  private final Taps taps;

  public Blur(Engine engine, int rows, int columns, HostMatrix kernel) {
    this.engine = engine;
    this.kernel = checked(kernel);
    plane = Plane.upright(rows, columns);
    taps = Taps.of(plane.rows() == rows ? kernel : kernel.transpose(), plane);
  }

  private static HostMatrix checked(HostMatrix kernel) {
    if (kernel.rows() == 0 || kernel.columns() == 0) {
      throw new InvalidInputException("the kernel of a blur is empty");
    }
    for (int b = 0; b < kernel.columns(); b++) {
      for (int a = 0; a < kernel.rows(); a++) {
        if (!Double.isFinite(kernel.get(a, b))) {
          throw new InvalidInputException(
              "the kernel of a blur has %s in row %d, column %d, counted from 0"
                  .formatted(kernel.get(a, b), a, b));
        }
      }
    }
    return kernel;
  }

  /** Returns the kernel as it was given. */
  public HostMatrix kernel() {
    return kernel;
  }

  @Override
  public int rows() {
    return plane.size();
  }

  @Override
  public int columns() {
    return plane.size();
  }

  @Override
  public Engine backend() {
    return engine;
  }

  @Override
  public double roundoff() {
    return Math.max(kernel.precision().epsilon(), engine.precision().epsilon());
  }

  @Override
  public Operator bind(Workspace workspace, int width) {
    return new Bound(workspace);
  }

  private final class Bound extends Columnwise {
    private final Convolution convolution;
    private final Block weights;
    private final int longestColumn;

    Bound(Workspace workspace) {
      super(workspace, Blur.this);
      convolution = Convolution.of(workspace, plane, taps);
      weights = taps.upload(workspace);
      longestColumn = Math.min(taps.nonZeros(), plane.size());
    }

    @Override
    void map(Block x, boolean adjoint, Block out) {
      convolution.run(plane.view(x, 0), adjoint, plane.view(out, 0));
    }

    @Override
    public void columnSquares(Block squares) {
      squares.write(taps.squaresInside(plane));
    }

    @Override
    public void gatherColumns(Indices listed, Block out) {
      Shapes.require(out, plane.size(), listed.length());
      workspace
          .kernels(ImageKernels.class)
          .stamp(weights, taps.top, taps.left, plane.rows(), listed, out);
    }

    @Override
    public @Nullable HostSparseMatrix sparseColumns(int[] listed) {
      if (longestColumn > LONGEST_SPARSE_COLUMN) {
        return null;
      }
      int[] starts = new int[listed.length + 1];
      int[] places = new int[Math.multiplyExact(listed.length, longestColumn)];
      double[] values = new double[places.length];
      int count = 0;
      for (int k = 0; k < listed.length; k++) {
        int row = listed[k] % plane.rows() - taps.top;
        int column = listed[k] / plane.rows() - taps.left;
        for (int b = Math.max(0, -column);
            b < Math.min(taps.columns, plane.columns() - column);
            b++) {
          for (int a = Math.max(0, -row); a < Math.min(taps.rows, plane.rows() - row); a++) {
            if (taps.get(a, b) != 0) {
              places[count] = row + a + (column + b) * plane.rows();
              values[count++] = taps.get(a, b);
            }
          }
        }
        starts[k + 1] = count;
      }
      return HostSparseMatrix.ofCompressedRows(
          listed.length,
          plane.size(),
          starts,
          Arrays.copyOf(places, count),
          Arrays.copyOf(values, count));
    }

    @Override
    public long cost() {
      return convolution.cost();
    }
  }
}
