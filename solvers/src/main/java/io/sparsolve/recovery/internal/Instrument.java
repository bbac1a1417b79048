package io.sparsolve.recovery.internal;

import io.sparsolve.HostMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.MatrixData;
import io.sparsolve.internal.engine.Engine;
import io.sparsolve.internal.engine.Workspace;
import io.sparsolve.internal.operator.Blur;
import io.sparsolve.internal.operator.ComplexOperator;
import io.sparsolve.internal.operator.CosineTransform;
import io.sparsolve.internal.operator.Fourier;
import io.sparsolve.internal.operator.Gradient;
import io.sparsolve.internal.operator.Hadamard;
import io.sparsolve.internal.operator.OperatorSource;
import io.sparsolve.internal.operator.RealArgument;
import io.sparsolve.internal.operator.Repeated;
import io.sparsolve.internal.operator.Sampled;
import io.sparsolve.internal.operator.Wavelet;
import io.sparsolve.recovery.Basis;
import io.sparsolve.recovery.RecoveryOptions;
import io.sparsolve.recovery.Sensor;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Sensor} as a real operator. A complex vector lists its real parts and then its imaginary
 * parts. An image is listed row by row, so the operators, which go by columns, see its transpose.
 *
 * @param signalParts 2 if x is complex, and otherwise 1
 * @param dataParts the same for c
 * @param height the rows of the image that x is, or else its length
 * @param width its columns, or 1
 * @param places for a sampled transform, where in c each measurement is
 * @param frequencies for a sampled Fourier transform, the frequency of each measurement
 * @param isBlur whether the operator is a convolution
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed once made.
record Instrument(
    OperatorSource a,
    int signalParts,
    int dataParts,
    int height,
    int width,
    int @Nullable [] places,
    int @Nullable [] frequencies,
    boolean isBlur) {
  static Instrument of(
      OperatorSource real,
      @Nullable OperatorSource imaginary,
      RecoveryOptions options,
      boolean complexData) {
    int parts = imaginary != null || complexData ? 2 : 1;
    return ofParts(joined(real, imaginary, parts), parts, options);
  }

  private static Instrument applied(
      Workspace workspace, Sensor.Applied sensor, RecoveryOptions options, boolean complexData) {
    OperatorSource a = OperatorSource.of(sensor.operator());
    if (!a.backend().equals(workspace.engine())) {
      throw new InvalidInputException("the operator is on another backend");
    }
    if (sensor.complex() && (a.rows() % 2 != 0 || a.columns() % 2 != 0)) {
      throw new InvalidInputException(
          "a complex operator has two parts of each vector, so its sides are even");
    }
    return sensor.complex() ? ofParts(a, 2, options) : of(a, null, options, complexData);
  }

  private static Instrument ofParts(OperatorSource a, int parts, RecoveryOptions options) {
    int n = a.columns() / parts;
    int[] shape = options.shape().orElse(new int[] {n, 1});
    if ((long) shape[0] * shape[1] != n) {
      throw new InvalidInputException(
          "the shape %dx%d does not suit the %d columns of A".formatted(shape[0], shape[1], n));
    }
    return new Instrument(a, parts, parts, shape[0], shape[1], null, null, false);
  }

  /** {@code c} gives only its shape. */
  static Instrument of(
      Workspace workspace,
      Sensor sensor,
      MatrixData c,
      boolean complexData,
      RecoveryOptions options) {
    if (!(sensor instanceof Sensor.Stored || sensor instanceof Sensor.Applied)
        && (options.shape().isPresent() || options.joint())) {
      throw new InvalidInputException(
          "with a transform or a blur, c is one array, and x has its shape");
    }
    return switch (sensor) {
      case Sensor.Stored stored -> {
        MatrixData imaginary = stored.imaginary();
        if (imaginary != null) {
          requireShape(imaginary, "the imaginary part of A", stored.real(), "its real part");
        }
        yield of(
            workspace.operator(stored.real()),
            imaginary == null ? null : workspace.operator(imaginary),
            options,
            complexData);
      }
      case Sensor.Applied applied -> applied(workspace, applied, options, complexData);
      case Sensor.Sampling sampling -> sampled(workspace.engine(), sampling, c, complexData);
      case Sensor.Convolution blur -> {
        HostMatrix imaginary = blur.imaginary();
        if (imaginary != null) {
          requireShape(imaginary, "the imaginary part of the kernel", blur.real(), "its real part");
        }
        int parts = imaginary != null || complexData ? 2 : 1;
        OperatorSource a =
            joined(
                blur(workspace, blur.real(), c),
                imaginary == null ? null : blur(workspace, imaginary, c),
                parts);
        yield new Instrument(a, parts, parts, c.rows(), c.columns(), null, null, true);
      }
    };
  }

  private static OperatorSource joined(
      OperatorSource real, @Nullable OperatorSource imaginary, int parts) {
    return imaginary == null ? Repeated.of(real, parts) : new ComplexOperator(real, imaginary);
  }

  private static OperatorSource blur(Workspace workspace, HostMatrix kernel, MatrixData c) {
    // Two vectors convolve along their length, whichever way each was saved.
    boolean crossed =
        (c.columns() == 1 && kernel.rows() == 1) || (c.rows() == 1 && kernel.columns() == 1);
    return new Blur(
        workspace.engine(),
        /* rows= */ c.columns(),
        /* columns= */ c.rows(),
        crossed ? kernel : kernel.transpose());
  }

  private static Instrument sampled(
      Engine engine, Sensor.Sampling sampling, MatrixData c, boolean complexData) {
    int height = c.rows();
    int width = c.columns();
    HostMatrix mask = sampling.mask();
    mask = Math.min(height, width) == 1 && mask.rows() != height ? mask.transpose() : mask;
    requireShape(c, "c", mask, "the mask");
    double[] marks = mask.transpose().toArray();
    int[] places = SparseFit.nonzeros(marks);
    if (places.length == 0 || Arrays.stream(marks).anyMatch(Double::isNaN)) {
      throw new InvalidInputException(
          places.length == 0
              ? "the mask is all zero, so nothing was measured"
              : "the mask has an entry that is NaN");
    }
    int[] rows =
        sampling.centred()
            ? Arrays.stream(places)
                .map(
                    p ->
                        Math.floorMod(p / width - height / 2, height) * width
                            + Math.floorMod(p % width - width / 2, width))
                .toArray()
            : places;
    if (sampling.transform() == Sensor.Transform.FOURIER) {
      int[] both = SparseFit.joined(rows, Arrays.stream(rows).map(k -> k + marks.length).toArray());
      return new Instrument(
          new Sampled(new Fourier(engine, width, height), both),
          2,
          2,
          height,
          width,
          places,
          rows,
          false);
    }
    OperatorSource whole =
        sampling.transform() == Sensor.Transform.DCT
            ? new CosineTransform(engine, width, height)
            : new Hadamard(engine, width, height);
    int parts = complexData ? 2 : 1;
    return new Instrument(
        Repeated.of(new Sampled(whole, rows), parts),
        parts,
        parts,
        height,
        width,
        places,
        null,
        false);
  }

  private static void requireShape(
      MatrixData one, String name, MatrixData other, String otherName) {
    if (one.rows() != other.rows() || one.columns() != other.columns()) {
      throw new InvalidInputException(
          "%s is %dx%d, but %s is %dx%d"
              .formatted(
                  name, one.rows(), one.columns(), otherName, other.rows(), other.columns()));
    }
  }

  /** Returns the entries of x, counting a complex one once. */
  int length() {
    return height * width;
  }

  /** Returns the entries of c that were measured, counted likewise. */
  int measurements() {
    return a.rows() / dataParts;
  }

  boolean isMatrix() {
    return places == null && !isBlur;
  }

  Instrument onRealSignals() {
    return signalParts == 1
        ? this
        : new Instrument(
            new RealArgument(a), 1, dataParts, height, width, places, frequencies, isBlur);
  }

  /** Returns the row of the operator that measures this place of c. */
  int rowOf(int place) {
    return places == null ? place : Arrays.binarySearch(places, place);
  }

  /** Returns the frequency −k. */
  int opposite(int k) {
    return (height - k / width) % height * width + (width - k % width) % width;
  }

  /** Returns the map from x to where it is sparse. */
  OperatorSource analysis(Basis basis) {
    Engine engine = Engine.of(a.backend());
    return switch (basis) {
      case DCT -> new CosineTransform(engine, width, height);
      case HAAR -> new Wavelet(engine, width, height, Wavelet.Family.HAAR);
      case DB4 -> new Wavelet(engine, width, height, Wavelet.Family.DB4);
      case GRADIENT -> new Gradient(engine, width, height);
    };
  }

  /** Lists the measured entries of c as the operator gives them, with a column for each side. */
  HostMatrix data(HostMatrix real, @Nullable HostMatrix imaginary) {
    int t = measurements();
    int sides = isMatrix() ? real.columns() : 1;
    if (isMatrix() && real.rows() != t) {
      throw new InvalidInputException("A has " + t + " rows, but c has " + real.rows());
    }
    HostMatrix data =
        HostMatrix.zeros(a.rows(), sides, real.precision(), HostMatrix.Order.COLUMN_MAJOR);
    for (int side = 0; side < sides; side++) {
      for (int k = 0; k < t; k++) {
        int place = places == null ? k : places[k];
        int i = isMatrix() ? k : place / width;
        int j = isMatrix() ? side : place % width;
        double second = imaginary == null ? 0 : imaginary.get(i, j);
        if (!Double.isFinite(real.get(i, j)) || !Double.isFinite(second)) {
          throw new InvalidInputException(
              "c is NaN or infinite in row " + (i + 1) + ", column " + (j + 1));
        }
        data.set(k, side, real.get(i, j));
        if (imaginary != null) {
          data.set(t + k, side, second);
        }
      }
    }
    return data;
  }
}
