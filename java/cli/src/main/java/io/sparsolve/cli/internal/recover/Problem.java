package io.sparsolve.cli.internal.recover;

import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.MatrixData;
import io.sparsolve.Precision;
import io.sparsolve.cli.internal.cluster.Cluster;
import io.sparsolve.io.MatrixFile;
import io.sparsolve.io.internal.format.MatrixSource;
import io.sparsolve.io.internal.format.NonFinite;
import io.sparsolve.io.internal.input.LoadedMatrix;
import io.sparsolve.recovery.RecoveryOptions;
import io.sparsolve.recovery.Sensor;
import io.sparsolve.recovery.internal.DemoProblem;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The data of a recovery, and what is needed to answer in the user's own terms.
 *
 * @param sensor A; only its shape, if a cluster holds it
 * @param c the right-hand sides, as columns, or the one array that an operator gave
 * @param imaginary the imaginary part of c, if it is complex
 * @param cFile c as its file held it, which gives x its shape
 * @param unknowns the names of A's columns, or none
 * @param signal the x behind a generated problem, which only the report and the plot see
 */
record Problem(
    String aName,
    Sensor sensor,
    String cName,
    HostMatrix c,
    @Nullable HostMatrix imaginary,
    @Nullable MatrixFile cFile,
    List<String> unknowns,
    @Nullable HostMatrix signal) {

  private static final String ORDER_HINT = "the matrix comes first, then the measurements";

  /** Reads c, and A too unless {@code remote} loads it elsewhere. */
  static Problem read(
      ArrayFiles files,
      MatrixSource aSource,
      MatrixSource cSource,
      @Nullable Supplier<MatrixData> remote) {
    // c is the smaller, so a mistake in it shows before the wait for A.
    MatrixFile cFile = files.readFinite(cSource);
    MatrixFile aFile = remote == null ? files.read(aSource) : new LoadedMatrix(remote.get(), false);
    MatrixData a = aFile.data();
    MatrixData c = cFile.asColumns(a.rows());
    if (aFile.isVector() && c.columns() > 1) {
      throw new InvalidInputException(
          aSource + " is a vector and " + cSource + " is not; " + ORDER_HINT);
    }
    if (c.rows() != a.rows()) {
      throw new InvalidInputException(mismatch(aSource, a, cSource, c));
    }
    MappedPages.load(a);
    boolean turned = c.rows() != cFile.data().rows();
    HostMatrix imaginary =
        cFile.imaginary().map(part -> (turned ? part.transpose() : part).toDense()).orElse(null);
    Sensor sensor = new Sensor.Stored(a, aFile.imaginary().orElse(null));
    return new Problem(
        aSource.toString(),
        sensor,
        cSource.toString(),
        c.toDense(),
        imaginary,
        cFile,
        aFile.columnNames(),
        null);
  }

  /** Reads what a transform or a blur gave. Entries that were not measured may be anything. */
  static Problem read(
      ArrayFiles files, Sensor sensor, MatrixSource sensorSource, MatrixSource cSource) {
    MatrixFile cFile = files.read(cSource);
    HostMatrix imaginary = cFile.imaginary().map(MatrixData::toDense).orElse(null);
    return new Problem(
        sensorSource.toString(),
        sensor,
        cSource.toString(),
        cFile.data().toDense(),
        imaginary,
        cFile,
        List.of(),
        null);
  }

  static Problem demo(int width, long seed, Precision precision, @Nullable Cluster cluster) {
    if (cluster != null) {
      Cluster.Demo demo = cluster.generate(width, seed, precision);
      return new Problem(
          "the demo",
          new Sensor.Stored(demo.shape()),
          "the demo",
          demo.c(),
          null,
          null,
          List.of(),
          demo.signal());
    }
    DemoProblem demo = DemoProblem.gaussian(width, seed, precision);
    return new Problem(
        "the demo",
        new Sensor.Stored(demo.a()),
        "the demo",
        demo.c(),
        null,
        null,
        List.of(),
        demo.signal());
  }

  /** Returns the matrix or its real part, or null for a transform or a blur. */
  @Nullable MatrixData matrix() {
    return sensor instanceof Sensor.Stored stored ? stored.real() : null;
  }

  int equations() {
    return switch (sensor) {
      case Sensor.Stored stored -> stored.real().rows();
      case Sensor.Applied _ -> c.rows();
      case Sensor.Sampling sampling ->
          (int) Arrays.stream(sampling.mask().toArray()).filter(v -> v != 0).count();
      case Sensor.Convolution _ -> length();
    };
  }

  /** Returns the number of entries in one x. */
  int length() {
    return sensor instanceof Sensor.Stored stored
        ? stored.real().columns()
        : c.rows() * c.columns();
  }

  int sides() {
    return sensor instanceof Sensor.Stored ? c.columns() : 1;
  }

  boolean isImage(RecoveryOptions options) {
    return sensor instanceof Sensor.Stored
        ? options.shape().isPresent() && sides() == 1
        : Math.min(c.rows(), c.columns()) > 1;
  }

  /** Returns f32 for an f32 matrix, which can then be used without a copy, and otherwise f64. */
  Precision usualPrecision() {
    return matrix() instanceof HostMatrix dense ? dense.precision() : Precision.F64;
  }

  void checkSparsity(int sparsity) {
    if (sparsity > Math.min(equations(), length())) {
      String side = sparsity > equations() ? equations() + " rows" : length() + " columns";
      throw new InvalidInputException(
          "--sparsity " + sparsity + " is more than the " + side + " of " + aName);
    }
  }

  /** Throws, naming the file and the place, if an entry is not finite in the given precision. */
  void refuseUnrepresentable(Precision precision) {
    if (sensor instanceof Sensor.Stored stored) {
      for (MatrixData part :
          Stream.of(stored.real(), stored.imaginary()).filter(Objects::nonNull).toList()) {
        NonFinite.refuse(aName, part);
        if (precision == Precision.F32) {
          refuseAboveFloats(aName, part);
        }
      }
    }
    if (precision == Precision.F32) {
      refuseAboveFloats(cName, c);
    }
  }

  private static void refuseAboveFloats(String name, MatrixData data) {
    double largest = 0;
    if (data instanceof HostSparseMatrix sparse) {
      largest = Arrays.stream(sparse.values()).map(Math::abs).max().orElse(0);
    } else {
      for (int i = 0; i < data.rows(); i++) {
        for (int j = 0; j < data.columns(); j++) {
          largest = Math.max(largest, Math.abs(data.get(i, j)));
        }
      }
    }
    if (largest > Float.MAX_VALUE) {
      throw new InvalidInputException(
          name + ": an entry of size " + largest + " is too large for f32; use --precision f64");
    }
  }

  private static String mismatch(
      MatrixSource aSource, MatrixData a, MatrixSource cSource, MatrixData c) {
    boolean vector = c.rows() == 1 || c.columns() == 1;
    int length = vector ? Math.max(c.rows(), c.columns()) : c.rows();
    String message =
        "%s has %d rows, but %s has %d %s"
            .formatted(aSource, a.rows(), cSource, length, vector ? "entries" : "rows");
    if (!vector && c.columns() == a.rows()) {
      return message + "; right-hand sides must be columns, so transpose " + cSource;
    }
    if (Math.min(a.rows(), a.columns()) == 1 && !vector) {
      return message + "; " + ORDER_HINT;
    }
    if (length == a.columns()) {
      return message + ", as many as its columns; is " + aSource + " transposed?";
    }
    return Math.abs(length - a.rows()) == 1
        ? message + "; for text, --header or --no-header says what the first line is"
        : message;
  }
}
