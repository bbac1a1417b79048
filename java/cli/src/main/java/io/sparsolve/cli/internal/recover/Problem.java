package io.sparsolve.cli.internal.recover;

import io.sparsolve.HostMatrix;
import io.sparsolve.HostSparseMatrix;
import io.sparsolve.InvalidInputException;
import io.sparsolve.MatrixData;
import io.sparsolve.Precision;
import io.sparsolve.cli.internal.Run;
import io.sparsolve.cli.internal.TextOptions;
import io.sparsolve.cli.internal.cluster.Cluster;
import io.sparsolve.io.MatrixFile;
import io.sparsolve.io.internal.format.MatrixOutput;
import io.sparsolve.io.internal.format.MatrixSource;
import io.sparsolve.io.internal.format.NonFinite;
import io.sparsolve.io.internal.input.LoadedMatrix;
import io.sparsolve.recovery.internal.DemoProblem;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The data of a recovery, and what is needed to answer in the user's own terms.
 *
 * @param a the matrix; only its shape, if a cluster holds it
 * @param c the right-hand sides, as columns
 * @param cFile c as its file held it, which gives x its shape
 * @param unknowns the names of A's columns, or none
 * @param signal the x behind a generated problem, which only the report and the plot see
 */
record Problem(
    String aName,
    MatrixData a,
    String cName,
    HostMatrix c,
    @Nullable MatrixFile cFile,
    List<String> unknowns,
    @Nullable HostMatrix signal) {

  private static final String ORDER_HINT = "the matrix comes first, then the measurements";

  /** Reads c, and A too unless {@code remote} loads it elsewhere. */
  static Problem read(
      Run run,
      MatrixSource aSource,
      MatrixSource cSource,
      TextOptions text,
      @Nullable Supplier<MatrixData> remote) {
    // c is the smaller, so a mistake in it shows before the wait for A.
    MatrixFile cFile = run.read(cSource, text);
    NonFinite.refuse(cSource.toString(), cFile.data());
    MatrixFile aFile =
        remote == null ? run.read(aSource, text) : new LoadedMatrix(remote.get(), false);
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
    return new Problem(
        aSource.toString(), a, cSource.toString(), c.toDense(), cFile, aFile.columnNames(), null);
  }

  static Problem demo(int width, long seed, Precision precision, @Nullable Cluster cluster) {
    if (cluster != null) {
      Cluster.Demo demo = cluster.generate(width, seed, precision);
      return new Problem(
          "the demo", demo.shape(), "the demo", demo.c(), null, List.of(), demo.signal());
    }
    DemoProblem demo = DemoProblem.gaussian(width, seed, precision);
    return new Problem("the demo", demo.a(), "the demo", demo.c(), null, List.of(), demo.signal());
  }

  /** Returns f32 for an f32 matrix, which can then be used without a copy, and otherwise f64. */
  Precision usualPrecision() {
    return a instanceof HostMatrix dense ? dense.precision() : Precision.F64;
  }

  void checkSparsity(int sparsity) {
    if (sparsity > Math.min(a.rows(), a.columns())) {
      String side = sparsity > a.rows() ? a.rows() + " rows" : a.columns() + " columns";
      throw new InvalidInputException(
          "--sparsity " + sparsity + " is more than the " + side + " of " + aName);
    }
  }

  /** Throws, naming the file and the place, if an entry is not finite in the given precision. */
  void refuseUnrepresentable(Precision precision) {
    NonFinite.refuse(aName, a);
    if (precision == Precision.F32) {
      refuseAboveFloats(aName, a);
      refuseAboveFloats(cName, c);
    }
  }

  /** Writes x as c was written: a vector, a row, or a column for each right-hand side. */
  void write(HostMatrix x, MatrixOutput output) {
    if (cFile == null) {
      output.write(x, true);
    } else if (cFile.data().rows() != c.rows()) {
      output.write(x.transpose(), false);
    } else {
      output.write(x, cFile.isVector(), c.columns() > 1 ? cFile.columnNames() : List.of());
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
