package io.sparsolve.internal.operator;

import io.sparsolve.InvalidInputException;
import io.sparsolve.Operators;
import io.sparsolve.Precision;
import io.sparsolve.internal.engine.Block;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Shapes;
import io.sparsolve.internal.engine.Workspace;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A user's linear map, run on the host between a download and an upload. */
public final class HostMap implements OperatorSource {
  /** Allows for a map that computes in single precision. */
  private static final double ADJOINT_TOLERANCE = 1e-5;

  /** A mismatch above this is not the rounding of double precision. */
  private static final double DOUBLE_MISMATCH = 1e-11;

  /** The cost is unknown; this many reads for each entry of x and y suits a fast transform. */
  private static final long ASSUMED_COST = 32;

  /** No sound map overflows on entries of this size, even in single precision. */
  private static final double MODERATE = 1e18;

  private final Engine engine;
  private final Operators.Custom map;
  private final int rows;
  private final int columns;
  private final double roundoff;

  public HostMap(Engine engine, Operators.Custom map) {
    this.engine = engine;
    this.map = map;
    rows = map.rows();
    columns = map.columns();
    if (rows < 0 || columns < 0) {
      throw new InvalidInputException("an operator cannot be " + rows + "x" + columns);
    }
    Precision own = checkAdjoint() > DOUBLE_MISMATCH ? Precision.F32 : Precision.F64;
    roundoff = Math.max(own.epsilon(), engine.precision().epsilon());
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int columns() {
    return columns;
  }

  @Override
  public Engine backend() {
    return engine;
  }

  @Override
  public double roundoff() {
    return roundoff;
  }

  @Override
  public Operator bind(Workspace workspace, int width) {
    return new MatrixFree(workspace, this, width) {
      @Override
      public void apply(Block x, Block y) {
        Shapes.product(HostMap.this, x, y);
        eachColumn("apply", map::apply, x, y);
      }

      @Override
      public void applyAdjoint(Block y, Block x) {
        Shapes.product(HostMap.this, x, y);
        eachColumn("applyAdjoint", map::applyAdjoint, y, x);
      }

      @Override
      public long cost() {
        return ASSUMED_COST * ((long) rows() + columns());
      }

      @Override
      public boolean isRecordable() {
        return false;
      }
    };
  }

  private static void eachColumn(
      String name, BiConsumer<double[], double[]> product, Block in, Block out) {
    double[] result = new double[out.rows()];
    for (int j = 0; j < in.columns(); j++) {
      Arrays.fill(result, 0);
      double[] argument = in.column(j).toArray();
      // A solver that diverges is to blame for what comes of its own huge or undefined numbers.
      boolean moderate = firstBeyond(MODERATE, argument) < 0;
      product.accept(argument, result);
      int wrong = moderate ? firstBeyond(Double.MAX_VALUE, result) : -1;
      if (wrong >= 0) {
        throw new InvalidInputException(
            "the operator returned "
                + result[wrong]
                + " from "
                + name
                + ", in entry "
                + wrong
                + ", for a finite vector");
      }
      out.column(j).write(result);
    }
  }

  /** Returns the relative mismatch of ⟨Ax, y⟩ and ⟨x, Aᵀy⟩ for Gaussian x and y, if it is small. */
  private double checkAdjoint() {
    SplittableRandom random = new SplittableRandom(0);
    double[] x = DoubleStream.generate(random::nextGaussian).limit(columns).toArray();
    double[] y = DoubleStream.generate(random::nextGaussian).limit(rows).toArray();
    double[] image = new double[rows];
    double[] adjointImage = new double[columns];
    map.apply(x.clone(), image);
    map.applyAdjoint(y.clone(), adjointImage);
    double forward = dot(image, y);
    double backward = dot(x, adjointImage);
    if (!Double.isFinite(forward - backward)) {
      throw new InvalidInputException("the operator gave NaN or an infinity for a random vector");
    }
    // Each inner product is typically as large as the norm of its image.
    double typical = norm(image) + norm(adjointImage);
    double mismatch = typical == 0 ? 0 : Math.abs(forward - backward) / typical;
    if (mismatch > ADJOINT_TOLERANCE) {
      throw new InvalidInputException(
          "applyAdjoint is not the transpose of a linear apply: for random x and y, y·apply(x) is "
              + forward
              + " but x·applyAdjoint(y) is "
              + backward);
    }
    return mismatch;
  }

  private static int firstBeyond(double size, double[] entries) {
    for (int i = 0; i < entries.length; i++) {
      if (!(Math.abs(entries[i]) <= size)) {
        return i;
      }
    }
    return -1;
  }

  private static double dot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
  }

  private static double norm(double[] a) {
    return Arrays.stream(a).reduce(0, Math::hypot);
  }
}
